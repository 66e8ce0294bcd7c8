import { randomBytes } from 'node:crypto';
import { type MarkedRecord, toPfifTime } from '../../pfif/model.ts';
import type { PastImport } from '../../shared/exchange.ts';
import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { standingEntries } from '../registry/decisions.ts';
import type { IntakeOutcome } from '../registry/intake.ts';
import { withdrawImport } from '../registry/source-actions.ts';
import type { ImportRow } from '../store/migrations/008-partners.ts';
import type { Transaction } from '../store/store.ts';
import type { Signer } from '../trust/keys.ts';

const SOURCE_PREFIX = 'import:';

export function newImportId({ clock }: Node): string {
  return `${toPfifTime(clock.now()).slice(0, 10)}-${randomBytes(5).toString('hex')}`;
}

/** What the log calls an import. It stays there for good, so it leaves out the file's name, which may be a person's. */
export function sourceOfImport(id: string): string {
  return SOURCE_PREFIX + id;
}

/** Counted with each batch, so that an import which a power cut ended can still be found and withdrawn. */
export async function countIntoImport(
  { db }: Transaction,
  row: Omit<ImportRow, 'persons' | 'notes'>,
  records: readonly MarkedRecord[],
  outcomes: readonly IntakeOutcome[],
): Promise<void> {
  const stored = records.filter(
    (_, index) => outcomes[index]?.result === 'added' || outcomes[index]?.result === 'updated',
  );
  if (stored.length === 0) return;
  const persons = stored.filter((record) => 'person' in record).length;
  const notes = stored.length - persons;
  await db
    .insertInto('imports')
    .values({ ...row, persons, notes })
    .onConflict((conflict) =>
      conflict.column('id').doUpdateSet((eb) => ({
        persons: eb('imports.persons', '+', persons),
        notes: eb('imports.notes', '+', notes),
      })),
    )
    .execute();
}

/** Remembered so that whoever withdraws the earlier import is told which files to import again. */
export async function noteRepeats(
  tx: Transaction,
  fileName: string,
  outcomes: readonly IntakeOutcome[],
): Promise<void> {
  const sources = new Set(outcomes.flatMap(({ heldFrom }) => (heldFrom?.startsWith(SOURCE_PREFIX) ? heldFrom : [])));
  const rows = [...sources].map((source) => ({ source, file_name: fileName }));
  await tx.insertRows('import_repeats', rows, { key: ['source', 'file_name'], action: 'ignore' });
}

async function withdrawnImportIds({ registry }: Node): Promise<Set<string>> {
  const sources = (await standingEntries(registry, 'withdraw')).map((entry) => entry.id);
  return new Set(
    sources.filter((source) => source.startsWith(SOURCE_PREFIX)).map((source) => source.slice(SOURCE_PREFIX.length)),
  );
}

/** The imports made on this node that stored something, newest first. */
export async function listImports(node: Node): Promise<PastImport[]> {
  const withdrawn = await withdrawnImportIds(node);
  const rows = await node.store.read.selectFrom('imports').selectAll().orderBy('at', 'desc').execute();
  const repeats = await node.store.read.selectFrom('import_repeats').selectAll().orderBy('file_name').execute();
  const repeatsBySource = Map.groupBy(repeats, ({ source }) => source);
  return rows.map(({ importer, ...row }) => ({
    ...row,
    by: importer,
    withdrawn: withdrawn.has(row.id),
    repeatedBy: repeatsBySource.get(sourceOfImport(row.id))?.map(({ file_name }) => file_name) ?? [],
  }));
}

/** Hides all that an import added, and brings back the versions that it replaced. */
export async function withdrawPastImport(node: Node, signer: Signer, id: string, reason?: string): Promise<PastImport> {
  const past = (await listImports(node)).find((each) => each.id === id);
  if (!past)
    throw new Failure('not-found', `No import here has the id ${id}. "people-finder imports list" shows them.`);
  if (!past.withdrawn) await withdrawImport(node.registry, signer, sourceOfImport(id), reason);
  return { ...past, withdrawn: true };
}
