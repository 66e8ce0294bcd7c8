import { addTo, compareText } from '../../shared/collections.ts';
import { type Database, selectIn } from '../store/store.ts';
import type { LinkRow } from '../store/tables.ts';
import { linkIdOf } from './ids.ts';
import type { LogView } from './log-view.ts';
import { byTimeline, isShown, type NoteState, type ShownNote } from './note-state.ts';
import type { PersonState } from './person-state.ts';

/** The records that staff decided are one person, hidden ones included. Most groups have one member. */
export interface Group {
  /** The highest id first. */
  members: PersonState[];
  notes: NoteState[];
  /** Every decision about a member. */
  links: LinkRow[];
}

/** The groups of these ids, each once. */
export async function loadGroups(view: LogView, ids: Iterable<string>): Promise<Group[]> {
  const linksById = await loadLinksAround(view.db, ids);
  const noteRows = await selectIn(linksById.keys(), (chunk) =>
    view.db.selectFrom('notes').select(['id', 'person_id']).where('person_id', 'in', chunk).execute(),
  );
  await view.load([...linksById.keys(), ...noteRows.map(({ id }) => id)]);
  const notesById = new Map<string, NoteState[]>();
  for (const row of noteRows) addTo(notesById, row.person_id, view.note(row.id));

  const groups: Group[] = [];
  const placed = new Set<string>();
  for (const start of linksById.keys()) {
    if (placed.has(start)) continue;
    const memberIds = new Set([start]);
    const links = new Set<LinkRow>();
    for (const id of memberIds) {
      placed.add(id);
      for (const link of linksById.get(id) ?? []) {
        links.add(link);
        if (link.verdict === 'same') memberIds.add(link.low_id).add(link.high_id);
      }
    }
    const sorted = [...memberIds].sort((a, b) => compareText(b, a));
    groups.push({
      members: sorted.map((id) => view.person(id)),
      notes: sorted.flatMap((id) => notesById.get(id) ?? []),
      links: [...links],
    });
  }
  return groups;
}

/** Follows `same` links outward. Every id reached is a key of the result. */
async function loadLinksAround(db: Database, ids: Iterable<string>): Promise<Map<string, LinkRow[]>> {
  const linksById = new Map<string, LinkRow[]>();
  for (const id of ids) linksById.set(id, []);
  if (!(await db.selectFrom('links').select('verdict').limit(1).executeTakeFirst())) return linksById;

  const links = new Map<string, LinkRow>();
  for (let frontier = [...linksById.keys()]; frontier.length > 0; ) {
    const found = await selectIn(frontier, (chunk) =>
      db
        .selectFrom('links')
        .selectAll()
        .where((link) => link.or([link('low_id', 'in', chunk), link('high_id', 'in', chunk)]))
        .execute(),
    );
    for (const link of found) links.set(linkIdOf(link.low_id, link.high_id), link);
    const reached = found.filter(({ verdict }) => verdict === 'same').flatMap((link) => [link.low_id, link.high_id]);
    frontier = [...new Set(reached)].filter((id) => !linksById.has(id));
    for (const id of frontier) linksById.set(id, []);
  }
  for (const link of links.values()) for (const id of [link.low_id, link.high_id]) linksById.get(id)?.push(link);
  return linksById;
}

/** Protection fails closed: a hidden member's restriction still covers the rest. */
export function isRestricted({ members }: Group): boolean {
  return members.some(({ restrictions }) => restrictions.length > 0);
}

export function isContradicted({ members, links }: Group): boolean {
  const isMember = (id: string): boolean => members.some((member) => member.id === id);
  return links.some(
    ({ verdict, low_id, high_id }) =>
      verdict === 'contradicted' || (verdict === 'different' && isMember(low_id) && isMember(high_id)),
  );
}

/** The notes about these members, oldest first. */
export function timelineOf({ notes }: Group, members: readonly PersonState[]): ShownNote[] {
  return notes
    .filter(isShown)
    .filter(({ personId }) => members.some(({ id }) => id === personId))
    .sort(byTimeline);
}
