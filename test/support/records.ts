import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sql } from 'kysely';
import type { Node } from '../../main/node/node.ts';
import { sealBatch } from '../../main/registry/batch.ts';
import { loadCase } from '../../main/registry/cases.ts';
import { intake } from '../../main/registry/intake.ts';
import type { Signer } from '../../main/trust/keys.ts';
import type { MarkedRecord, Note, Person } from '../../pfif/model.ts';
import type { Audience } from '../../shared/roles.ts';

export const PHONE_ID = 'scampi-people-finder/4211';

export function aPerson(id: string, fields: Partial<Person> = {}) {
  return {
    person: {
      person_record_id: id,
      source_date: '2030-02-01T00:00:00Z',
      full_name: 'Ilka Varga',
      age: '40',
      ...fields,
    },
  };
}

export function aNote(id: string, personId: string, fields: Partial<Note> = {}) {
  const note = { note_record_id: id, person_record_id: personId, author_name: 'Desk', text: 'Seen.' };
  return { note: { ...note, source_date: '2030-02-02T00:00:00Z', ...fields } };
}

export async function imported(node: Node, records: MarkedRecord[], source = 'file') {
  return (await intake(node.registry, records, { origin: 'import', source })).map(({ result }) => result);
}

export async function fromPhone(node: Node, records: MarkedRecord[], source = 'router') {
  return (await intake(node.registry, records, { origin: 'phone', source })).map(({ result }) => result);
}

export function seen(node: Node, id: string, audience: Audience = 'staff') {
  return loadCase(node.registry, id, audience);
}

/** Signs whatever it is given, as a modified console could, and hands it to a node as sync would. */
export async function sendSigned(
  to: Node,
  signer: Signer,
  entries: { kind: string; id: string; body: object }[],
  at = to.clock.now(),
) {
  const batch = sealBatch(
    signer,
    at,
    entries.map((entry) => ({ ...entry, body: JSON.stringify(entry.body) })),
  );
  await to.registry.receive([batch], 'test');
  return batch;
}

/** The files under a folder whose bytes hold the text, in any letter case. */
export function filesHolding(dir: string, text: string) {
  return readdirSync(dir, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => join(entry.parentPath, entry.name))
    .filter((path) => readFileSync(path, 'latin1').toLowerCase().includes(text.toLowerCase()));
}

/** The same, over the files in which either database keeps a node's tables. */
export async function tracesOf({ store, dataDir }: Node, text: string) {
  if (store.dialect === 'sqlite') return filesHolding(dataDir, text);
  await sql`checkpoint`.execute(store.read);
  const { rows } = await sql<{ folder: string }>`
    select current_setting('data_directory') || '/base/' || oid as folder
    from pg_database where datname = current_database()`.execute(store.read);
  return filesHolding(rows[0].folder, text);
}
