import type { UseQueryResult } from '@tanstack/react-query';
import { useState } from 'react';
import {
  duplicatesApi,
  MAX_SKIPPED,
  type QueueItem,
  type QueueView,
  queueChanged,
} from '../../../shared/api/duplicates.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

const LISTED = 30;

/** A decision that was just signed. */
export interface Step {
  items: QueueItem[];
  entries: string[];
  /** What was done, in words. */
  said: string;
  /** The person that a single merge made, whose page says whom to tell. */
  mergedId?: string;
}

export interface Review {
  queue: UseQueryResult<QueueItem[]>;
  items: QueueItem[];
  current: QueueItem | undefined;
  skippedCount: number;
  said: string;
  mergedId: string | undefined;
  canUndo: boolean;
  choose(item: QueueItem | undefined): void;
  decided(step: Step): void;
  skip(): void;
  showSkipped(): void;
  undo(): void;
}

/** Where the reviewer is in the queue. What is on the screen stays there until they move on, whatever arrives. */
export function useReview(view: QueueView, first: QueueItem | undefined): Review {
  const t = useMessages(messages);
  const [current, choose] = useState(first);
  const [skipped, setSkipped] = useState<string[]>([]);
  const [steps, setSteps] = useState<Step[]>([]);
  /** The list as it was at the last decision. It may still hold what was decided, so nothing is picked from it unasked. */
  const [outdated, setOutdated] = useState<{ at: number; ids: string[] }>({ at: 0, ids: [] });
  const [{ said, mergedId }, setLast] = useState<Pick<Step, 'said' | 'mergedId'>>({ said: '' });
  const queue = useCall(
    duplicatesApi.queue,
    { view, limit: LISTED, except: skipped },
    { refreshOn: queueChanged, keepPrevious: true },
  );
  const isFresh = queue.dataUpdatedAt > outdated.at && !queue.isPlaceholderData;
  const items = (queue.data ?? []).filter(
    ({ key, ids }) => !skipped.includes(key) && (isFresh || !ids.some((id) => outdated.ids.includes(id))),
  );
  if (current === undefined && items[0] && !queue.isPlaceholderData) choose(items[0]);

  function moveOn(isLeft: (item: QueueItem) => boolean): void {
    const at = items.findIndex(({ key }) => key === current?.key);
    choose([...items.slice(at + 1), ...items].find((item) => !isLeft(item)));
  }

  const undoing = useAction(duplicatesApi.undo, {
    onSuccess() {
      const undone = steps.at(-1)?.items ?? [];
      setSteps(steps.slice(0, -1));
      setLast({ said: t('undone') });
      if (undone[0]) choose(undone[0]);
    },
  });

  return {
    queue,
    items,
    current,
    skippedCount: skipped.length,
    said,
    mergedId,
    canUndo: steps.length > 0 && !undoing.isPending,
    choose,
    decided(step) {
      const ids = step.items.flatMap((item) => item.ids);
      // Settling a contradiction withdraws others' decisions, which undoing this one would not bring back.
      const isUndoable = step.entries.length > 0 && !step.items.some(({ isContradiction }) => isContradiction);
      setSteps(isUndoable ? [...steps, step] : []);
      setLast(step);
      setOutdated({ at: Date.now(), ids });
      moveOn((item) => item.ids.some((id) => ids.includes(id)));
    },
    skip() {
      if (current) setSkipped([...skipped, current.key].slice(-MAX_SKIPPED));
      moveOn(({ key }) => key === current?.key);
    },
    showSkipped: () => setSkipped([]),
    undo: () => undoing.mutate({ entries: steps.at(-1)?.entries ?? [] }),
  };
}
