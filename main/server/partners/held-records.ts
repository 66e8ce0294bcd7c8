import { fieldsOf, idOf, isPlaceholder, kindOf, type MarkedRecord, type RecordKind } from '../../../pfif/model.ts';
import type { FeedItemRow } from '../../store/migrations/008-partners.ts';
import { type Database, selectIn } from '../../store/store.ts';

interface Held {
  sourceDate: number;
  /** Of the version that stands. Null for what staff entered, and once it is erased. */
  source: string | null;
}

export async function heldRecords(db: Database, kind: RecordKind, ids: Iterable<string>): Promise<Map<string, Held>> {
  const rows = await selectIn(ids, (some) =>
    db
      .selectFrom(kind === 'person' ? 'persons as held' : ('notes as held' as 'persons as held'))
      .innerJoin('entries', 'entries.seq', 'held.entry_seq')
      .select(['held.id', 'held.source_date as sourceDate', 'entries.source'])
      .where('held.id', 'in', some)
      .execute(),
  );
  return new Map(rows.map(({ id, ...held }) => [id, held]));
}

/** Whether a record came from a partner's feed or through the write API. */
export function isFromPartner(held: Held | undefined): boolean {
  return /^(?:partner|key):/.test(held?.source ?? '');
}

/**
 * The records in a partner's feed that are only our own copies coming back. Taking one could replace a record with a
 * poorer copy of itself, which would go out again as news.
 */
export async function echoesAmong(
  db: Database,
  records: readonly MarkedRecord[],
  source: string,
): Promise<Set<MarkedRecord>> {
  const echoes = new Set<MarkedRecord>();
  const personIdOf = (record: MarkedRecord): string => fieldsOf(record).person_record_id;
  const rows = await selectIn(new Set(records.map(personIdOf)), (ids) =>
    db
      .selectFrom('feed_items')
      .selectAll()
      .where('person_id', 'in', ids)
      .where('served', '=', 1)
      .orderBy('seq')
      .execute(),
  );
  const lastServed = new Map(rows.map((row) => [`${row.kind} ${row.record_id}`, row]));
  for (const [kind, ofKind] of Map.groupBy(records, kindOf)) {
    const held = await heldRecords(db, kind, ofKind.map(idOf));
    for (const record of ofKind) {
      if (isEcho(record, held.get(idOf(record)), lastServed.get(`${kind} ${idOf(record)}`), source)) echoes.add(record);
    }
  }
  return echoes;
}

function isEcho(
  record: MarkedRecord,
  held: Held | undefined,
  served: FeedItemRow | undefined,
  source: string,
): boolean {
  const isClone = held && (isFromPartner(held) || held.source?.startsWith('import:'));
  if (held && !isClone) return true;
  const date = Date.parse(fieldsOf(record).source_date);
  if ('person' in record && isPlaceholder(record.person)) {
    // Its home may date a placeholder like the record that it replaces, so only ours count as echoes.
    return (
      served !== undefined &&
      (served.state === 'placeholder' || served.state === 'withheld' || date < served.source_date)
    );
  }
  // A partner may change its own copy without dating it anew, as when it takes the status off a note.
  if (held?.source === source) return date !== held.sourceDate && date === served?.source_date;
  // The notes that stand for our merges are served but not held.
  return date <= Math.max(held?.sourceDate ?? -Infinity, served?.source_date ?? -Infinity);
}
