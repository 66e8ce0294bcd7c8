import { stringify } from 'csv-stringify/sync';
import { sql } from 'kysely';
import type { AuditEvent, AuditFilter } from '../../shared/api/audit.ts';
import { loadCases } from '../registry/cases.ts';
import type { Registry } from '../registry/registry.ts';
import { logEvents } from './log-events.ts';
import { boundOf, positionOf } from './position.ts';
import { TOPICS } from './topics.ts';

export const AUDIT_PAGE = 50;
const ROWS_AT_ONCE = 200;

async function* localEvents({ store }: Registry, { topic, actor, before }: AuditFilter): AsyncGenerator<AuditEvent> {
  const actions = topic && TOPICS[topic].actions;
  if (actions?.length === 0) return;
  let rows = store.read.selectFrom('audit').selectAll();
  if (actions) rows = rows.where('action', 'in', actions);
  if (actor) rows = rows.where('actor', '=', actor);
  for (let bound = boundOf('local', before); ; ) {
    const page = await rows
      .where(sql<boolean>`(at, seq) < (${bound.at}, ${bound.seq})`)
      .orderBy('at', 'desc')
      .orderBy('seq', 'desc')
      .limit(ROWS_AT_ONCE)
      .execute();
    const last = page.at(-1);
    if (!last) return;
    bound = last;
    for (const { at, seq, actor_name, action, subject, detail } of page) {
      const position = positionOf('local', at, seq);
      yield {
        position,
        at,
        from: 'local',
        actor: actor_name,
        action,
        count: 1,
        subject: subject ? { id: subject } : undefined,
        detail: detail ?? undefined,
      };
    }
  }
}

/** The log and this node's own notes as one story, newest first. */
async function* auditTrail(registry: Registry, filter: AuditFilter): AsyncGenerator<AuditEvent> {
  const local = localEvents(registry, filter);
  let waiting = await local.next();
  for await (const event of logEvents(registry, filter)) {
    for (; !waiting.done && waiting.value.position > event.position; waiting = await local.next()) yield waiting.value;
    yield event;
  }
  if (!waiting.done) yield waiting.value;
  yield* local;
}

export async function auditPage(
  registry: Registry,
  filter: AuditFilter,
): Promise<{ events: AuditEvent[]; next?: string }> {
  const events: AuditEvent[] = [];
  for await (const event of auditTrail(registry, filter)) {
    const last = events.at(-1)?.position;
    // The events of one batch share a position, so they must share a page.
    if (events.length >= AUDIT_PAGE && event.position !== last) return { events, next: last };
    events.push(event.subject ? { ...event, subject: await named(registry, event.subject.id) } : event);
  }
  return { events };
}

/** Names are looked up when shown and never stored, so an erased person's goes from the audit too. */
async function named(registry: Registry, id: string): Promise<NonNullable<AuditEvent['subject']>> {
  const note = await registry.store.read
    .selectFrom('notes')
    .select('person_id')
    .where('id', '=', id)
    .executeTakeFirst();
  const ids = note ? [note.person_id] : id.split('\n');
  const cases = await loadCases(registry, ids, 'staff', { includeHidden: true });
  const persons = [...cases].flatMap(([personId, { records }]) =>
    records.map(({ person }) => person).filter((person) => person.person_record_id === personId),
  );
  if (persons[0])
    return { id, name: persons.map((person) => person.full_name).join(' · '), personId: persons[0].person_record_id };
  return { id, name: (await registry.trust()).signatory(id)?.name };
}

/** Records appear by id alone, and reasons given about them are left out, since the file escapes erasure. */
export async function* auditCsv(registry: Registry, filter: AuditFilter): AsyncGenerator<string> {
  const line = (cells: unknown[]): string =>
    stringify([cells], { escape_formulas: true, record_delimiter: 'windows', quoted_match: /\n/ });
  yield `\uFEFF${line(['time', 'actor', 'centre', 'action', 'count', 'subject', 'detail', 'source', 'distrusted'])}`;
  for await (const { at, actor, centre, action, count, subject, detail, from, distrusted } of auditTrail(
    registry,
    filter,
  )) {
    yield line([
      new Date(at).toISOString(),
      actor,
      centre,
      action,
      count,
      subject?.id,
      from === 'local' ? detail : '',
      from,
      distrusted ? 'yes' : '',
    ]);
  }
}
