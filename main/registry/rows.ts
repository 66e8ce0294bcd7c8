import { birthRangeOf } from '../../shared/age.ts';
import type { HiddenReason } from '../../shared/case.ts';
import { coordinatesText, latestCoordinatesOf } from '../../shared/places.ts';
import { SECOND } from '../../shared/time.ts';
import { foldName } from '../matching/names/fold.ts';
import { flagOf, type NoteRow, type PersonRow } from '../store/tables.ts';
import { type Group, isContradicted, isRestricted, timelineOf } from './groups.ts';
import { isShown, type NoteState } from './note-state.ts';
import { isLive, type PersonState } from './person-state.ts';
import { homeOf, latestNewsOf, pooledPerson } from './pooling.ts';

/** The columns that follow from the log and the date. The rest are this node's own bookkeeping. */
export type PersonColumns = Omit<PersonRow, 'num' | 'entry_date' | 'hidden_since' | 'erased' | 'changed'>;
export type NoteColumns = Omit<NoteRow, 'num' | 'entry_date' | 'hidden_since' | 'erased'>;

type Pooled = Pick<
  PersonRow,
  'sex' | 'born_from' | 'born_to' | 'home' | 'town' | 'coordinates' | 'status' | 'location'
>;

/** Many people share a town or a shelter, so one pass folds each place once. */
export function placeFolder(): (place: string) => string {
  const folded = new Map<string, string>();
  return (place) => {
    if (!folded.has(place)) folded.set(place, foldName(place));
    return folded.get(place) as string;
  };
}

function pool(group: Group, members: readonly PersonState[], fold: (place: string) => string): Pooled {
  const [lead, ...others] = members.flatMap(({ choice }) => choice?.version.record ?? []);
  const person = lead && pooledPerson(lead, others);
  const born = lead && (birthRangeOf(lead) ?? others.map(birthRangeOf).find(Boolean));
  // Volunteers filter and map by these columns, so a restricted note counts only where they cannot see the person at all.
  const notes = timelineOf(group, members).flatMap(({ flag, restricted, choice: { version } }) =>
    flag || (restricted && !isRestricted(group)) ? [] : version.record,
  );
  const news = latestNewsOf(notes);
  const coordinates = latestCoordinatesOf(notes);
  return {
    sex: person?.sex ?? null,
    born_from: born?.from ?? null,
    born_to: born?.to ?? null,
    home: person ? fold(homeOf(person)) : '',
    town: person?.home_city ? `${person.home_city}\n${person.home_country ?? ''}` : '',
    coordinates: coordinates ? coordinatesText(coordinates) : null,
    status: news.status ?? null,
    location: news.lastKnownLocation ? fold(news.lastKnownLocation) : '',
  };
}

/** The rows of a group. `previous` remembers why a record is gone once its content is. */
export function personColumnsOf(
  group: Group,
  previous: ReadonlyMap<string, PersonRow>,
  now: number,
  foldPlace: (place: string) => string,
): PersonColumns[] {
  const live = group.members.filter((member) => isLive(member, now));
  const shared = pool(group, live, foldPlace);
  const restricted = flagOf(isRestricted(group));
  const contradicted = flagOf(isContradicted(group));
  return group.members.map((member) => {
    const isListed = live.includes(member);
    const pooled = isListed ? shared : pool(group, [member], foldPlace);
    const { choice } = member;
    const before = previous.get(member.id);
    const person = choice?.version.record;
    const expiresAt = choice ? member.expiresAt : Math.max(member.extendedTo, before?.expires_at ?? 0);
    const reason = isListed ? null : hiddenReasonOf(member, expiresAt, before, now);
    return {
      id: member.id,
      merged_into: isListed && member !== live[0] ? (live[0]?.id ?? null) : null,
      entry_seq: choice?.version.fact.seq ?? null,
      full_name: person?.full_name ?? '',
      sort_name: person
        ? foldName(person.family_name ? `${person.family_name} ${person.given_name ?? ''}` : person.full_name)
        : '',
      sex: pooled.sex,
      born_from: pooled.born_from,
      born_to: pooled.born_to,
      home: pooled.home,
      town: pooled.town,
      coordinates: pooled.coordinates,
      status: pooled.status,
      location: pooled.location,
      trust: choice?.trust ?? before?.trust ?? 'unauthenticated',
      origin: choice?.version.body.origin ?? before?.origin ?? 'phone',
      restricted,
      conflict: flagOf(isListed && choice?.conflict),
      contradicted: isListed ? contradicted : 0,
      source_date: sourceDateOf(member, reason, before),
      expires_at: expiresAt,
      live_until: choice && !member.removal ? expiresAt : 0,
      hidden_reason: reason,
    };
  });
}

function hiddenReasonOf(
  member: PersonState,
  expiresAt: number,
  before: PersonRow | undefined,
  now: number,
): HiddenReason {
  if (member.removal) return member.removal.reason;
  if (member.choice) return 'expired';
  if (before?.erased && before.hidden_reason === 'withdrawn') return 'withdrawn';
  return before?.erased && expiresAt <= now ? 'expired' : 'absent';
}

/** A placeholder must be dated after the record that it replaces. */
function sourceDateOf(
  { choice, removal, sourceDate, expiresAt }: PersonState,
  reason: HiddenReason | null,
  before: PersonRow | undefined,
): number {
  if (!choice) return before?.source_date ?? wholeSeconds(removal?.at ?? 0);
  if (reason === 'expired') return Math.max(sourceDate, wholeSeconds(expiresAt));
  if (!removal || (reason === 'deleted' && !removal.decision)) return sourceDate;
  return Math.max(sourceDate + SECOND, wholeSeconds(removal.at));
}

export function wholeSeconds(time: number): number {
  return time - (time % SECOND);
}

export function noteColumnsOf(state: NoteState, personId: string): NoteColumns {
  const shown = isShown(state) ? state.choice : undefined;
  const note = shown?.version.record;
  const counted = state.flag ? undefined : note;
  return {
    id: state.id,
    person_id: personId,
    entry_seq: shown?.version.fact.seq ?? null,
    linked_id: counted?.linked_person_record_id ?? null,
    status: counted?.status ?? null,
    location: counted?.last_known_location ?? null,
    flagged: flagOf(state.flag),
    death_pending: flagOf(shown && state.deathPending),
    conflict: flagOf(shown?.conflict),
    source_date: note ? Date.parse(note.source_date) : 0,
  };
}

export function differs<Columns extends object>(columns: Columns, row: Columns | undefined): boolean {
  return !row || (Object.keys(columns) as (keyof Columns)[]).some((key) => columns[key] !== row[key]);
}
