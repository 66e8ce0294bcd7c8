import { sql } from 'kysely';
import type { AuditEvent, AuditFilter } from '../../shared/api/audit.ts';
import { isStaffRole } from '../../shared/roles.ts';
import { MAX_BATCH_ENTRIES } from '../registry/batch.ts';
import { readBody } from '../registry/entry-kinds.ts';
import { IS_DECISION } from '../registry/facts.ts';
import type { Registry } from '../registry/registry.ts';
import type { TrustGraph } from '../registry/trust-graph.ts';
import type { Database } from '../store/store.ts';
import type { BatchRow } from '../store/tables.ts';
import { boundOf, positionOf } from './position.ts';
import { TOPICS } from './topics.ts';

const BATCHES_AT_ONCE = 200;

type Batch = Pick<BatchRow, 'seq' | 'hash' | 'signer' | 'signed_at'>;

interface Body {
  reason?: string;
  by?: string;
  entries?: string[];
}

/** What the signed log tells, newest first: one event for each kind of entry in a batch. */
export async function* logEvents(
  registry: Registry,
  { topic, actor, before }: AuditFilter,
): AsyncGenerator<AuditEvent> {
  const kinds: readonly string[] | undefined = topic && TOPICS[topic].kinds;
  if (kinds?.length === 0) return;
  const db = registry.store.read;
  const trust = await registry.trust();
  const ownCentre = trust.signatory(registry.centre.fingerprint)?.name;
  const decisions = db.selectFrom('entries').select('batch_seq').where(IS_DECISION);
  let batches = db
    .selectFrom('batches')
    .select(['seq', 'hash', 'signer', 'signed_at'])
    .where('standing', '!=', 'unknown');
  // Most batches hold records, so for those it is quicker to skip the others afterwards.
  if (kinds && !kinds.includes('person'))
    batches = batches.where('seq', 'in', decisions.where('kind', 'in', [...kinds, 'undo']));
  if (actor) {
    const askedFor = decisions
      .where('kind', 'in', ['certificate', 'revocation'])
      .where('body', 'like', `%"by":"${actor}"%`);
    batches = batches.where((row) => row.or([row('signer', '=', actor), row('seq', 'in', askedFor)]));
  }

  for (let bound = boundOf('log', before); ; ) {
    const page = await batches
      .where(sql<boolean>`(signed_at, seq) < (${bound.at}, ${bound.seq})`)
      .orderBy('signed_at', 'desc')
      .orderBy('seq', 'desc')
      .limit(BATCHES_AT_ONCE)
      .execute();
    const last = page.at(-1);
    if (!last) return;
    bound = { at: last.signed_at, seq: last.seq };
    for (const batch of page) {
      yield* (await eventsOf(db, trust, ownCentre, batch)).filter(
        ({ action }) => kinds?.includes(action.replace(/^(undo|received)-/, '')) ?? true,
      );
    }
  }
}

async function eventsOf(
  db: Database,
  trust: TrustGraph,
  ownCentre: string | undefined,
  { seq, hash, signer, signed_at: at }: Batch,
): Promise<AuditEvent[]> {
  const standing = trust.judge({ hash, signer, signedAt: at });
  if (!standing) return [];
  const groups = db
    .selectFrom('entries')
    .select(({ fn }) => [fn.min('seq').as('first'), fn.countAll().as('count')])
    .where((entry) => entry.between('seq', seq * MAX_BATCH_ENTRIES, (seq + 1) * MAX_BATCH_ENTRIES - 1))
    .groupBy('kind');
  const firsts = await db
    .selectFrom(groups.as('groups'))
    .innerJoin('entries', 'entries.seq', 'groups.first')
    .select(['kind', 'id', 'body', 'source', 'count'])
    .orderBy('first', 'desc')
    .execute();

  const events: AuditEvent[] = [];
  for (const { kind, id, body, source, count } of firsts) {
    const { reason, by, entries } = (readBody(kind, body ?? '') ?? {}) as Body;
    // Only an authority is believed about who asked it to act.
    const asker = by && !isStaffRole(standing.signatory.role) ? trust.signatory(by) : undefined;
    const { name, centre } = asker ?? standing.signatory;
    events.push({
      position: positionOf('log', at, seq),
      at,
      from: 'log',
      actor: name,
      centre: centre === name || centre === ownCentre ? undefined : centre,
      action: entries ? await undoingOf(db, id, entries) : source === null ? kind : `received-${kind}`,
      count: Number(count),
      subject: { id },
      detail: reason || source || undefined,
      distrusted: standing.revoked || undefined,
    });
  }
  return events;
}

async function undoingOf(db: Database, id: string, [hash = '']: readonly string[]): Promise<string> {
  const undone = await db
    .selectFrom('entries')
    .select('kind')
    .where('id', '=', id)
    .where('hash', '=', hash)
    .executeTakeFirst();
  return undone ? `undo-${undone.kind}` : 'undo';
}
