import { compareText } from '../../shared/collections.ts';
import { EARLIEST_PLAUSIBLE } from './clock.ts';
import { type Fact, factsOfKind } from './facts.ts';
import { inForce } from './powers.ts';
import type { Rules } from './rules.ts';
import { type Choice, chooseVersion, type Version, versionsOf } from './versions.ts';

/** What the log says of one note. */
export interface NoteState {
  id: string;
  facts: readonly Fact[];
  versions: Version<'note'>[];
  choice: Choice<'note'> | undefined;
  /** Undefined only where every version has lost its content. */
  personId: string | undefined;
  removal: 'retracted' | 'withdrawn' | 'blocked' | undefined;
  /** Why it is for caseworkers only. A mark on any copy that counts is enough. */
  restricted: string | undefined;
  flag: Fact | undefined;
  deathPending: boolean;
  /** Its place on the timeline. */
  time: number;
}

export type ShownNote = NoteState & { choice: Choice<'note'> };

export function resolveNote(id: string, facts: readonly Fact[], rules: Rules): NoteState {
  const versions = versionsOf(facts, 'note', rules);
  const choice = chooseVersion(versions, facts, rules);
  const note = choice?.version.record;
  const [flag] = inForce(facts, 'flag', rules.trust);
  const isReleased = (): boolean =>
    inForce(facts, 'release', rules.trust).some(({ body }) => body?.sourceDate === note?.source_date);
  return {
    id,
    facts,
    versions,
    choice,
    personId: (note ?? factsOfKind(facts, 'note').find(({ body }) => body)?.body?.note)?.person_record_id,
    removal: inForce(facts, 'retract', rules.trust).length > 0 ? 'retracted' : choice?.version.setAside,
    restricted:
      choice?.version.body.restricted ??
      versions
        .filter(({ body, setAside }) => body.restricted && !setAside)
        .map(({ body }) => body.restricted)
        .sort()[0],
    flag,
    deathPending: note?.status === 'believed_dead' && !flag && !isReleased(),
    time: choice ? timeOf(choice.version) : 0,
  };
}

/** A phone whose clock runs ahead must not pin a status: its note cannot be later than its arrival. */
function timeOf({ record, body, fact }: Version<'note'>): number {
  const stated = Date.parse(record.source_date);
  const { signedAt } = fact.batch;
  return body.origin === 'phone' && signedAt >= EARLIEST_PLAUSIBLE ? Math.min(stated, signedAt) : stated;
}

export function isShown(note: NoteState): note is ShownNote {
  return note.choice !== undefined && !note.removal;
}

/** Oldest first. Entry hashes are salted, so the id breaks the last tie: two nodes that import one file then agree. */
export function byTimeline(a: ShownNote, b: ShownNote): number {
  const [one, other] = [a.choice.version, b.choice.version];
  return (
    a.time - b.time ||
    compareText(one.record.source_date, other.record.source_date) ||
    one.fact.batch.signedAt - other.fact.batch.signedAt ||
    compareText(a.id, b.id)
  );
}
