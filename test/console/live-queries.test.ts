import { setImmediate } from 'node:timers/promises';
import { QueryObserver } from '@tanstack/react-query';
import { expect, onTestFinished, test } from 'vitest';
import { queryClient, refreshLiveQueries } from '../../renderer/api/query-client.ts';

/** A screen that shows `engine.value`. Each answer holds the value as it was when asked, and comes when released. */
function screenOver(engine: { value: number }) {
  const underWay: (() => void)[] = [];
  const observer = new QueryObserver(queryClient, {
    queryKey: ['value'],
    meta: { live: true },
    queryFn() {
      const { value } = engine;
      return new Promise((resolve) => underWay.push(() => resolve(value)));
    },
  });
  onTestFinished(observer.subscribe(() => undefined));
  onTestFinished(() => queryClient.clear());
  return {
    shown: () => observer.getCurrentResult().data,
    async answerAll() {
      let answered = 0;
      for (await setImmediate(); underWay.length > 0; await setImmediate(), answered++) underWay.shift()();
      return answered;
    },
  };
}

test.each(['event', 'own-change'] as const)('a change (%s) during the first load is shown', async (cause) => {
  const engine = { value: 1 };
  const screen = screenOver(engine);
  engine.value = 2;
  void refreshLiveQueries(cause);
  await screen.answerAll();
  expect(screen.shown()).toBe(2);
});

test('events during a refresh cost one more request, which shows the last of them', async () => {
  const engine = { value: 0 };
  const screen = screenOver(engine);
  await screen.answerAll();
  while (engine.value < 5) {
    engine.value++;
    void refreshLiveQueries('event');
  }
  expect(await screen.answerAll()).toBe(2);
  expect(screen.shown()).toBe(5);
});
