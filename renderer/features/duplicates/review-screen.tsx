import { Anchor, Button, Group, Loader, NativeSelect, Paper, Text } from '@mantine/core';
import { useDisclosure } from '@mantine/hooks';
import { CopyCheck, ListChecks, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useSearchParams } from 'wouter';
import { duplicatesApi, QUEUE_VIEWS, type QueueItem, type QueueView } from '../../../shared/api/duplicates.ts';
import { useCall } from '../../api/hooks.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { personPath } from '../../shell/location.ts';
import { AcceptMany } from './accept-many.tsx';
import { Comparison } from './comparison.tsx';
import { KeyButton, useKey } from './key-button.tsx';
import { messages } from './messages.ts';
import { useQueueSummary } from './queue.ts';
import { QueueList } from './queue-list.tsx';
import classes from './review.module.css';
import { type Review, useReview } from './use-review.ts';

const ARROWS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 };

function NothingLeft({ review, isCurrent }: { review: Review; isCurrent: boolean }): ReactNode {
  const t = useMessages(messages);
  const title = review.skippedCount > 0 ? 'onlySkipped' : isCurrent ? 'empty' : 'comparing';
  return (
    <Loaded query={review.queue}>
      {() => (
        <Group flex={1}>
          <EmptyState icon={CopyCheck} title={t(title)} description={t('emptyHelp')} />
        </Group>
      )}
    </Loaded>
  );
}

function Progress({ review: { said, mergedId }, isCurrent }: { review: Review; isCurrent: boolean }): ReactNode {
  const t = useMessages(messages);
  return (
    <Group gap="xs" wrap="nowrap">
      <Text size="sm" c="dimmed" role="status" maw="22rem" truncate>
        {said || (!isCurrent && t('comparing'))}
      </Text>
      {mergedId && (
        <Anchor component={Link} href={personPath(mergedId)} size="sm" fw={600}>
          {t('openPerson')}
        </Anchor>
      )}
      {!isCurrent && <Loader size={14} />}
    </Group>
  );
}

function Reviewing({ first }: { first: QueueItem | undefined }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const [view, setView] = useState<QueueView>('all');
  const [isAccepting, accepting] = useDisclosure();
  const { counts, isCurrent = true } = useQueueSummary() ?? {};
  const review = useReview(view, first);
  const { items, current, skippedCount } = review;
  useKey(
    (key) => key in ARROWS && !document.activeElement?.matches(`.${classes.records}, .${classes.evidence}, canvas`),
    (key) => review.choose(items[items.findIndex((item) => item.key === current?.key) + (ARROWS[key] ?? 0)] ?? current),
    { repeats: true },
  );
  const actions = (
    <>
      <Progress review={review} isCurrent={isCurrent} />
      <KeyButton
        letter="U"
        leftSection={<Undo2 size={16} className="mirror-in-rtl" />}
        disabled={!review.canUndo}
        onPress={review.undo}
      >
        {t('undo')}
      </KeyButton>
      <Button
        variant="default"
        leftSection={<ListChecks size={16} />}
        disabled={!counts?.likely}
        onClick={accepting.open}
      >
        {t('acceptMany')}
      </Button>
    </>
  );
  return (
    <Page title={t('title')} actions={actions} fill>
      <div className={classes.layout}>
        <Paper withBorder className={classes.pane}>
          <NativeSelect
            m="xs"
            aria-label={t('show')}
            data={QUEUE_VIEWS.map((value) => ({
              value,
              label: `${t(value)} (${format.number(counts?.[value] ?? 0)})`,
            }))}
            value={view}
            onChange={({ currentTarget }) => {
              setView(currentTarget.value as QueueView);
              review.choose(undefined);
            }}
          />
          <QueueList
            items={items}
            currentKey={current?.key}
            beyond={items.length > 0 && isCurrent ? (counts?.[view] ?? 0) - items.length - skippedCount : 0}
            onChoose={review.choose}
          />
          {skippedCount > 0 && (
            <Button variant="default" size="xs" m="xs" flex="none" onClick={review.showSkipped}>
              {t('showSkipped', { count: skippedCount })}
            </Button>
          )}
        </Paper>
        <Paper withBorder className={classes.pane}>
          {current ? (
            <Comparison key={current.key} item={current} onDecided={review.decided} onSkip={review.skip} />
          ) : (
            <NothingLeft review={review} isCurrent={isCurrent} />
          )}
        </Paper>
      </div>
      <AcceptMany opened={isAccepting} onDecided={review.decided} onClose={accepting.close} />
    </Page>
  );
}

export function ReviewScreen(): ReactNode {
  const ids = useSearchParams()[0].getAll('id');
  const asked = useCall(duplicatesApi.item, { ids }, { enabled: ids.length > 1, live: false });
  if (ids.length < 2) return <Reviewing first={undefined} />;
  return <Loaded query={asked}>{(first) => <Reviewing key={ids.join()} first={first} />}</Loaded>;
}
