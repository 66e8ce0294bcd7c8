import type { HistoryEvent } from '../../shared/history.ts';
import { isKnownKind } from './entry-kinds.ts';
import { bySigning, type Fact } from './facts.ts';
import { isRestricted, loadGroups } from './groups.ts';
import { linkIdOf } from './ids.ts';
import type { LogView } from './log-view.ts';
import { isLive } from './person-state.ts';
import { rightful, undoingsOf } from './powers.ts';
import type { Registry } from './registry.ts';

type Details = Pick<HistoryEvent, 'reason' | 'origin' | 'source' | 'person' | 'note' | 'remarks' | 'until'> & {
  entries?: string[];
};

/** Every entry about a person's records, notes and merges, oldest first, replaced versions included. */
export async function historyOf(
  registry: Registry,
  id: string,
  audience: 'staff' | 'volunteer',
): Promise<HistoryEvent[]> {
  const view = await registry.view();
  const [group] = await loadGroups(view, [id]);
  if (!group || (audience === 'volunteer' && isRestricted(group))) return [];
  const isStaff = audience === 'staff';
  // As in `loadCases`, a hidden record stands by itself and is no part of the live person.
  const live = group.members.filter((member) => isLive(member, registry.clock.now())).map((member) => member.id);
  const isShown = (personId = ''): boolean => isStaff || (live.includes(id) ? live : [id]).includes(personId);
  // A decision may name a restricted record outside the group, so volunteers get only the merges.
  const linkIds = group.links
    .filter(({ verdict, low_id, high_id }) => isStaff || (verdict === 'same' && isShown(low_id) && isShown(high_id)))
    .map((link) => linkIdOf(link.low_id, link.high_id));
  await view.load(linkIds);
  const notes = group.notes.filter(
    ({ personId, versions }) => isStaff || (isShown(personId) && !versions.some(({ body }) => body.restricted)),
  );
  const members = group.members.filter((member) => isShown(member.id));
  const ids = new Set([...[...members, ...notes].map((each) => each.id), ...linkIds]);
  return [...ids]
    .flatMap((each) => view.factsOf(each))
    .filter(({ kind }) => kind !== 'request' && (isStaff || kind !== 'restrict'))
    .sort(
      (a, b) =>
        a.batch.signedAt - b.batch.signedAt || (a.batch.hash === b.batch.hash ? a.seq - b.seq : bySigning(a, b)),
    )
    .map((fact) => eventOf(fact, view))
    .map((event) => (isStaff ? event : withoutLink(event)));
}

/** The linked record may be restricted. */
function withoutLink(event: HistoryEvent): HistoryEvent {
  return event.note ? { ...event, note: { ...event.note, linked_person_record_id: undefined } } : event;
}

function eventOf(fact: Fact, view: LogView): HistoryEvent {
  const { reason, origin, source, person, note, remarks, until, entries } = (fact.body ?? {}) as Details;
  return {
    entry: fact.hash,
    kind: fact.kind,
    ids: fact.id.split('\n'),
    at: fact.batch.signedAt,
    by: view.rules.trust.judge(fact.batch)?.signatory,
    effect: effectOf(fact, view),
    ...{ reason, origin, source, person, note, remarks, until },
    undoes: entries && view.factsOf(fact.id).find(({ hash }) => entries.includes(hash))?.kind,
  };
}

function effectOf(fact: Fact, view: LogView): HistoryEvent['effect'] {
  const { kind, id, hash } = fact;
  const { trust } = view.rules;
  const facts = view.factsOf(id);
  if (kind === 'person' || kind === 'note') {
    const { choice, versions } = view[kind](id);
    if (choice?.version.fact.hash === hash) return 'stands';
    return versions.some((each) => each.fact.hash === hash && !each.standing.revoked) ? 'replaced' : 'powerless';
  }
  if (!isKnownKind(kind) || rightful([fact], kind, trust).length === 0) return 'powerless';
  return undoingsOf(fact, facts, trust).length > 0 ? 'undone' : 'stands';
}
