import { expect, test } from 'vitest';
import { pairAccuracy, reachableRecall } from '../support/pair-accuracy.ts';
import { DISASTERS, type Disaster } from './disasters.ts';
import { proposalsAmong } from './support.ts';

test.each([
  ['households', 1500, 0.98, 0.97],
  ['twins and no other relatives', 600, 0.98, 0.95],
  ['namesakes in one town', 2000, 0.96, 0.94],
  ['few duplicates', 2500, 0.96, 0.92],
  ['mixed scripts', 800, 0.98, 0.95],
  ['no ages', 1500, 0.97, 0.95],
  ['preselected male', 1500, 0.98, 0.97],
] as const)('%s, among %i records', (name, count, leastPrecision, leastRecall) => {
  const { persons, truth, fromPhones } = (DISASTERS[name] as (count: number) => Disaster)(count);
  const proposals = proposalsAmong(
    persons.map((person) => ({ person, isSexPreselected: fromPhones?.has(person.person_record_id) })),
  );
  const likely = proposals.filter(({ band }) => band === 'likely').map(({ ids }) => ids);
  const { precision, recall } = pairAccuracy(likely, truth);
  const reachable = reachableRecall(
    proposals.map(({ ids }) => ids),
    truth,
  );
  if (process.env.PEOPLE_FINDER_FIGURES)
    console.log(name, { precision, recall, reachable, possible: proposals.length - likely.length });
  expect(precision).toBeGreaterThanOrEqual(leastPrecision);
  expect(recall).toBeGreaterThanOrEqual(leastRecall);
  expect(reachable).toBeGreaterThanOrEqual(0.97);
  const nearCertain = proposals.filter(({ isNearCertain }) => isNearCertain).map(({ ids }) => ids);
  expect(pairAccuracy(nearCertain, truth).precision).toBe(1);
});
