import { type Note, type Person, toPfifTime } from '../../pfif/model.ts';
import { mayBeUnder18 } from '../../shared/age.ts';
import type { Case, CaseLink, CaseNote, CasePhoto, CaseRecord, Provenance } from '../../shared/case.ts';
import { NEVER } from '../../shared/time.ts';
import { EARLIEST_PLAUSIBLE } from './clock.ts';
import { type Group, isContradicted, isRestricted, timelineOf } from './groups.ts';
import { linkIdOf } from './ids.ts';
import type { LogView } from './log-view.ts';
import type { ShownNote } from './note-state.ts';
import type { PersonState } from './person-state.ts';
import { latestNewsOf, pooledPerson } from './pooling.ts';
import { decisionOf, inForce } from './powers.ts';
import type { TrustGraph } from './trust-graph.ts';
import type { Choice } from './versions.ts';

/** This node's `entry_date` of each person and note, by id. */
export interface EntryDates {
  persons: ReadonlyMap<string, number>;
  notes: ReadonlyMap<string, number>;
}

function provenanceOf(
  { version, trust: level, vouch }: Omit<Choice<'person' | 'note'>, 'conflict'>,
  trust: TrustGraph,
): Provenance {
  const { fact, body, standing } = version;
  return {
    trust: level,
    origin: body.origin,
    signature: {
      by: standing.signatory,
      at: fact.batch.signedAt,
      revoked: standing.revoked,
      batch: fact.batch.hash,
      source: body.source,
      vouch: vouch && decisionOf(vouch, trust),
    },
  };
}

function recordOf(state: PersonState, choice: Choice<'person'>, dates: EntryDates, trust: TrustGraph): CaseRecord {
  const { expiry_date: _stated, ...stored } = choice.version.record;
  const person: Person = stored;
  person.entry_date = toPfifTime(dates.persons.get(state.id) ?? 0);
  person.source_date = toPfifTime(state.sourceDate);
  if (state.expiresAt !== NEVER) person.expiry_date = toPfifTime(state.expiresAt);
  return {
    person,
    remarks: choice.version.body.remarks,
    provenance: provenanceOf(choice, trust),
    restrictions: state.restrictions.map((fact) => decisionOf(fact, trust)),
    conflict: choice.conflict,
  };
}

function noteOf(
  { id, choice, restricted, flag, deathPending }: ShownNote,
  dates: EntryDates,
  trust: TrustGraph,
): CaseNote {
  const { body, record } = choice.version;
  const note: Note = { ...record, entry_date: toPfifTime(dates.notes.get(id) ?? 0) };
  if (flag) delete note.status;
  return {
    note,
    remarks: body.remarks,
    provenance: provenanceOf(choice, trust),
    restricted,
    flag: flag && decisionOf(flag, trust),
    deathPending,
    conflict: choice.conflict,
  };
}

function photosOf(members: readonly PersonState[], notes: readonly ShownNote[], trust: TrustGraph): CasePhoto[] {
  return members
    .flatMap(({ facts }) => inForce(facts, 'photo', trust))
    .flatMap(({ id, hash, body }) =>
      body ? [{ hash: body.hash, entry: hash, personId: id, noteId: body.noteId }] : [],
    )
    .filter(({ noteId }) => !noteId || notes.some(({ id }) => id === noteId));
}

/** Links the shown members. Where a hidden one holds them together, its decision stands for the link that is missing. */
function linksOf(group: Group, ids: readonly string[], view: LogView): CaseLink[] {
  const { trust } = view.rules;
  const all = group.links
    .filter(({ verdict }) => verdict === 'same')
    .flatMap(({ low_id, high_id }): CaseLink[] => {
      const [fact] = inForce(view.factsOf(linkIdOf(low_id, high_id)), 'same', trust);
      return fact ? [{ ...decisionOf(fact, trust), ids: [low_id, high_id] }] : [];
    })
    .sort((a, b) => (a.ids.join() < b.ids.join() ? -1 : 1));
  if (ids.length === group.members.length) return all;
  const [lead = '', ...others] = ids;
  return others.flatMap((id): CaseLink[] => {
    const link = all.find((each) => each.ids.includes(id));
    return link ? [{ ...link, ids: [id, lead] }] : [];
  });
}

/** The staff's view of some members of a group, the leading one first. Undefined if none has content. */
export function assembleCase(
  group: Group,
  members: readonly PersonState[],
  dates: EntryDates,
  view: LogView,
  now: number,
): Case | undefined {
  const { trust } = view.rules;
  const records = members.flatMap((member) => (member.choice ? [recordOf(member, member.choice, dates, trust)] : []));
  const [lead, ...others] = records.map(({ person }) => person);
  if (!lead) return undefined;
  const ids = records.map(({ person }) => person.person_record_id);
  const timeline = timelineOf(group, members);
  const notes = timeline.map((note) => noteOf(note, dates, trust));
  return {
    id: lead.person_record_id,
    ids,
    person: pooledPerson(lead, others),
    records,
    notes,
    photos: photosOf(members, timeline, trust),
    links: linksOf(group, ids, view),
    ...latestNewsOf(notes.filter(({ flag }) => !flag).map(({ note }) => note)),
    authenticated: records.some(({ provenance }) => provenance.trust === 'signed' || provenance.trust === 'vouched'),
    restricted: isRestricted(group),
    contradicted: isContradicted(group),
    mayBeMinor: mayBeUnder18(
      members.flatMap(({ choice }) => choice?.version.record ?? []),
      Math.max(now, EARLIEST_PLAUSIBLE),
    ),
    whereaboutsWithheld: false,
  };
}
