import { ActionIcon, Button, CopyButton, Group, Stack, Text } from '@mantine/core';
import { Check, ChevronDown, Copy, EyeOff, GitCompare, History, Merge } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Case, CaseRecord } from '../../../shared/case.ts';
import { useHasRole } from '../../api/session.ts';
import { Section } from '../../components/page.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { ActionMenu, useRecordChoices } from './action-menu.tsx';
import { Facts } from './facts.tsx';
import { HistoryDrawer } from './history.tsx';
import { messages } from './messages.ts';
import classes from './person.module.css';
import { ProvenanceLine } from './provenance.tsx';
import { Remark } from './timeline.tsx';

const RECORD_FACTS = [
  'author_name',
  'author_phone',
  'author_email',
  'source_name',
  'source_url',
  'expiry_date',
] as const;

function RecordId({ id }: { id: string }): ReactNode {
  const t = useMessages(messages);
  return (
    <Group gap={4} wrap="nowrap">
      <Text size="xs" c="dimmed" ff="monospace" truncate title={id} dir="ltr">
        {id}
      </Text>
      <CopyButton value={id}>
        {({ copied, copy }) => (
          <ActionIcon
            variant="subtle"
            color="gray"
            size={24}
            aria-label={t(copied ? 'copied' : 'copyId')}
            title={t('copyId')}
            onClick={copy}
          >
            {copied ? <Check size={14} /> : <Copy size={14} />}
          </ActionIcon>
        )}
      </CopyButton>
    </Group>
  );
}

function RecordCard({ record, isMerged }: { record: CaseRecord; isMerged: boolean }): ReactNode {
  const t = useMessages(messages);
  const choices = useRecordChoices(record);
  const { person, hidden } = record;
  return (
    <Stack gap={6} className={classes.record}>
      {isMerged && (
        <Group justify="space-between" wrap="nowrap">
          <Text size="sm" fw={600} className="as-typed">
            {person.full_name}
          </Text>
          <ActionMenu choices={choices}>
            <Button variant="default" size="compact-sm" flex="none" fw={500} rightSection={<ChevronDown size={14} />}>
              {t('more')}
            </Button>
          </ActionMenu>
        </Group>
      )}
      {isMerged && hidden && (
        <Remark icon={EyeOff} color="red">
          {t(hidden.reason)}
        </Remark>
      )}
      {record.conflict && (
        <Remark icon={GitCompare} color="yellow">
          {t('copiesDiffer')}
        </Remark>
      )}
      <ProvenanceLine provenance={record.provenance} id={person.person_record_id} sourceName={person.source_name} />
      <Facts fields={RECORD_FACTS} sources={[person]} />
      <RecordId id={person.person_record_id} />
    </Stack>
  );
}

export function Records({ found }: { found: Case }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  // Caseworkers have a card of their own for merges, where they can also undo them.
  const seesDecisions = useHasRole('caseworker');
  const [showsHistory, setShowsHistory] = useState(false);
  const history = (
    <Button
      variant="subtle"
      size="compact-sm"
      className="no-print"
      leftSection={<History size={16} />}
      onClick={() => setShowsHistory(true)}
    >
      {t('history')}
    </Button>
  );
  return (
    <Section title={t('records', { count: found.records.length })} actions={history}>
      {found.records.map((record) => (
        <RecordCard key={record.person.person_record_id} record={record} isMerged={found.records.length > 1} />
      ))}
      {!seesDecisions &&
        found.links.map(({ entry, by, at }) => (
          <Remark key={entry} icon={Merge} color="dimmed">
            {t('mergedBy', { name: by.name, date: format.dateTime(at) })}
          </Remark>
        ))}
      <HistoryDrawer id={found.id} opened={showsHistory} onClose={() => setShowsHistory(false)} />
    </Section>
  );
}
