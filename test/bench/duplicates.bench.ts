import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { distance } from 'fastest-levenshtein';
import { openNode } from '../../main/node/node.ts';
import type { Person } from '../../pfif/model.ts';
import {
  createRandom,
  type InventedPerson,
  inventDuplicate,
  inventPeople,
  inventPersons,
} from '../support/invented-people.ts';
import { pairAccuracy, reachableRecall } from '../support/pair-accuracy.ts';
import type { Benchmark } from './benchmark.ts';
import type { Matched } from './duplicates-process.ts';
import { storePeople } from './invented-register.ts';
import { percentile } from './search-load.ts';

const USUAL_PERSONS = 100_000;
const ARRIVALS = 200;
const SAMPLED_NAMES = 1500;

async function fill(dataDir: string, people: Iterable<InventedPerson>) {
  await using node = await openNode({ dataDir });
  await storePeople(node, people);
}

function match(dataDir: string, arrivals: Person[]): Matched {
  const script = join(import.meta.dirname, 'duplicates-process.ts');
  const input = JSON.stringify(arrivals);
  return JSON.parse(execFileSync(process.execPath, [script, dataDir], { input, encoding: 'utf8', maxBuffer: 2 ** 28 }));
}

/** What comparing every name with every other would take, from a sample. */
function secondsForAllPairs(count: number) {
  const names = inventPersons(SAMPLED_NAMES).map((person) => person.full_name);
  const started = performance.now();
  for (const [at, name] of names.entries()) for (const other of names.slice(0, at)) distance(name, other);
  return ((performance.now() - started) / 1000) * (count / SAMPLED_NAMES) ** 2;
}

/** Half are strangers, half someone already known. */
function arrivalsAfter(sample: InventedPerson[]) {
  const random = createRandom(7);
  const strangers = inventPersons(sample.length, { seed: 2, now: Date.now() });
  return sample.map((known, at) =>
    at % 2 ? inventDuplicate(known, `example.org/${at}`, random).person : (strangers[at] ?? known.person),
  );
}

export const benchmark: Benchmark = {
  async run({ scale, dir }) {
    const count = Math.round(USUAL_PERSONS * scale);
    const truth = new Map<string, string>();
    const sample: InventedPerson[] = [];
    const people = inventPeople({ count, now: Date.now(), duplicateShare: 0.1, notesPerPerson: 0.2 });
    function* upTo(size: number) {
      while (truth.size < size) {
        const invented: InventedPerson = people.next().value;
        truth.set(invented.person.person_record_id, String(invented.human));
        if (sample.length < (truth.size * ARRIVALS) / count) sample.push(invented);
        yield invented;
      }
    }
    await fill(dir, upTo(count / 10));
    const tenth = match(dir, []);
    await fill(dir, upTo(count));
    const { seconds, megabytes, queue, milliseconds: times } = match(dir, arrivalsAfter(sample));
    const likely = queue.filter(({ band }) => band === 'likely').map(({ ids }) => ids);
    const { precision, recall } = pairAccuracy(likely, truth);
    const reachable = reachableRecall(
      queue.map(({ ids }) => ids),
      truth,
    );
    const [growth, p95] = [seconds / tenth.seconds, percentile(times, 0.95)];
    return [
      {
        what: `a full pass over ${count.toLocaleString('en')} persons`,
        value: seconds,
        unit: 's',
        baseline: { what: 'edit distance between all names, extrapolated', value: secondsForAllPairs(count) },
        target: count <= USUAL_PERSONS ? { text: 'under 60 s for 100,000', met: seconds < 60 } : undefined,
      },
      {
        what: 'against a tenth as many',
        value: growth,
        unit: 'times',
        target: { text: 'at most 15', met: growth <= 15 },
      },
      { what: 'peak memory', value: megabytes, unit: 'MB' },
      {
        what: 'precision of "likely"',
        value: 100 * precision,
        unit: '%',
        target: { text: 'at least 97%', met: precision >= 0.97 },
      },
      { what: 'recall of "likely"', value: 100 * recall, unit: '%' },
      { what: 'recall with "possible"', value: 100 * reachable, unit: '%' },
      { what: 'one new record, median', value: percentile(times, 0.5), unit: 'ms' },
      { what: 'one new record, p95', value: p95, unit: 'ms', target: { text: 'under 20 ms', met: p95 < 20 } },
    ];
  },
};
