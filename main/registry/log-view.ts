import { addTo } from '../../shared/collections.ts';
import { type Database, selectIn } from '../store/store.ts';
import type { LinkRow } from '../store/tables.ts';
import { type Fact, selectFacts } from './facts.ts';
import { type NoteState, resolveNote } from './note-state.ts';
import { type PersonState, resolvePerson } from './person-state.ts';
import { inForce } from './powers.ts';
import type { Rules } from './rules.ts';

/** The part of the log that one read or one transaction needs. Load ids first; the rest is then synchronous. */
export class LogView {
  readonly db: Database;
  #rules: Rules;
  readonly #facts = new Map<string, Fact[]>();
  readonly #persons = new Map<string, PersonState>();
  readonly #notes = new Map<string, NoteState>();
  readonly #newIds = new Set<string>();

  constructor(db: Database, rules: Rules) {
    this.db = db;
    this.#rules = rules;
  }

  get rules(): Rules {
    return this.#rules;
  }

  async load(ids: Iterable<string>): Promise<void> {
    const missing = new Set<string>();
    for (const id of ids) if (!this.#facts.has(id)) missing.add(id);
    const facts = await selectIn(missing, (chunk) => selectFacts(this.db, (query) => query.where('id', 'in', chunk)));
    for (const id of missing) this.#facts.set(id, []);
    for (const fact of facts) addTo(this.#facts, fact.id, fact);
  }

  factsOf(id: string): readonly Fact[] {
    const facts = this.#facts.get(id);
    if (!facts) throw new Error(`The entries of ${id} were not loaded.`);
    return facts;
  }

  person(id: string): PersonState {
    const state = this.#persons.get(id) ?? resolvePerson(id, this.factsOf(id), this.#rules);
    this.#persons.set(id, state);
    return state;
  }

  note(id: string): NoteState {
    const state = this.#notes.get(id) ?? resolveNote(id, this.factsOf(id), this.#rules);
    this.#notes.set(id, state);
    return state;
  }

  verdictOn(linkId: string): LinkRow['verdict'] {
    const stands = (kind: 'same' | 'different'): boolean =>
      inForce(this.factsOf(linkId), kind, this.#rules.trust).length > 0;
    if (stands('same')) return stands('different') ? 'contradicted' : 'same';
    return stands('different') ? 'different' : 'undone';
  }

  /** Takes in an entry that was just stored, if its id is loaded. */
  add(fact: Fact): void {
    const facts = this.#facts.get(fact.id);
    if (facts?.length === 0) this.#newIds.add(fact.id);
    if (facts) this.#facts.set(fact.id, [...facts, fact]);
    this.#persons.delete(fact.id);
    this.#notes.delete(fact.id);
  }

  /** Leaves out the ids whose first entry came since `markProjected`: no query table can have a row for them. */
  heldBefore(ids: Iterable<string>): string[] {
    return [...ids].filter((id) => !this.#newIds.has(id));
  }

  markProjected(): void {
    this.#newIds.clear();
  }

  /** Drops all that was loaded: the entries changed, the rules did, or memory must stay flat. */
  reset(rules = this.#rules): void {
    this.#rules = rules;
    this.#facts.clear();
    this.#persons.clear();
    this.#notes.clear();
  }
}
