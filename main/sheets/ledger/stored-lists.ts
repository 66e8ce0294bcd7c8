import { type Database, selectIn, type Transaction } from '../../store/store.ts';
import type { StoredList } from './continuation.ts';
import { LEDGER_FORMAT, type LedgerEntry, listedPersonId, PackedEntries, packEntries, printOf } from './entries.ts';

export type ListHead = Omit<StoredList, 'entries'>;

/** Newest first. */
export async function loadLists(db: Database): Promise<StoredList[]> {
  const heads = await db.selectFrom('lists').selectAll().orderBy('seq', 'desc').execute();
  const parts = await db
    .selectFrom('list_parts')
    .select(['list_key', 'entries'])
    .where('format', '=', LEDGER_FORMAT)
    .orderBy('part')
    .execute();
  const partsByList = Map.groupBy(parts, (part) => part.list_key);
  return heads.map((head) => ({
    key: head.key,
    importId: head.import_id,
    importedAt: head.imported_at,
    domain: head.domain,
    entries: joinShared((partsByList.get(head.key) ?? []).map((part) => part.entries)),
  }));
}

/** In shared memory, so that the reading thread needs no copy. */
function joinShared(parts: Uint8Array[]): Uint8Array {
  const joined = new Uint8Array(new SharedArrayBuffer(parts.reduce((sum, { length }) => sum + length, 0)));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

/** Each part is stored with its records, so an import that is cut short is continued, not repeated. */
export async function storeListPart(tx: Transaction, list: ListHead, part: number, entries: Buffer): Promise<void> {
  if (part === 0) {
    const last = await tx.db.selectFrom('lists').select('seq').orderBy('seq', 'desc').limit(1).executeTakeFirst();
    const { key, importId, importedAt, domain } = list;
    await tx.insertRows('lists', [
      { key, seq: (last?.seq ?? 0) + 1, import_id: importId, imported_at: importedAt, domain },
    ]);
  }
  await tx.insertRows('list_parts', [{ list_key: list.key, part, format: LEDGER_FORMAT, entries }]);
}

/** Forgets the rows of erased people. Those taken down stay, or their list would bring them back under a new id. */
export async function forgetRows(tx: Transaction, personIds: readonly string[]): Promise<void> {
  const lists = await tx.db.selectFrom('lists').select(['key', 'domain']).execute();
  if (lists.length === 0 || personIds.length === 0) return;
  const takenDown = await selectIn(personIds, (ids) =>
    tx.db.selectFrom('persons').select('id').where('id', 'in', ids).where('hidden_reason', '=', 'taken-down').execute(),
  );
  const gone = new Set(personIds).difference(new Set(takenDown.map(({ id }) => id)));
  const gonePrints = new Set(gone.values().map((id) => -printOf(id)));
  const domains = new Map(lists.map(({ key, domain }) => [key, domain]));
  const isGone = ({ origin, slot, person }: LedgerEntry): boolean =>
    origin === 0 ? gonePrints.has(person) : gone.has(listedPersonId(domains.get(origin) ?? '', origin, slot));

  for (const { key } of lists) {
    const parts = await tx.db
      .selectFrom('list_parts')
      .select(['part', 'entries'])
      .where('list_key', '=', key)
      .where('format', '=', LEDGER_FORMAT)
      .execute();
    for (const { part, entries: bytes } of parts) {
      const entries = new PackedEntries(bytes);
      const kept = Array.from({ length: entries.length }, (_, index) => entries.at(index)).filter(
        (entry) => !isGone(entry),
      );
      if (kept.length === entries.length) continue;
      await tx.db
        .updateTable('list_parts')
        .set({ entries: packEntries(kept) })
        .where('list_key', '=', key)
        .where('part', '=', part)
        .execute();
    }
  }
}
