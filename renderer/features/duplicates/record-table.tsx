import { Anchor, Checkbox, Group, Stack, Text, VisuallyHidden } from '@mantine/core';
import { EqualNot } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Note, Person } from '../../../pfif/model.ts';
import type { Case } from '../../../shared/case.ts';
import { Photo } from '../../components/photo.tsx';
import { StatusBadge } from '../../components/status-badge.tsx';
import { RestrictedBadge, TrustBadge } from '../../components/trust-badge.tsx';
import { common } from '../../i18n/common-messages.ts';
import { fieldMessages } from '../../i18n/field-messages.ts';
import { useFieldValue } from '../../i18n/field-value.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { personPath } from '../../shell/location.ts';
import { doDiffer, markDifferences } from './differences.ts';
import { messages } from './messages.ts';
import classes from './review.module.css';

const LABEL_REM = 7.5;
const COLUMN_REM = 9.5;
const MAX_SHOWN_LENGTH = 400;

const COMPARED_FIELDS = [
  'full_name',
  'alternate_names',
  'sex',
  'age',
  'date_of_birth',
  'home_street',
  'home_neighborhood',
  'home_city',
  'home_postal_code',
  'home_state',
  'home_country',
  'description',
] as const;
const CONTACT_FIELDS = ['phone_of_found_person', 'email_of_found_person'] as const;

interface Row {
  label: string;
  values: string[];
  /** Two reports of one person are expected to differ in where and by whom they were made. */
  isCompared: boolean;
}

function distinct(values: (string | undefined)[]): string {
  const text = [...new Set(values.filter(Boolean))].join('\n');
  return text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text;
}

function useRows(cases: Case[]): Row[] {
  const t = useMessages(messages);
  const label = useMessages(fieldMessages);
  const format = useFormat();
  const inWords = useFieldValue();
  const ofRecords = (read: (person: Person) => string | undefined): string[] =>
    cases.map(({ records }) => distinct(records.map(({ person }) => read(person))));
  const ofNotes = (read: (notes: Note[]) => (string | undefined)[]): string[] =>
    cases.map(({ notes }) => distinct(read(notes.filter(({ flag }) => !flag).map(({ note }) => note))));
  const compared: [string, string[]][] = [
    ...COMPARED_FIELDS.map((field): [string, string[]] => [
      label(field),
      ofRecords((person) => person[field] && inWords(field, person[field])),
    ]),
    ...CONTACT_FIELDS.map((field): [string, string[]] => [
      label(field),
      ofNotes((notes) => notes.map((note) => note[field])),
    ]),
  ];
  const context: [string, string[]][] = [
    [label('last_known_location'), cases.map(({ lastKnownLocation }) => distinct([lastKnownLocation]))],
    [t('latestNote'), ofNotes((notes) => [notes.at(-1)?.text])],
    [
      label('author_name'),
      ofRecords((person) => [person.author_name ?? person.source_name, person.author_phone].filter(Boolean).join('\n')),
    ],
    [t('reportedOn'), ofRecords((person) => format.dateTime(person.source_date))],
  ];
  return [compared, context]
    .flatMap((rows) => rows.map(([label, values]) => ({ label, values, isCompared: rows === compared })))
    .filter(({ values }) => values.some(Boolean));
}

function Value({ value, row }: { value: string; row: Row }): ReactNode {
  const t = useMessages(messages);
  if (!value) {
    return (
      <Text span c="dimmed" size="sm">
        <span aria-hidden>–</span>
        <VisuallyHidden>{t('notGiven')}</VisuallyHidden>
      </Text>
    );
  }
  const pieces = markDifferences(value, row.isCompared ? row.values : []);
  return (
    <div className="as-typed">
      {pieces.map(({ text, at, differs }) => (differs ? <mark key={at}>{text}</mark> : text))}
    </div>
  );
}

function ColumnHead({
  found,
  photoSize,
  children,
}: {
  found: Case;
  photoSize: number;
  children: ReactNode;
}): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const name = found.person.full_name.split('\n')[0] || word('noName');
  return (
    <Stack gap={6}>
      <Group gap="xs" align="flex-start" wrap="nowrap">
        <Photo personId={found.id} hash={found.photos.at(-1)?.hash} size={photoSize} />
        <Stack gap={4} miw={0}>
          {children}
          <Anchor component={Link} href={personPath(found.id)} fw={600} size="sm" lh={1.3} lineClamp={3} mih={24}>
            <bdi>{name}</bdi>
          </Anchor>
        </Stack>
      </Group>
      <Group gap={4}>
        <StatusBadge status={found.status} />
        {found.records[0] && <TrustBadge trust={found.records[0].provenance.trust} />}
        {found.restricted && <RestrictedBadge />}
        {found.records.length > 1 && (
          <Text size="xs" c="dimmed">
            {t('mergedRecords', { count: found.records.length })}
          </Text>
        )}
      </Group>
    </Stack>
  );
}

interface RecordTableProps {
  cases: Case[];
  /** The people who were unticked as someone else. */
  excluded: string[];
  onToggle(id: string): void;
}

export function RecordTable({ cases, excluded, onToggle }: RecordTableProps): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const rows = useRows(cases);
  const hasPhoto = cases.some(({ photos }) => photos.length > 0);
  const photoSize = hasPhoto ? (cases.length > 2 ? 72 : 104) : 40;
  const excludedMark = ({ id }: Case): true | undefined => excluded.includes(id) || undefined;
  return (
    <table className={classes.table} style={{ minWidth: `${LABEL_REM + COLUMN_REM * cases.length}rem` }}>
      <thead>
        <tr>
          <td />
          {cases.map((found, at) => (
            <th key={found.id} scope="col" data-excluded={excludedMark(found)}>
              <ColumnHead found={found} photoSize={photoSize}>
                {cases.length > 2 ? (
                  <Checkbox
                    size="xs"
                    label={format.number(at + 1)}
                    aria-label={`${format.number(at + 1)}: ${t('include', { name: found.person.full_name })}`}
                    checked={!excluded.includes(found.id)}
                    onChange={() => onToggle(found.id)}
                  />
                ) : (
                  <Text size="xs" c="dimmed" fw={600} lh={1}>
                    {format.number(at + 1)}
                  </Text>
                )}
              </ColumnHead>
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {rows.map((row) => {
          const differs = row.isCompared && doDiffer(row.values);
          return (
            <tr key={row.label} data-differs={differs || undefined}>
              <th scope="row">
                <Group gap={2} justify="space-between" wrap="nowrap" align="flex-start">
                  {row.label}
                  {differs && <EqualNot size={15} role="img" aria-label={t('differs')} />}
                </Group>
              </th>
              {cases.map((found, at) => (
                <td key={found.id} data-excluded={excludedMark(found)}>
                  <Value value={row.values[at] ?? ''} row={row} />
                </td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
