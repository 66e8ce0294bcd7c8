import type { Case } from '../../shared/case.ts';
import type { PeopleFilter } from '../../shared/people-filter.ts';
import type { Audience } from '../../shared/roles.ts';
import { pagesBy } from '../store/paging.ts';
import { selectIn } from '../store/store.ts';
import { assembleCase, type EntryDates } from './assemble-case.ts';
import { viewFor } from './audience.ts';
import { type Group, loadGroups } from './groups.ts';
import { linkIdOf } from './ids.ts';
import type { LogView } from './log-view.ts';
import { listedPeople, passesAsSeen } from './people-query.ts';
import { isLive, type PersonState } from './person-state.ts';
import { decisionOf } from './powers.ts';
import type { Registry } from './registry.ts';

const PAGE_SIZE = 500;

export interface CaseOptions {
  /** For staff: a hidden record that is not yet erased gives a case of its own, with `records[0].hidden` set. */
  includeHidden?: boolean;
}

/** The one way out. Any id of a merged person gives the whole person; an id that the audience may not see gives nothing. */
export async function loadCases(
  registry: Registry,
  ids: Iterable<string>,
  audience: Audience,
  options: CaseOptions = {},
): Promise<Map<string, Case>> {
  // PostgreSQL refuses a NUL even in a query.
  const wanted = new Set([...ids].filter((id) => !id.includes('\0')));
  const view = await registry.view();
  const groups = await loadGroups(view, wanted);
  await view.load(groups.flatMap(({ links }) => links.map((link) => linkIdOf(link.low_id, link.high_id))));
  const dates = await entryDatesOf(view, groups);
  const restrictedIds = audience === 'staff' ? new Set<string>() : await restrictedLinksOf(view, groups);
  const showsHidden = options.includeHidden && (audience === 'staff' || audience === 'volunteer');
  const now = registry.clock.now();

  const found = new Map<string, Case>();
  for (const group of groups) {
    const live = group.members.filter((member) => isLive(member, now));
    const hidden = showsHidden ? group.members.filter((member) => wanted.has(member.id) && !live.includes(member)) : [];
    for (const members of [live, ...hidden.map((member) => [member])]) {
      const full = assembleCase(group, members, dates, view, now);
      if (full && members !== live) markHidden(full, members, view);
      const shown = full && viewFor(full, audience, restrictedIds);
      if (shown) for (const id of shown.ids) found.set(id, shown);
    }
  }
  return new Map([...wanted].flatMap((id) => (found.has(id) ? [[id, found.get(id) as Case]] : [])));
}

export async function loadCase(
  registry: Registry,
  id: string,
  audience: Audience,
  options?: CaseOptions,
): Promise<Case | undefined> {
  return (await loadCases(registry, [id], audience, options)).get(id);
}

/** Every live person that the audience may see, once each, a page at a time. */
export async function* streamCases(
  registry: Registry,
  audience: Audience,
  filter: PeopleFilter = {},
): AsyncGenerator<Case[]> {
  const isStaff = audience === 'staff';
  // The index holds the staff's view, so what differs by audience is judged on the case as it is shown.
  const indexed = isStaff ? filter : { ...filter, statuses: undefined, place: undefined };
  const pages = pagesBy('num', 0, (after) =>
    listedPeople(registry.store.read, { filter: indexed, audience, now: registry.clock.now() })
      .select(['num', 'id'])
      .where('num', '>', after)
      .orderBy('num')
      .limit(PAGE_SIZE)
      .execute(),
  );
  for await (const rows of pages) {
    const ids = rows.map(({ id }) => id);
    const cases = new Set((await loadCases(registry, ids, audience)).values());
    const page = [...cases].filter((each) => isStaff || passesAsSeen(each, filter));
    if (page.length > 0) yield page;
  }
}

function markHidden({ records: [record] }: Case, [state]: readonly PersonState[], view: LogView): void {
  if (!record || !state) return;
  const { removal } = state;
  record.hidden = removal
    ? {
        reason: removal.reason,
        since: removal.at,
        decision: removal.decision && decisionOf(removal.decision, view.rules.trust),
      }
    : { reason: 'expired', since: state.expiresAt };
}

async function entryDatesOf({ db }: LogView, groups: readonly Group[]): Promise<EntryDates> {
  const datesIn = async (
    table: 'persons' | 'notes',
    records: readonly { id: string }[],
  ): Promise<Map<string, number>> => {
    const rows = await selectIn(
      records.map(({ id }) => id),
      (ids) => db.selectFrom(table).select(['id', 'entry_date']).where('id', 'in', ids).execute(),
    );
    return new Map(rows.map((row) => [row.id, row.entry_date]));
  };
  return {
    persons: await datesIn(
      'persons',
      groups.flatMap(({ members }) => members),
    ),
    notes: await datesIn(
      'notes',
      groups.flatMap(({ notes }) => notes),
    ),
  };
}

async function restrictedLinksOf({ db }: LogView, groups: readonly Group[]): Promise<Set<string>> {
  const linked = groups
    .flatMap(({ notes }) => notes)
    .flatMap(({ choice }) => choice?.version.record.linked_person_record_id ?? []);
  const rows = await selectIn(linked, (ids) =>
    db.selectFrom('persons').select('id').where('id', 'in', ids).where('restricted', '=', 1).execute(),
  );
  return new Set(rows.map(({ id }) => id));
}
