import type { RecordKind } from '../../../pfif/model.ts';
import { tidyText } from '../../../pfif/values.ts';
import { chunksOf } from '../../../shared/collections.ts';
import { Failure } from '../../../shared/failure.ts';
import { HOUR, MINUTE, SECOND } from '../../../shared/time.ts';
import type { Node } from '../../node/node.ts';
import { recordAudit } from '../../registry/audit.ts';
import type { PartnerRefusalRow, PartnerRow } from '../../store/migrations/008-partners.ts';
import { type Database, MAX_IN_LIST, type Transaction } from '../../store/store.ts';
import { flagOf } from '../../store/tables.ts';

const FIRST_RETRY_MS = 30 * SECOND;
const LONGEST_RETRY_MS = HOUR;
const MAX_REASON_LENGTH = 500;
const FEED_START = '1970-01-01T00:00:00Z';
const FROM_THE_START = { person_date: FEED_START, person_skip: 0, note_date: FEED_START, note_skip: 0, pushed_seq: 0 };

export interface PartnerChoices {
  name: string;
  /** The address under which `feeds/person` and `api/write` lie. */
  url: string;
  /** The key that the partner gave us. */
  key?: string;
  follow?: boolean;
  push?: boolean;
  everyMinutes: number;
}

/** What the log calls the records that came from a partner's feeds. */
export function sourceOfPartner({ name }: Pick<PartnerRow, 'name'>): string {
  return `partner:${name}`;
}

/** Adding a name again changes that partner. Its cursors stay unless its address changes. */
export async function savePartner(
  node: Node,
  { name, key, follow, push, everyMinutes, ...choices }: PartnerChoices,
): Promise<PartnerRow> {
  if (!/^[\p{L}\p{N}][\p{L}\p{M}\p{N} ._-]{0,59}$/u.test(name)) {
    throw new Failure('usage', "A partner's name is up to 60 letters, digits, spaces and . _ -");
  }
  if (!follow && !push)
    throw new Failure('usage', 'Say --follow to read its feeds, --push to send it our records, or both.');
  const url = baseUrlOf(choices.url);
  const row = await node.store.write(async (tx) => {
    const old = await tx.db
      .selectFrom('partners')
      .selectAll()
      .where('name', '=', name)
      .where('url', '=', url)
      .executeTakeFirst();
    const api_key = key ?? old?.api_key ?? null;
    if (push && !api_key) throw new Failure('usage', 'Pushing needs the --key that the partner gave you.');
    const settings = {
      name,
      url,
      api_key,
      follows: flagOf(follow),
      pushes: flagOf(push),
      interval_ms: everyMinutes * MINUTE,
    };
    const saved = {
      ...FROM_THE_START,
      succeeded_at: null,
      ...old,
      ...settings,
      tried_at: null,
      failures: 0,
      last_error: null,
    };
    await tx.insertRows('partners', [saved], { key: ['name'], action: 'update' });
    return saved;
  });
  await recordAudit(node.registry, { action: 'partner-saved', subject: name, detail: url });
  return row;
}

function baseUrlOf(text: string): string {
  const url = URL.parse(text);
  if (!url || !/^https?:$/.test(url.protocol) || url.search || url.username || url.password) {
    throw new Failure('usage', "Give the partner's http or https address, with no query or password in it.");
  }
  return `${url.origin}${url.pathname.replace(/\/(?:feeds\/(?:person|note)|api\/write)?\/?$/, '')}/`;
}

export function listPartners(db: Database): Promise<PartnerRow[]> {
  return db.selectFrom('partners').selectAll().orderBy('name').execute();
}

export async function findPartner(db: Database, name: string): Promise<PartnerRow> {
  const partner = await db.selectFrom('partners').selectAll().where('name', '=', name).executeTakeFirst();
  if (!partner)
    throw new Failure('not-found', `No partner is called "${name}". "people-finder server partner list" shows them.`);
  return partner;
}

/** The records that came from it stay. */
export async function removePartner(node: Node, name: string): Promise<void> {
  await findPartner(node.store.read, name);
  await node.store.write(async ({ db }) => {
    await db.deleteFrom('partners').where('name', '=', name).execute();
    await db.deleteFrom('partner_refusals').where('partner', '=', name).execute();
  });
  await recordAudit(node.registry, { action: 'partner-removed', subject: name });
}

/** Changes nothing if the partner has meanwhile been removed or given another address. */
export async function updatePartner(
  { db }: Transaction,
  { name, url }: PartnerRow,
  changes: Partial<PartnerRow>,
): Promise<void> {
  await db.updateTable('partners').set(changes).where('name', '=', name).where('url', '=', url).execute();
}

/** The next exchange reads and sends everything again. */
export function rewindPartner({ store }: Node, partner: PartnerRow): Promise<void> {
  return store.write((tx) => updatePartner(tx, partner, FROM_THE_START));
}

/** After a failure the wait starts short and doubles. A last try that lies ahead means the clock was set back. */
export function nextTryOf({ tried_at, failures, interval_ms }: PartnerRow, now: number): number {
  if (tried_at === null || tried_at > now) return now;
  return tried_at + (failures === 0 ? interval_ms : Math.min(FIRST_RETRY_MS * 2 ** (failures - 1), LONGEST_RETRY_MS));
}

export interface Verdict {
  kind: RecordKind;
  id: string;
  /** Absent where the record was taken. */
  refusal?: string;
}

/** Keeps the latest refusal of each record, until that record is taken. */
export async function noteVerdicts(
  tx: Transaction,
  partner: string,
  direction: PartnerRefusalRow['direction'],
  verdicts: readonly Verdict[],
  at: number,
): Promise<void> {
  for (const [kind, ofKind] of Map.groupBy(verdicts, (verdict) => verdict.kind)) {
    const latest = new Map(ofKind.map(({ id, refusal }) => [tidyText(id), refusal]));
    for (const ids of chunksOf([...latest.keys()], MAX_IN_LIST)) {
      await tx.db
        .deleteFrom('partner_refusals')
        .where('partner', '=', partner)
        .where('direction', '=', direction)
        .where('kind', '=', kind)
        .where('record_id', 'in', ids)
        .execute();
    }
    const rows = [...latest].flatMap(([record_id, refusal]) =>
      refusal === undefined
        ? []
        : [{ partner, direction, kind, record_id, reason: tidyText(refusal.slice(0, MAX_REASON_LENGTH)), at }],
    );
    await tx.insertRows('partner_refusals', rows);
  }
}

export function listRefusals(db: Database, partner: string): Promise<PartnerRefusalRow[]> {
  return db
    .selectFrom('partner_refusals')
    .selectAll()
    .where('partner', '=', partner)
    .orderBy('at')
    .orderBy('record_id')
    .execute();
}
