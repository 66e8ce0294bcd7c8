import { Failure } from '../../shared/failure.ts';
import { hasRole, type KeyRole } from '../../shared/roles.ts';
import { DAY } from '../../shared/time.ts';
import type { Signer } from '../trust/keys.ts';
import { type Draft, faultOfDraft, KIND_RULES, type Kind } from './entry-kinds.ts';
import type { Fact } from './facts.ts';
import { type Group, isRestricted, loadGroups } from './groups.ts';
import type { Ledger } from './ledger.ts';
import type { NoteState } from './note-state.ts';
import { isLive, type PersonState } from './person-state.ts';
import { holdsRight } from './powers.ts';
import type { Registry } from './registry.ts';
import { wholeSeconds } from './rows.ts';
import { retentionDaysSetting } from './settings.ts';
import { retentionStart } from './steady-clock.ts';
import type { Standing } from './trust-graph.ts';

export const MAX_REASON_LENGTH = 4000;

export function notFound(id: string): Failure {
  return new Failure('not-found', `There is no record ${id}.`);
}

/** When a record that is entered now expires. */
export async function defaultExpiry({ tx, clock }: Ledger): Promise<number> {
  return wholeSeconds(await retentionStart(tx.db, clock)) + (await retentionDaysSetting.read(tx.db)) * DAY;
}

/** One signer inside one transaction. It refuses, with the reason, what every other node would ignore. */
export class Actor {
  readonly ledger: Ledger;
  readonly signer: Signer;
  readonly standing: Standing;

  constructor(ledger: Ledger, signer: Signer) {
    const standing = ledger.view.rules.trust.standingOf(signer.fingerprint, ledger.clock.now());
    if (!standing) throw new Failure('not-allowed', 'This key has no certificate from a trusted centre.');
    const { name } = standing.signatory;
    if (standing.lapsed) {
      throw new Failure('not-allowed', `The certificate of ${name} has expired, or this computer's date is wrong.`);
    }
    if (standing.revoked) throw new Failure('not-allowed', `The certificate of ${name} was revoked.`);
    this.ledger = ledger;
    this.signer = signer;
    this.standing = standing;
  }

  require(role: KeyRole): void {
    if (!hasRole(this.standing.signatory.role, role)) throw new Failure('not-allowed', `Only a ${role} can do this.`);
  }

  /** The record and its group. To a volunteer, a restricted record does not exist. */
  async person(id: string, { evenHidden = false } = {}): Promise<{ state: PersonState; group: Group }> {
    const found = await this.#find(id, evenHidden);
    if (!found) throw notFound(id);
    return found;
  }

  /** A note that the signer may not see fails exactly as an unknown one does. */
  async note(id: string): Promise<NoteState & { choice: NonNullable<NoteState['choice']> }> {
    await this.ledger.view.load([id]);
    const { choice, ...state } = this.ledger.view.note(id);
    const isWithheld = state.restricted && !this.#seesRestricted();
    if (!choice || isWithheld || !(await this.#find(choice.version.record.person_record_id, false))) throw notFound(id);
    return { ...state, choice };
  }

  async #find(id: string, evenHidden: boolean): Promise<{ state: PersonState; group: Group } | undefined> {
    const [group] = await loadGroups(this.ledger.view, [id]);
    const state = this.ledger.view.person(id);
    const exists = evenHidden
      ? state.facts.some(({ kind }) => kind === 'person')
      : isLive(state, this.ledger.clock.now());
    return group && exists && (this.#seesRestricted() || !isRestricted(group)) ? { state, group } : undefined;
  }

  #seesRestricted(): boolean {
    return hasRole(this.standing.signatory.role, 'caseworker');
  }

  /** The drafts share one batch. Returns their hashes. */
  sign(...drafts: Draft[]): Promise<string[]> {
    return this.signEach([drafts]);
  }

  signEach(units: readonly (readonly Draft[])[]): Promise<string[]> {
    for (const draft of units.flat()) {
      this.#check(KIND_RULES[draft.kind].madeBy, draft.id);
      const tooLong = 'reason' in draft.body && (draft.body.reason?.length ?? 0) > MAX_REASON_LENGTH;
      const fault = tooLong ? `a reason can have at most ${MAX_REASON_LENGTH} characters` : faultOfDraft(draft);
      if (fault) throw new Failure('invalid-input', `This cannot be saved: ${fault}.`);
    }
    return this.ledger.append(this.signer, units);
  }

  /** The drafts that undo these entries. */
  undoing(facts: readonly Fact[]): Draft[] {
    for (const { kind, id, batch } of facts) this.#check(KIND_RULES[kind as Kind].undoneBy, id, batch.signer);
    return [...Map.groupBy(facts, ({ id }) => id)].map(([id, same]) => ({
      kind: 'undo',
      id,
      body: { entries: same.map(({ hash }) => hash) },
    }));
  }

  async undo(facts: readonly Fact[]): Promise<void> {
    await this.signEach(this.undoing(facts).map((draft) => [draft]));
  }

  #check(rights: (typeof KIND_RULES)[Kind]['madeBy'], id: string, undoneSigner?: string): void {
    if (holdsRight(this.standing, rights, id, undoneSigner)) return;
    const role = rights.find((right) => right !== 'owner' && right !== 'signer');
    if (role) throw new Failure('not-allowed', `Only a ${role} can do this.`);
    throw new Failure('not-owner', 'Only its author can change this. Anyone can add a note.');
  }
}

export function act<T>(registry: Registry, signer: Signer, work: (actor: Actor) => Promise<T>): Promise<T> {
  return registry.write((ledger) => work(new Actor(ledger, signer)));
}
