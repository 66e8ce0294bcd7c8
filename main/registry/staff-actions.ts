import { Failure } from '../../shared/failure.ts';
import type { Signer } from '../trust/keys.ts';
import { type Actor, act, defaultExpiry, notFound } from './acting.ts';
import type { Body, Draft } from './entry-kinds.ts';
import { isOwner } from './ids.ts';
import type { PersonState } from './person-state.ts';
import { inForce } from './powers.ts';
import type { Registry } from './registry.ts';
import type { TrustGraph } from './trust-graph.ts';
import type { Choice, Version } from './versions.ts';

const trustOf = (actor: Actor): TrustGraph => actor.ledger.view.rules.trust;

function requireReason(reason: string): void {
  if (!reason.trim()) throw new Failure('invalid-input', 'A reason is needed.');
}

/** A person's id or a note's. */
async function versionedRecord(
  actor: Actor,
  id: string,
): Promise<{ choice: Choice<'person' | 'note'>; versions: Version[] }> {
  await actor.ledger.view.load([id]);
  const isPerson = actor.ledger.view.person(id).choice !== undefined;
  const { choice, versions } = isPerson ? (await actor.person(id)).state : await actor.note(id);
  if (!choice) throw notFound(id);
  return { choice, versions };
}

/** Staff confirmed the record face to face. `version` (an entry's hash) picks one of several differing copies. */
export function vouch(
  registry: Registry,
  signer: Signer,
  id: string,
  { version, reason }: { version?: string; reason?: string } = {},
): Promise<void> {
  return act(registry, signer, async (actor) => {
    actor.require('caseworker');
    const { choice, versions } = await versionedRecord(actor, id);
    const standing = choice.version.fact.hash;
    const chosen = version ?? standing;
    if (choice.trust === 'signed') throw new Failure('already-signed', `${id} is already signed by its author.`);
    if (!versions.some(({ fact }) => fact.hash === chosen)) throw notFound(`${id} in the version ${chosen}`);
    if (choice.vouch && chosen === standing) return;
    const replaced = inForce(actor.ledger.view.factsOf(id), 'vouch', trustOf(actor));
    await actor.sign(...actor.undoing(replaced), { kind: 'vouch', id, body: { version: chosen, reason } });
  });
}

/** Makes a person or note unauthenticated again. Whoever vouched may, and so may a coordinator. */
export function withdrawVouch(registry: Registry, signer: Signer, id: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    actor.require('caseworker');
    const { view } = actor.ledger;
    await view.load([id]);
    const vouches = inForce(view.factsOf(id), 'vouch', view.rules.trust);
    if (vouches.length === 0) throw new Failure('not-found', `No one has vouched for ${id}.`);
    await actor.undo(vouches);
  });
}

/** Someone has looked at the differing copies of a person or note, and the one that stands is to stay. */
export function settleConflict(registry: Registry, signer: Signer, id: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    const { versions } = await versionedRecord(actor, id);
    await actor.sign({ kind: 'settle', id, body: { versions: versions.map(({ fact }) => fact.hash) } });
  });
}

export interface Extension {
  extended: string[];
  /** Clones, whose home registry sets their expiry. */
  skipped: string[];
}

/** Keeps these records, and those merged with them, until `until`: by default, one retention period from now. */
export function extend(
  registry: Registry,
  signer: Signer,
  ids: string | readonly string[],
  until?: number,
): Promise<Extension> {
  return act(registry, signer, async (actor) => {
    const body = { until: until ?? (await defaultExpiry(actor.ledger)) };
    const isVolunteer = actor.standing.signatory.role === 'volunteer';
    const records = new Set<PersonState>();
    for (const id of [ids].flat()) {
      const { state, group } = await actor.person(id, { evenHidden: true });
      for (const member of isVolunteer ? [state] : group.members)
        if (member === state || !member.removal) records.add(member);
    }
    const idsOf = (keptElsewhere: boolean): string[] =>
      [...records].filter((each) => each.keptElsewhere === keptElsewhere).map(({ id }) => id);
    await actor.signEach(idsOf(false).map((id): Draft[] => [{ kind: 'extend', id, body }]));
    return { extended: idsOf(false), skipped: idsOf(true) };
  });
}

/** Restricts every record of the person, so that each stays protected if they are ever unmerged. */
export function restrict(registry: Registry, signer: Signer, id: string, reason?: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    const { group } = await actor.person(id);
    const open = group.members.filter(({ restrictions }) => restrictions.length === 0);
    await actor.signEach(open.map((member): Draft[] => [{ kind: 'restrict', id: member.id, body: { reason } }]));
  });
}

/** Lifts the restrictions of every record merged with this one too. */
export function liftRestriction(registry: Registry, signer: Signer, id: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    actor.require('coordinator');
    await actor.undo((await actor.person(id)).group.members.flatMap(({ restrictions }) => restrictions));
  });
}

/** Takes down this one record. Others that are merged with it stay. */
export function takeDown(registry: Registry, signer: Signer, id: string, reason: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    actor.require('coordinator');
    requireReason(reason);
    const { state } = await actor.person(id, { evenHidden: true });
    if (state.removal?.reason !== 'taken-down') await actor.sign({ kind: 'takedown', id, body: { reason } });
  });
}

/** Brings back a record that was taken down, deleted or has expired, or a note that its author deleted. */
export function restore(registry: Registry, signer: Signer, id: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    await actor.ledger.view.load([id]);
    const retractions = inForce(actor.ledger.view.factsOf(id), 'retract', trustOf(actor));
    if (retractions.length > 0) {
      // Its author may restore a note whose content is erased here; to others it must be a note that they can see.
      if (!isOwner(actor.signer.fingerprint, id)) await actor.note(id);
      return actor.undo(retractions);
    }

    const { state } = await actor.person(id, { evenHidden: true });
    const removals = (['takedown', 'delete'] as const).flatMap((kind) => inForce(state.facts, kind, trustOf(actor)));
    const hasExpired = state.expiresAt <= actor.ledger.clock.now();
    if (removals.length === 0 && state.removal?.reason === 'deleted')
      throw cannotRestore('its home registry deleted it');
    if (removals.length === 0 && state.removal) throw cannotRestore(`its source was ${state.removal.reason}`);
    if (hasExpired && state.keptElsewhere) throw cannotRestore('its home registry sets its expiry');
    const extension: Draft[] = hasExpired
      ? [{ kind: 'extend', id, body: { until: await defaultExpiry(actor.ledger) } }]
      : [];
    await actor.sign(...actor.undoing(removals), ...extension);
  });
}

function cannotRestore(cause: string): Failure {
  return new Failure('cannot-restore', `This record cannot be restored here: ${cause}.`);
}

export function flagNote(registry: Registry, signer: Signer, id: string, reason: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    requireReason(reason);
    await actor.note(id);
    await actor.sign({ kind: 'flag', id, body: { reason } });
  });
}

export function unflagNote(registry: Registry, signer: Signer, id: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    actor.require('coordinator');
    await actor.undo(inForce((await actor.note(id)).facts, 'flag', trustOf(actor)));
  });
}

/** Lets outsiders see a death report. A later edit of the note is held again. */
export function releaseDeath(registry: Registry, signer: Signer, noteId: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    const { record } = (await actor.note(noteId)).choice.version;
    if (record.status !== 'believed_dead') throw new Failure('invalid-input', `The note ${noteId} reports no death.`);
    await actor.sign({ kind: 'release', id: noteId, body: { sourceDate: record.source_date } });
  });
}

/** Passes a member of the public's request to the coordinators of every centre. */
export function fileRequest(
  registry: Registry,
  signer: Signer,
  personId: string,
  request: Body<'request'>,
): Promise<void> {
  return act(registry, signer, async (actor) => {
    await actor.person(personId);
    await actor.sign({ kind: 'request', id: personId, body: request });
  });
}

/** `entry` is the request's hash. */
export function closeRequest(registry: Registry, signer: Signer, personId: string, entry: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    actor.require('coordinator');
    const { state } = await actor.person(personId, { evenHidden: true });
    await actor.undo(inForce(state.facts, 'request', trustOf(actor)).filter(({ hash }) => hash === entry));
  });
}
