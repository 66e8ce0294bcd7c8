import { hash } from 'node:crypto';
import type { MarkedRecord } from '../../pfif/model.ts';
import { chunksOf } from '../../shared/collections.ts';
import { type Database, MAX_IN_LIST, type Transaction } from '../store/store.ts';
import type { QuarantineRow } from '../store/tables.ts';
import type { Registry } from './registry.ts';

export const MAX_QUARANTINED = 10_000;
/** Of raw input, in characters or bytes; the rest is cut. A record is bounded already, and kept whole. */
export const MAX_QUARANTINED_INPUT = 65_536;
const MAX_LABEL_LENGTH = 1000;
const MAX_WORD_LENGTH = 30;
/** What stands beside a match that is only part of another id or name. */
const LONGER_ID = { after: /^[a-z0-9]/ };
const LONGER_NAME = {
  before: /(?:\p{L}|[\p{Lu}\p{Lo}][\p{Ll}\p{M}]*[ -])$/u,
  after: /^(?:[\p{L}\p{M}]|[ -][\p{Lu}\p{Lo}])/u,
};

/** A record that staff can accept, or input that could not be read: as text, or as bytes in base64. */
export type QuarantinedContent =
  | { type: 'record'; record: MarkedRecord; origin: 'import' | 'phone' }
  | { type: 'text'; text: string }
  | { type: 'bytes'; base64: string };

export interface Unusable {
  source: string;
  /** Where in the source: a line, a row, a bundle. */
  place: string;
  reason: string;
  content: QuarantinedContent;
}

export interface Quarantined extends Unusable {
  id: string;
  at: number;
}

const storable = (text: string): string => text.slice(0, MAX_LABEL_LENGTH).toWellFormed().replaceAll('\0', '');

function bounded(content: QuarantinedContent): QuarantinedContent {
  if (content.type === 'text') return { type: 'text', text: content.text.slice(0, MAX_QUARANTINED_INPUT) };
  if (content.type === 'record') return content;
  return { type: 'bytes', base64: content.base64.slice(0, Math.floor(MAX_QUARANTINED_INPUT / 3) * 4) };
}

/** The same input twice is kept once. When it is full, the source that sent the most loses its oldest. */
export async function quarantine(tx: Transaction, now: number, items: readonly Unusable[]): Promise<void> {
  if (items.length === 0) return;
  const rows = new Map<string, QuarantineRow>();
  for (const item of items) {
    const content = JSON.stringify(bounded(item.content));
    const [source, place, reason] = [storable(item.source), storable(item.place), storable(item.reason)];
    const id = hash('sha256', `${reason}\n${content}`).slice(0, 32);
    rows.set(id, { id, at: now, source, place, reason, content });
  }
  await tx.insertRows('quarantine', [...rows.values()], { key: ['id'], action: 'ignore' });

  for (let excess = (await countQuarantined(tx.db)) - MAX_QUARANTINED; excess > 0; ) {
    const { source } = await tx.db
      .selectFrom('quarantine')
      .select('source')
      .groupBy('source')
      .orderBy(({ fn }) => fn.countAll(), 'desc')
      .limit(1)
      .executeTakeFirstOrThrow();
    const oldest = tx.db.selectFrom('quarantine').select('id').where('source', '=', source).orderBy('at').limit(excess);
    excess -= Number(
      (await tx.db.deleteFrom('quarantine').where('id', 'in', oldest).executeTakeFirstOrThrow()).numDeletedRows,
    );
  }
}

export async function countQuarantined(db: Database): Promise<number> {
  const row = await db
    .selectFrom('quarantine')
    .select(({ fn }) => fn.countAll().as('count'))
    .executeTakeFirstOrThrow();
  return Number(row.count);
}

/** Newest first. */
export async function listQuarantine(
  db: Database,
  { ids, offset = 0, limit = 100 }: { ids?: readonly string[]; offset?: number; limit?: number } = {},
): Promise<Quarantined[]> {
  if (ids?.length === 0) return [];
  const page = db.selectFrom('quarantine').selectAll().orderBy('at', 'desc').orderBy('id');
  const rows = await (ids ? page.where('id', 'in', ids) : page.limit(limit).offset(offset)).execute();
  return rows.map((row) => ({ ...row, content: JSON.parse(row.content) as QuarantinedContent }));
}

export async function removeQuarantined(tx: Transaction, ids: readonly string[]): Promise<void> {
  for (const chunk of chunksOf(ids, MAX_IN_LIST))
    await tx.db.deleteFrom('quarantine').where('id', 'in', chunk).execute();
}

export function discardQuarantined(registry: Registry, ids: readonly string[]): Promise<void> {
  return registry.write(({ tx }) => removeQuarantined(tx, ids));
}

/** Removes what is about these ids. Unreadable input may have no id, so it also goes by these names. */
export async function purgeQuarantine(
  tx: Transaction,
  ids: ReadonlySet<string>,
  names: ReadonlySet<string>,
): Promise<void> {
  const doomed: string[] = [];
  for (let offset = 0; ; offset += 200) {
    const page = await listQuarantine(tx.db, { offset, limit: 200 });
    if (page.length === 0) break;
    for (const { id, place, reason, content } of page) {
      const text = `${place}\n${reason}\n${readableTextOf(content)}`;
      const isNamed = content.type !== 'record' && names.values().some((name) => mentions(text, name, LONGER_NAME));
      if (isNamed || ids.values().some((each) => mentions(text, each, LONGER_ID))) doomed.push(id);
    }
  }
  await removeQuarantined(tx, doomed);
}

function readableTextOf(content: QuarantinedContent): string {
  if (content.type === 'bytes') return Buffer.from(content.base64, 'base64').toString();
  if (content.type === 'text') return content.text;
  return Object.values('person' in content.record ? content.record.person : content.record.note).join('\n');
}

/** As a whole, so that erasing `x/1` or "Ana Gil" spares `x/12`, "Ana Gilabert" and "Ana Gil Ruiz". */
function mentions(text: string, trace: string, longer: { before?: RegExp; after: RegExp }): boolean {
  for (let at = text.indexOf(trace); at >= 0; at = text.indexOf(trace, at + 1)) {
    const end = at + trace.length;
    const before = text.slice(Math.max(0, at - MAX_WORD_LENGTH), at);
    if (!longer.before?.test(before) && !longer.after.test(text.slice(end, end + 2))) return true;
  }
  return false;
}
