import { beforeAll, describe, expect, test } from 'vitest';
import { searchPeople } from '../../main/matching/search/search.ts';
import { indexOf } from '../../main/matching/search/search-index.ts';
import type { Node } from '../../main/node/node.ts';
import { keepHouse } from '../../main/registry/housekeeping.ts';
import { takeDown } from '../../main/registry/staff-actions.ts';
import { openPostgresStore } from '../../main/store/postgres.ts';
import { DAY } from '../../shared/time.ts';
import { inventPersons } from '../support/invented-people.ts';
import { tempDir, testClock, testNode } from '../support/nodes.ts';
import { startPostgres, type TestPostgres } from '../support/postgres.ts';
import { postgresPrograms } from '../support/postgres-path.ts';
import { aPerson, imported } from '../support/records.ts';

let postgres: TestPostgres;
beforeAll(async () => {
  if (!postgresPrograms) return;
  postgres = await startPostgres();
  return postgres.stop;
});

const PEOPLE = inventPersons(600, { now: testClock().now() });
const QUERIES = ['Zyxwana', 'garcia', 'Mohamed', ...PEOPLE.slice(0, 10).map((person) => person.full_name)];

async function answersOf({ registry }: Node) {
  const answers = [];
  for (const query of QUERIES) {
    const { hits } = await searchPeople(registry, { query, audience: 'staff', limit: 5, filter: { place: 'a' } });
    answers.push(hits.map(({ found, score }) => [found.id, score]));
  }
  return answers;
}

async function savedText({ store }: Node) {
  const pages = await store.read.selectFrom('search_pages').select('content').execute();
  return pages.map(({ content }) => content.toString()).join('');
}

describe.each(postgresPrograms ? ['sqlite', 'postgres'] : ['sqlite'])('on %s', (dialect) => {
  /** `reopen` stands for another process on the same database. */
  async function savedCentre() {
    const [clock, dataDir] = [testClock(), tempDir()];
    const url = dialect === 'postgres' && (await postgres.createDatabase());
    const reopen = async () => testNode({ clock, dataDir, store: url ? await openPostgresStore(url) : undefined });
    const node = await reopen();
    const rare = aPerson('x.org/z', { full_name: 'Zyxwana Quill', home_city: 'Qwertania' });
    await imported(node, [rare, ...PEOPLE.map((person) => ({ person }))]);
    const answers = await answersOf(node);
    await indexOf(node.registry).saveIfDue();
    return { node, clock, reopen, answers };
  }

  test('a new process answers alike from the saved pages, takes in later changes, and mends a damaged page', async () => {
    const { node, reopen, answers } = await savedCentre();
    expect(answers[0]?.[0]?.[0]).toBe('x.org/z');
    expect(await savedText(node)).toContain('zyxwana');
    expect(await answersOf(await reopen())).toEqual(answers);

    await imported(node, [aPerson('x.org/later', { full_name: 'Zyxwana', home_city: 'Rafal' })]);
    const later = await answersOf(node);
    expect(later[0]?.[0]).toEqual(['x.org/later', 1]);
    expect(await answersOf(await reopen())).toEqual(later);

    await node.store.write(({ db }) =>
      db
        .updateTable('search_pages')
        .set({ content: Buffer.alloc(99, 7) })
        .execute(),
    );
    const mending = await reopen();
    expect(await answersOf(mending)).toEqual(later);
    await indexOf(mending.registry).saveIfDue();
    expect(await savedText(node)).toContain('zyxwana');
  });

  test('erasure takes a person out of the saved index, and a process that lags cannot put them back', async () => {
    const { node, clock, reopen } = await savedCentre();
    await node.store.write(({ db }) => db.deleteFrom('search_pages').execute());
    const [lagging, saving] = [await reopen(), await reopen()];
    for (const { registry } of [lagging, saving]) await indexOf(registry).catchUp();
    await indexOf(saving.registry).saveIfDue();

    await takeDown(node.registry, node.registry.centre, 'x.org/z', 'Asked');
    await keepHouse(node.registry);
    clock.advance(8 * DAY);
    await keepHouse(node.registry);
    await indexOf(lagging.registry).saveIfDue();
    expect(await savedText(node)).toBe('');

    const after = await answersOf(lagging);
    await indexOf(lagging.registry).saveIfDue();
    expect(await savedText(node)).toContain('garcia');
    expect(await savedText(node)).not.toMatch(/zyxwana|qwertania/);
    expect(after.flat(2)).not.toContain('x.org/z');
    expect(await answersOf(await reopen())).toEqual(after);
  });
});

test('beside a follower, a search does not wait for a long backlog, and says so', async () => {
  const node = await testNode();
  const index = indexOf(node.registry);
  const stopping = new AbortController();
  const errors: unknown[] = [];
  const following = index.follow(stopping.signal, (error) => errors.push(error));
  await index.catchUp();
  await imported(
    node,
    inventPersons(900, { now: node.clock.now() }).map((person) => ({ person })),
  );
  const search = () => searchPeople(node.registry, { query: 'garcia', audience: 'staff' });
  expect((await search()).complete).toBe(false);
  await expect.poll(() => savedText(node), { timeout: 60_000 }).toContain('garcia');
  expect((await search()).complete).toBe(true);
  stopping.abort();
  await following;
  expect(errors).toEqual([]);
});
