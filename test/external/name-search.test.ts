import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import { searchPeople } from '../../main/matching/search/search.ts';
import { chunksOf } from '../../shared/collections.ts';
import { externalPath } from '../support/external.ts';
import { inventPersons } from '../support/invented-people.ts';
import { testNode } from '../support/nodes.ts';
import { aPerson, imported } from '../support/records.ts';

const reference = externalPath('PEOPLE_FINDER_REFERENCE', 'search accuracy on labelled name pairs');

type Pair = Record<'name_a' | 'name_b' | 'same' | 'group', string>;

function positivePairs() {
  const rows: Pair[] = parse(readFileSync(join(reference, 'matching', 'names-dev.csv')), { columns: true });
  return rows.filter(({ same }) => same === '1');
}

/** Where each pair's answer comes among the others: ties count against it, and other right answers are ignored. */
async function ranksOf(pairs: Pair[], crowd = 0) {
  const node = await testNode();
  const names = [...new Set(pairs.map((pair) => pair.name_b))];
  const strangers = inventPersons(crowd).map((person) => ({ person }));
  for (const chunk of chunksOf(strangers, 2000)) await imported(node, chunk);
  await imported(
    node,
    names.map((full_name, at) => aPerson(`names.example.org/${at}`, { full_name })),
  );
  const answers = Map.groupBy(pairs, (pair) => pair.name_a);
  const ranks = [];
  for (const { name_a: query, name_b: answer } of pairs) {
    const right = new Set(answers.get(query)?.map((pair) => pair.name_b));
    const { hits } = await searchPeople(node.registry, { query, audience: 'staff', limit: right.size + 5 });
    const own = hits.find(({ found }) => found.person.full_name === answer)?.score;
    const ahead = hits.filter(({ found, score }) => !right.has(found.person.full_name) && score >= (own ?? 0));
    ranks.push(own === undefined ? Infinity : ahead.length + 1);
  }
  return ranks;
}

const share = (ranks: number[], top: number) => ranks.filter((rank) => rank <= top).length / ranks.length;
const report = (what: string, ranks: number[]) =>
  process.stdout.write(`${what}: top-1 ${share(ranks, 1).toFixed(3)}, top-5 ${share(ranks, 5).toFixed(3)}\n`);

describe.runIf(reference)('search on the labelled name pairs', () => {
  test('the answer is among the first five of its group nine times in ten', async () => {
    const all = [];
    for (const [group, pairs] of Map.groupBy(positivePairs(), (pair) => pair.group)) {
      const ranks = await ranksOf(pairs);
      report(group, ranks);
      all.push(...ranks);
    }
    report('all groups', all);
    expect(share(all, 5)).toBeGreaterThanOrEqual(0.9);
  });

  // Enough words that the index shortlists instead of comparing them all.
  test('and still mostly so with every group and 10,000 strangers in one registry', async () => {
    const ranks = await ranksOf(positivePairs(), 10_000);
    report('one crowded registry', ranks);
    expect(share(ranks, 5)).toBeGreaterThanOrEqual(0.68);
  });
});
