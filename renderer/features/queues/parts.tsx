import { Badge, Button, Group, Paper, Stack, Table, Text, VisuallyHidden } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { CircleCheck, Flag } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { PersonSummary } from '../../../shared/api/people.ts';
import type { Queue } from '../../../shared/api/queues.ts';
import type { CaseNote } from '../../../shared/case.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { PersonLine, useSexAndAge } from '../../components/person-line.tsx';
import { StatusBadge } from '../../components/status-badge.tsx';
import { TrustBadge } from '../../components/trust-badge.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { isolated, useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

interface QueueViewProps<Item> {
  query: UseQueryResult<Queue<Item>>;
  empty: string;
  children(items: Item[], total: number): ReactNode;
}

export function QueueView<Item>({ query, empty, children }: QueueViewProps<Item>): ReactNode {
  const t = useMessages(messages);
  return (
    <Loaded query={query}>
      {({ items, total }) =>
        total === 0 ? (
          <EmptyState icon={CircleCheck} title={empty} />
        ) : (
          <Stack gap="sm">
            {children(items, total)}
            {total > items.length && (
              <Text size="sm" c="dimmed">
                {t('firstOf', { shown: items.length, total })}
              </Text>
            )}
          </Stack>
        )
      }
    </Loaded>
  );
}

export function QueuedPerson({ person }: { person: PersonSummary }): ReactNode {
  const format = useFormat();
  const sexAndAge = useSexAndAge()(person);
  return (
    <PersonLine person={person}>
      {format.facts([sexAndAge, person.home, ...person.otherNames.map(isolated)])}
    </PersonLine>
  );
}

export function QueueCard({
  person,
  actions,
  children,
}: {
  person: PersonSummary;
  actions: ReactNode;
  children: ReactNode;
}): ReactNode {
  return (
    <Paper component="article" withBorder p="md" aria-label={person.name}>
      <Stack gap="sm">
        <Group justify="space-between" align="flex-start">
          <QueuedPerson person={person} />
          <Group gap="xs">{actions}</Group>
        </Group>
        {children}
      </Stack>
    </Paper>
  );
}

/** A column named by an empty text holds buttons. */
export function QueueTable({ columns, children }: { columns: string[]; children: ReactNode }): ReactNode {
  const t = useMessages(messages);
  return (
    <Paper withBorder>
      <Table verticalSpacing="xs" horizontalSpacing="md">
        <Table.Thead>
          <Table.Tr>
            {columns.map((column) => (
              <Table.Th key={column}>{column || <VisuallyHidden>{t('actions')}</VisuallyHidden>}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>{children}</Table.Tbody>
      </Table>
    </Paper>
  );
}

export function NoteQuote({ of: { note, provenance, flag } }: { of: CaseNote }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const facts = [
    note.author_name,
    note.author_phone,
    note.author_email,
    format.dateTime(note.source_date),
    note.last_known_location,
    note.author_made_contact === 'true' && t('madeContact'),
  ];
  return (
    <Stack gap={4} ps="sm" style={{ borderInlineStart: '3px solid var(--app-line)' }}>
      <Group gap="xs">
        {note.status && <StatusBadge status={note.status} />}
        {flag && (
          <Badge color="red" leftSection={<Flag size={13} />}>
            {t('isFlagged')}
          </Badge>
        )}
        <TrustBadge trust={provenance.trust} />
        <Text size="xs" c="dimmed">
          {format.facts(facts)}
        </Text>
      </Group>
      <UserText>{note.text}</UserText>
    </Stack>
  );
}

export function UserText({ children }: { children: string }): ReactNode {
  return (
    <Text size="sm" lineClamp={12} style={{ whiteSpace: 'pre-wrap', overflowWrap: 'anywhere' }}>
      <bdi>{children}</bdi>
    </Text>
  );
}

interface DecisionProps {
  label: string;
  /** Named again in the dialog, so that no one decides about the wrong card. */
  person: PersonSummary;
  help: string;
  needsReason?: boolean;
  danger?: boolean;
  onConfirm(reason: string): Promise<unknown>;
}

export function DecisionButton({ label, person, help, needsReason, danger, onConfirm }: DecisionProps): ReactNode {
  const word = useMessages(common);
  const [opened, setOpened] = useState(false);
  return (
    <>
      <Button variant="default" size="xs" onClick={() => setOpened(true)}>
        {label}
      </Button>
      <ConfirmDialog
        opened={opened}
        title={label}
        confirmLabel={label}
        danger={danger}
        reasonLabel={needsReason ? word('reason') : undefined}
        onConfirm={onConfirm}
        onClose={() => setOpened(false)}
      >
        <QueuedPerson person={person} />
        {help}
      </ConfirmDialog>
    </>
  );
}
