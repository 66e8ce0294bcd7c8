import { distance } from 'fastest-levenshtein';
import { Matcher } from '../../main/matching/duplicates/matcher.ts';
import { type Node, openNode } from '../../main/node/node.ts';
import { intake } from '../../main/registry/intake.ts';
import type { MarkedRecord } from '../../pfif/model.ts';
import type { Proposal } from '../../shared/duplicates.ts';
import {
  createRandom,
  type InventedPerson,
  inventDuplicate,
  inventPeople,
  inventPersons,
} from '../support/invented-people.ts';
import { pairAccuracy } from '../support/pair-accuracy.ts';
import type { Benchmark } from './benchmark.ts';
import { measureCli } from './measured-cli.ts';
import { percentile } from './search-load.ts';

const USUAL_PERSONS = 100_000;
const ARRIVALS = 200;
const SAMPLED_NAMES = 1500;

async function fill(dataDir: string, count: number) {
  await using node = await openNode({ dataDir });
  const truth = new Map<string, string>();
  const sample: InventedPerson[] = [];
  let records: MarkedRecord[] = [];
  for (const invented of inventPeople({ count, now: Date.now(), duplicateShare: 0.1, notesPerPerson: 0.2 })) {
    truth.set(invented.person.person_record_id, String(invented.human));
    if (sample.length < (truth.size * ARRIVALS) / count) sample.push(invented);
    records.push({ person: invented.person }, ...invented.notes.map((note) => ({ note })));
    if (truth.size % 2000 !== 0 && truth.size !== count) continue;
    await intake(node.registry, records, { origin: 'import', source: 'import:1' });
    records = [];
  }
  return { truth, sample };
}

/** What comparing every name with every other would take, from a sample. */
function secondsForAllPairs(count: number) {
  const names = inventPersons(SAMPLED_NAMES).map((person) => person.full_name);
  const started = performance.now();
  for (const [at, name] of names.entries()) for (const other of names.slice(0, at)) distance(name, other);
  return ((performance.now() - started) / 1000) * (count / SAMPLED_NAMES) ** 2;
}

/** From a record being stored to the queue being stored: half are strangers, half someone already known. */
async function millisecondsPerArrival(node: Node, sample: InventedPerson[]) {
  const random = createRandom(7);
  const strangers = inventPersons(sample.length, { seed: 2, now: Date.now() });
  const arrivals = sample.map((known, at) =>
    at % 2 ? inventDuplicate(known, `example.org/${at}`, random).person : (strangers[at] ?? known.person),
  );
  const matcher = new Matcher(node);
  const times = [];
  for (const person of arrivals) {
    await intake(node.registry, [{ person }], { origin: 'import', source: 'import:2' });
    const started = performance.now();
    await matcher.catchUp();
    times.push(performance.now() - started);
  }
  // The first call loads the register, which a console does once.
  return times.slice(1);
}

export const benchmark: Benchmark = {
  async run({ scale, dir }) {
    const count = Math.round(USUAL_PERSONS * scale);
    const { truth, sample } = await fill(`${dir}/full`, count);
    await fill(`${dir}/tenth`, count / 10);
    const tenth = measureCli(`${dir}/tenth`, ['duplicates']);
    const { seconds, megabytes, result } = measureCli(`${dir}/full`, ['duplicates']);
    const likely = (result as Proposal[]).filter(({ band }) => band === 'likely').map(({ ids }) => ids);
    const { precision, recall } = pairAccuracy(likely, truth);
    await using node = await openNode({ dataDir: `${dir}/full` });
    const times = await millisecondsPerArrival(node, sample);
    const [growth, p95] = [seconds / tenth.seconds, percentile(times, 0.95)];
    return [
      {
        what: `\`duplicates\`, a full pass over ${count.toLocaleString('en')} persons`,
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
      { what: 'precision of "likely"', value: 100 * precision, unit: '%' },
      { what: 'recall of "likely"', value: 100 * recall, unit: '%' },
      { what: 'one new record, median', value: percentile(times, 0.5), unit: 'ms' },
      { what: 'one new record, p95', value: p95, unit: 'ms', target: { text: 'under 20 ms', met: p95 < 20 } },
    ];
  },
};
