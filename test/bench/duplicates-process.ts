// Matches a data folder as a console's matching thread does, in a process that holds nothing else.
// Its argument is the folder, and its input the persons who then arrive one by one.
import { json } from 'node:stream/consumers';
import { Matcher } from '../../main/matching/duplicates/matcher.ts';
import { listProposals } from '../../main/matching/duplicates/stored-proposals.ts';
import { openNode } from '../../main/node/node.ts';
import { intake } from '../../main/registry/intake.ts';
import type { Person } from '../../pfif/model.ts';

export interface Matched {
  /** From the start of the process to the whole queue being stored and read back. */
  seconds: number;
  megabytes: number;
  queue: { ids: string[]; band: string }[];
  /** For each arrival, from its being stored to the queue being stored. */
  milliseconds: number[];
}

const arrivals = (await json(process.stdin)) as Person[];
await using node = await openNode({ dataDir: process.argv[2] as string });
const matcher = new Matcher(node);
await matcher.catchUp({ rebuild: true });
const queue = (await listProposals(node.store.read, { view: 'all' })).map(({ ids, band }) => ({ ids, band }));
const seconds = performance.now() / 1000;

const milliseconds = [];
for (const person of arrivals) {
  await intake(node.registry, [{ person }], { origin: 'import', source: 'import:2' });
  const started = performance.now();
  await matcher.catchUp();
  milliseconds.push(performance.now() - started);
}
const matched: Matched = { seconds, megabytes: process.resourceUsage().maxRSS / 1024, queue, milliseconds };
console.log(JSON.stringify(matched));
