import { Group, Stack, Text, TextInput, Title } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { duplicatesApi, MAX_REASON_LENGTH, type QueueItem } from '../../../shared/api/duplicates.ts';
import { isDoubt } from '../../../shared/duplicates.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { EarlierDecisions, Reasons } from './evidence.tsx';
import { ItemBadge, kindOf, shownScore } from './item-badge.tsx';
import { KeyButton, useKey } from './key-button.tsx';
import { messages } from './messages.ts';
import { Places } from './places.tsx';
import { reasonMessages } from './reason-messages.ts';
import { RecordTable } from './record-table.tsx';
import classes from './review.module.css';
import type { Step } from './use-review.ts';

function Heading({ item }: { item: QueueItem }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const kind = kindOf(item);
  const { proposal } = item;
  const hasWarning = kind !== 'likely' && kind !== 'possible';
  return (
    <div className={classes.head}>
      <Group gap="xs">
        <Title order={2} flex={1}>
          {t('question', { count: item.ids.length })}
        </Title>
        {hasWarning && <ItemBadge item={item} />}
        {proposal && (
          <Text size="sm" fw={600}>
            {format.facts([t(proposal.band), format.percent(shownScore(proposal.score))])}
          </Text>
        )}
      </Group>
      {hasWarning && (
        <Text size="sm" c="dimmed">
          {t(`${kind}Help`)}
        </Text>
      )}
    </div>
  );
}

/** What a decision says when the reviewer types nothing: the evidence that was on the screen. */
function useStandardReason({ proposal }: QueueItem): (verdict: 'same' | 'different') => string {
  const t = useMessages(messages);
  const say = useMessages(reasonMessages);
  return (verdict) => {
    const fitting = proposal?.reasons.filter((reason) => isDoubt(reason) === (verdict === 'different')) ?? [];
    return [t('reviewedReason'), ...fitting.map((reason) => `${say(reason)}.`)].join(' ').slice(0, MAX_REASON_LENGTH);
  };
}

interface ComparisonProps {
  item: QueueItem;
  onDecided(step: Step): void;
  onSkip(): void;
}

/** One item of the queue. Give it a `key`, so that nothing typed or unticked carries over to the next. */
export function Comparison({ item, onDecided, onSkip }: ComparisonProps): ReactNode {
  const t = useMessages(messages);
  const standardReason = useStandardReason(item);
  const compared = useCall(duplicatesApi.compare, { ids: item.ids, asRecords: item.isContradiction });
  const [excluded, setExcluded] = useState<string[]>([]);
  const [why, setWhy] = useState('');
  const [isConfirming, setConfirming] = useState(false);
  const name = item.people[0]?.name ?? '';
  const same = useAction(duplicatesApi.same, {
    onSuccess: ({ entries }, { ids }) =>
      onDecided({ items: [item], entries, said: t('merged', { name }), mergedId: ids[0] }),
  });
  const different = useAction(duplicatesApi.different, {
    onSuccess: ({ entries }) => onDecided({ items: [item], entries, said: t('keptApart', { name }) }),
  });

  const cases = compared.data?.cases ?? [];
  const ids = cases.map(({ id }) => id);
  const ticked = cases.filter(({ id }) => !excluded.includes(id));
  const isBlocked = ids.length < 2 || same.isPending || different.isPending;
  const isWhole = ticked.length === ids.length;
  const toggle = (id: string): void =>
    setExcluded(excluded.includes(id) ? excluded.filter((other) => other !== id) : [...excluded, id]);
  const merge = (): void =>
    same.mutate({
      ids: ticked.map(({ id }) => id),
      except: ids.filter((id) => excluded.includes(id)),
      reason: why.trim() || (isWhole ? standardReason('same') : t('reviewedReason')),
    });
  const bringsDeath = new Set(ticked.map(({ status }) => status === 'believed_dead')).size > 1;
  useKey(
    (key) => ids.length > 2 && ids[Number(key) - 1],
    (key) => toggle(ids[Number(key) - 1] as string),
  );

  return (
    <>
      <Heading item={item} />
      <div className={classes.body}>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a region that scrolls must be reachable by keyboard */}
        <section className={classes.records} aria-label={t('records')} tabIndex={0}>
          <Loaded query={compared}>
            {() =>
              cases.length < 2 ? (
                <Text p="md">{t('gone')}</Text>
              ) : (
                <RecordTable cases={cases} excluded={excluded} onToggle={toggle} />
              )
            }
          </Loaded>
        </section>
        <Stack className={classes.evidence} gap="sm" tabIndex={0}>
          <Reasons reasons={item.proposal?.reasons ?? []} />
          <EarlierDecisions decisions={compared.data?.decisions ?? []} />
          {compared.data && <Places places={compared.data.places} />}
        </Stack>
      </div>
      <Group className={classes.actions} gap="xs">
        <TextInput
          flex="1 1 8rem"
          aria-label={t('why')}
          placeholder={t('why')}
          maxLength={MAX_REASON_LENGTH}
          value={why}
          onChange={(event) => setWhy(event.target.value)}
          onKeyDown={(event) => ['Enter', 'Escape'].includes(event.key) && event.currentTarget.blur()}
        />
        <KeyButton letter="N" onPress={onSkip}>
          {t('skip')}
        </KeyButton>
        <KeyButton
          letter="D"
          disabled={isBlocked}
          onPress={() => different.mutate({ ids, reason: why.trim() || standardReason('different') })}
        >
          {t(ids.length > 2 ? 'allDifferent' : 'different')}
        </KeyButton>
        <KeyButton
          letter="S"
          variant="filled"
          disabled={isBlocked || ticked.length < 2}
          onPress={bringsDeath ? () => setConfirming(true) : merge}
        >
          {isWhole ? t('same') : t('sameTicked', { count: ticked.length })}
        </KeyButton>
      </Group>
      <ConfirmDialog
        opened={isConfirming}
        title={t('confirmDeath')}
        confirmLabel={t('merge')}
        onConfirm={merge}
        onClose={() => setConfirming(false)}
      >
        {t('deathHelp')}
      </ConfirmDialog>
    </>
  );
}
