import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Node, openNode } from '../../main/node/node.ts';
import { intake } from '../../main/registry/intake.ts';
import type { MarkedRecord } from '../../pfif/model.ts';
import { type InventedPerson, inventPeople } from '../support/invented-people.ts';
import type { Setting } from './benchmark.ts';

const STORED_AT_ONCE = 2000;
const NOW = Date.now();

export const usualPersons = (scale: number) => Math.round(100_000 * scale);

/** Half of them have a note. */
export const peopleOfRegister = (count: number, seed = 1) =>
  inventPeople({ count, seed, now: NOW, notesPerPerson: 0.5 });

export async function storePeople({ registry }: Node, people: Iterable<InventedPerson>) {
  const records: MarkedRecord[] = [];
  const store = () => intake(registry, records.splice(0), { origin: 'import', source: 'import:benchmark' });
  for (const { person, notes } of people) {
    if (records.push({ person }, ...notes.map((note) => ({ note }))) >= STORED_AT_ONCE) await store();
  }
  await store();
}

/** Puts the usual register in `dataDir`. It is made once for all the benchmarks of a run. */
export async function copyRegister({ scale, commonDir }: Setting, dataDir: string) {
  const original = join(commonDir, 'register');
  if (!existsSync(original)) {
    await using node = await openNode({ dataDir: original });
    await storePeople(node, peopleOfRegister(usualPersons(scale)));
  }
  cpSync(original, dataDir, { recursive: true });
  return dataDir;
}
