import assert from 'node:assert/strict';
import { statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startCentre } from '../../main/console/centre.ts';
import { importFiles } from '../../main/exchange/import.ts';
import { searchPeople } from '../../main/matching/search/search.ts';
import { indexOf } from '../../main/matching/search/search-index.ts';
import { type Node, openNode } from '../../main/node/node.ts';
import { writeDocument } from '../../pfif/write-document.ts';
import { MAX_SEARCH_HITS } from '../../shared/api/people.ts';
import { inventPersons } from '../support/invented-people.ts';
import type { Benchmark, Figure } from './benchmark.ts';
import { copyRegister, usualPersons } from './invented-register.ts';
import { measureCli } from './measured-cli.ts';
import { percentile, type Query, queriesAbout } from './search-load.ts';

const QUERIES = 600;
const SCANS = 30;
const MOST_IMPORTED = 30_000;
const KEYSTROKE_MS = 100;

async function millisecondsOf(work: () => Promise<unknown>) {
  const started = performance.now();
  await work();
  return performance.now() - started;
}

async function timesOf(queries: Query[], work: (text: string) => Promise<unknown>) {
  const times = [];
  for (const { text } of queries) times.push(await millisecondsOf(() => work(text)));
  return times;
}

/** As the console's list does, down to reading each person found. */
const search = ({ registry }: Node, query: string) =>
  searchPeople(registry, { query, audience: 'staff', limit: MAX_SEARCH_HITS });

/** Every word somewhere in the name, with no tolerance of any kind. */
function scan({ store }: Node, query: string) {
  const words = query.split(' ');
  return store.read
    .selectFrom('persons')
    .select('id')
    .where(({ and, eb }) => and(words.map((word) => eb('full_name', 'like', `%${word}%`))))
    .limit(MAX_SEARCH_HITS)
    .execute();
}

/** Imports a new file while someone types. A search's time runs from when it was due, so a stall counts. */
async function importWhileTyping(node: Node, dir: string, count: number, seed: number, queries: Query[]) {
  const path = join(dir, `${seed}.xml`);
  const entries = inventPersons(count, { seed, now: Date.now() }).map((person) => ({ person, notes: [] }));
  writeFileSync(path, writeDocument({ container: 'pfif', version: '1.4' }, entries));
  let isRunning = true;
  const importing = millisecondsOf(async () => {
    assert.equal(
      (await importFiles(node, [{ path, name: 'people.xml', size: statSync(path).size }], {})).persons.added,
      count,
    );
  }).finally(() => {
    isRunning = false;
  });
  const waits = [];
  for (let at = 0; isRunning && queries.length > 0; at++) {
    const due = performance.now() + KEYSTROKE_MS;
    await sleep(KEYSTROKE_MS);
    await search(node, (queries[at % queries.length] as Query).text);
    waits.push(performance.now() - due);
  }
  return { perSecond: (count / (await importing)) * 1000, waits };
}

export const benchmark: Benchmark = {
  async run(setting) {
    const { scale, dir } = setting;
    const count = usualPersons(scale);
    const persons = `${count.toLocaleString('en')} persons`;
    const dataDir = await copyRegister(setting, join(dir, 'centre'));
    const figures: Figure[] = [];
    const queries = queriesAbout(count, Math.ceil(QUERIES * Math.min(1, scale * 2)));
    {
      await using node = await openNode({ dataDir });
      const building = await millisecondsOf(() => indexOf(node.registry).catchUp());
      await indexOf(node.registry).saveIfDue();
      figures.push({ what: `indexing ${persons} from nothing`, value: building / 1000, unit: 's' });
    }

    const command = measureCli(dataDir, ['search', 'maria garcia']);
    assert.ok(command.result.length > 0);
    figures.push(
      { what: 'the search command, start to end', value: command.seconds, unit: 's' },
      { what: 'the search command, peak memory', value: command.megabytes, unit: 'MB' },
    );

    {
      await using node = await openNode({ dataDir });
      const loading = await millisecondsOf(() => search(node, 'maria garcia'));
      const times = await timesOf(queries, (text) => search(node, text));
      const scans = await timesOf(queries.slice(0, SCANS), (text) => scan(node, text));
      const [p50, p95] = [percentile(times, 0.5), percentile(times, 0.95)];
      figures.push(
        { what: 'loading the saved index, in the background of a console', value: loading / 1000, unit: 's' },
        {
          what: `search of ${persons}, median`,
          value: p50,
          unit: 'ms',
          baseline: { what: 'LIKE scan', value: percentile(scans, 0.5) },
        },
        {
          what: `search of ${persons}, p95`,
          value: p95,
          unit: 'ms',
          baseline: { what: 'LIKE scan', value: percentile(scans, 0.95) },
          target: { text: 'under 50 ms at 1,000,000', met: p95 < 50 },
        },
      );

      const imported = Math.min(count, MOST_IMPORTED);
      const alone = await importWhileTyping(node, dir, imported, 2, []);
      await indexOf(node.registry).catchUp();
      const stopping = new AbortController();
      const following = indexOf(node.registry).follow(stopping.signal, assert.ifError);
      const { perSecond, waits } = await importWhileTyping(node, dir, imported, 3, queries);
      stopping.abort();
      await following;
      figures.push(
        { what: 'search during an import, p95', value: percentile(waits, 0.95), unit: 'ms' },
        {
          what: 'import beside indexing and searches',
          value: perSecond,
          unit: 'persons/s',
          baseline: { what: 'alone', value: alone.perSecond },
        },
      );
    }

    const started = performance.now();
    await using _centre = await startCentre({ dataDir, port: 0 });
    const opening = (performance.now() - started) / 1000;
    return [
      ...figures,
      {
        what: `opening a console's engine on ${persons}`,
        value: opening,
        unit: 's',
        target: { text: 'under 3 s', met: opening < 3 },
      },
    ];
  },
};
