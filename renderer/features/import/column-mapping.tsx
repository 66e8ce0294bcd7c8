import { Alert, Badge, NativeSelect, Table, Text } from '@mantine/core';
import { History, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { COLUMN_FIELDS, type ColumnField, type PreviewTable } from '../../../shared/lists.ts';
import { Section } from '../../components/page.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { type ChoiceProps, withHeaderRow } from './choice-props.ts';
import { fieldMessages } from './field-messages.ts';
import { messages } from './messages.ts';

const HEADER_ROWS_OFFERED = 10;

/** The fields that have everyday names, by who gets to see them. The rest go by their PFIF names. */
const GROUPS = {
  groupKept: ['remarks', 'row_number', 'ignore'],
  groupName: ['full_name', 'given_name', 'middle_name', 'family_name', 'second_family_name', 'alternate_names'],
  groupPublic: [
    'sex',
    'age',
    'description',
    'home_neighborhood',
    'home_city',
    'home_state',
    'home_country',
    'status',
    'last_known_location',
    'text',
    'author_name',
  ],
  groupPrivate: [
    'date_of_birth',
    'home_street',
    'home_postal_code',
    'phone_of_found_person',
    'email_of_found_person',
    'author_phone',
    'author_email',
  ],
  groupProtection: ['restricted', 'consent'],
} as const satisfies Record<string, (ColumnField & keyof typeof fieldMessages.en)[]>;
const NAMED: readonly string[] = Object.values(GROUPS).flat();

export function ColumnMapping({ table, preview, choices, onChoose }: ChoiceProps & { table: PreviewTable }): ReactNode {
  const t = useMessages(messages);
  const label = useMessages(fieldMessages);
  const fields = [
    ...Object.entries(GROUPS).map(([group, members]) => ({
      group: label(group as keyof typeof GROUPS),
      items: members.map((field) => ({ value: field, label: label(field) })),
    })),
    { group: label('groupPfif'), items: COLUMN_FIELDS.filter((field) => !NAMED.includes(field)) },
  ];
  const headerRows = Array.from({ length: Math.max(HEADER_ROWS_OFFERED, table.headerRow + 1) + 1 }, (_, row) => ({
    value: String(row),
    label: row === 0 ? t('noHeader') : t('headerInRow', { row }),
  }));
  const isFirstOfSheet = preview.tables.find(({ sheet }) => sheet === table.sheet) === table;
  const actions = (
    <>
      {table.isRemembered && <Badge leftSection={<History size={13} />}>{t('remembered')}</Badge>}
      {isFirstOfSheet && (
        <NativeSelect
          size="xs"
          aria-label={t('headerRow')}
          data={headerRows}
          value={choices.headerRows?.[table.sheet] ?? table.headerRow}
          onChange={(event) => onChoose(withHeaderRow(choices, table.sheet, Number(event.target.value)))}
        />
      )}
    </>
  );

  return (
    <Section
      title={table.sheet ? t('columnsOf', { sheet: table.sheet }) : t('columns')}
      description={t('columnsHelp')}
      actions={actions}
    >
      {!table.isUsable && (
        <Alert color="yellow" icon={<TriangleAlert size={20} />}>
          {t('needsName')}
        </Alert>
      )}
      <Table fz="sm" layout="fixed" verticalSpacing={4}>
        <Table.Thead>
          <Table.Tr>
            <Table.Th w="26%">{t('column')}</Table.Th>
            <Table.Th>{t('examples')}</Table.Th>
            <Table.Th w="44%">{t('importAs')}</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {table.columns.map(({ key, letter, name, field, samples }) => (
            <Table.Tr key={key}>
              <Table.Th scope="row">
                <Text size="sm" fw={600} truncate title={name}>
                  <bdi>{name || t('columnLetter', { letter })}</bdi>
                </Text>
              </Table.Th>
              <Table.Td>
                <Text size="sm" c="dimmed" truncate>
                  {samples.map((sample, index) => (
                    <span key={sample}>
                      {index > 0 && ' | '}
                      <bdi>{sample}</bdi>
                    </span>
                  ))}
                </Text>
              </Table.Td>
              <Table.Td>
                <NativeSelect
                  size="xs"
                  aria-label={t('importColumnAs', { name: name || letter })}
                  data={fields}
                  value={choices.columns?.[key] ?? field}
                  onChange={(event) =>
                    onChoose({ columns: { ...choices.columns, [key]: event.target.value as ColumnField } })
                  }
                />
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Section>
  );
}
