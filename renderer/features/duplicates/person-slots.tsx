import { Alert, Button, Group, Stack, Text } from '@mantine/core';
import type { UseQueryResult } from '@tanstack/react-query';
import { Split, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { OutputOf } from '../../../shared/api/contract.ts';
import { duplicatesApi, queueChanged } from '../../../shared/api/duplicates.ts';
import type { Case, CaseRecord } from '../../../shared/case.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { Section } from '../../components/page.tsx';
import { PersonLine, useSexAndAge } from '../../components/person-line.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { DecidedBy } from './decided-by.tsx';
import { ItemBadge, kindOf, LOOKS } from './item-badge.tsx';
import { messages } from './messages.ts';
import { reviewPath } from './queue.ts';

const SHOWN_ALERTS = 3;

function useAbout({ id }: Case): UseQueryResult<OutputOf<typeof duplicatesApi.about>> {
  return useCall(duplicatesApi.about, { id }, { refreshOn: queueChanged });
}

export function ProposalAlerts({ found }: { found: Case }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  return useAbout(found)
    .data?.items.slice(0, SHOWN_ALERTS)
    .map((item) => {
      const others = item.people.filter(({ id }) => id !== found.id);
      const names = format.list([...new Set(others.map(({ name }) => name))]);
      return (
        <Alert key={item.key} color={LOOKS[kindOf(item)].color} py="xs" role="status" className="no-print">
          <Group gap="sm">
            <ItemBadge item={item} variant="default" />
            <Text size="sm" flex={1}>
              {t(item.isContradiction ? 'contradicted' : 'mayBe', { names })}
            </Text>
            <Button component={Link} href={reviewPath(item.ids)} variant="default" size="xs">
              {t('compare')}
            </Button>
          </Group>
        </Alert>
      );
    });
}

function MergedRecords({ found }: { found: Case }): ReactNode {
  const t = useMessages(messages);
  const [leaving, setLeaving] = useState<CaseRecord>();
  const unmerge = useAction(duplicatesApi.unmerge, { inlineError: true, onSuccess: () => notifyDone(t('unmerged')) });
  return (
    <>
      {found.records.map((record) => (
        <Group key={record.person.person_record_id} justify="space-between" wrap="nowrap">
          <div style={{ minWidth: 0 }}>
            <Text size="sm" fw={600} truncate>
              <bdi>{record.person.full_name}</bdi>
            </Text>
            <Text size="xs" c="dimmed" truncate>
              <bdi>{record.person.source_name ?? record.person.person_record_id}</bdi>
            </Text>
          </div>
          <Button
            variant="default"
            size="xs"
            flex="none"
            className="no-print"
            leftSection={<Split size={14} />}
            onClick={() => setLeaving(record)}
          >
            {t('unmerge')}
          </Button>
        </Group>
      ))}
      {[...new Map(found.links.map((link) => [`${link.by.fingerprint} ${link.at}`, link])).values()].map((link) => (
        <DecidedBy key={link.entry} decision={link} />
      ))}
      <ConfirmDialog
        opened={leaving !== undefined}
        title={t('unmergeTitle', { name: leaving?.person.full_name ?? '' })}
        confirmLabel={t('unmerge')}
        onConfirm={() => leaving && unmerge.mutateAsync({ id: leaving.person.person_record_id })}
        onClose={() => setLeaving(undefined)}
      >
        {t('unmergeHelp')}
      </ConfirmDialog>
    </>
  );
}

/** What staff have decided about who this is, with the way to take each decision back. */
export function IdentityCard({ found }: { found: Case }): ReactNode {
  const t = useMessages(messages);
  const sexAndAge = useSexAndAge();
  const refusals = useAbout(found).data?.refusals ?? [];
  const undo = useAction(duplicatesApi.undo, { onSuccess: () => notifyDone(t('undone')) });
  const isMerged = found.records.length > 1;
  if (!isMerged && refusals.length === 0) return null;
  return (
    <Section title={t('identity')} description={isMerged && t('mergedHelp')}>
      {isMerged && <MergedRecords found={found} />}
      {refusals.length > 0 && (
        <Text size="sm" fw={600}>
          {t('notThese')}
        </Text>
      )}
      {refusals.map(({ decision, other }) => (
        <Stack key={decision.entry} gap={4}>
          <Group justify="space-between" wrap="nowrap">
            <PersonLine person={other}>{sexAndAge(other)}</PersonLine>
            <Button
              variant="default"
              size="xs"
              flex="none"
              className="no-print"
              leftSection={<Undo2 size={14} />}
              onClick={() => undo.mutate({ entries: [decision.entry] })}
            >
              {t('undo')}
            </Button>
          </Group>
          <DecidedBy decision={decision} />
        </Stack>
      ))}
    </Section>
  );
}
