import {
  idOf,
  isPlaceholder,
  kindOf,
  type MarkedNote,
  type MarkedPerson,
  type MarkedRecord,
} from '../../pfif/model.ts';
import { domainOf } from '../../pfif/values.ts';
import { selectIn, type Transaction } from '../store/store.ts';
import type { Signer } from '../trust/keys.ts';
import { Actor, defaultExpiry } from './acting.ts';
import type { Draft } from './entry-kinds.ts';
import { type IntakeOrigin, type IntakeOutcome, judgeNote, judgePerson } from './intake-rules.ts';
import type { Ledger } from './ledger.ts';
import { quarantine, type Unusable } from './quarantine.ts';
import type { Registry } from './registry.ts';
import { DEFAULT_DOMAIN, domainSetting } from './settings.ts';

export type { IntakeOutcome };

export interface IntakeOptions {
  origin: IntakeOrigin;
  /** The router, import or partner that supplied the records: what a withdrawal or a block names. */
  source: string | ((index: number) => string);
  /** Where each record stood in its source, for the quarantine. Its id by default. */
  place?(index: number): string;
  /** The importer; the centre by default. Phone records are always signed by the centre, as received. */
  signer?: Signer;
  /** Takes a phone's new person of another domain, as when staff accept one from the quarantine. */
  acceptForeign?: boolean;
  /** The reason to restrict each note whose person is not restricted. */
  restrictNotes?: string;
  /** Stores the caller's own bookkeeping in the same transaction. */
  alongside?(tx: Transaction, outcomes: IntakeOutcome[]): Promise<void>;
}

/** Takes in records from outside, as `cleanPerson` and `cleanNote` give them, in one transaction, with one outcome for each. What it refuses is quarantined. */
export function intake(
  registry: Registry,
  records: readonly MarkedRecord[],
  options: IntakeOptions,
): Promise<IntakeOutcome[]> {
  return registry.write(async (ledger) => {
    const signer = (options.origin === 'import' && options.signer) || registry.centre;
    // What phones send is kept even by a centre that has been revoked: a coordinator elsewhere can adopt it.
    if (options.origin === 'import') new Actor(ledger, signer).require('caseworker');
    const outcomes = await new Intake(ledger, signer, options).run(records);
    await options.alongside?.(ledger.tx, outcomes);
    return outcomes;
  });
}

class Intake {
  readonly #ledger: Ledger;
  readonly #signer: Signer;
  readonly #options: IntakeOptions;
  #units: Draft[][] = [];
  readonly #drafted = new Set<string>();
  #ownDomains: string[] = [];
  #keepUntil = 0;
  #restricted = new Set<string>();

  constructor(ledger: Ledger, signer: Signer, options: IntakeOptions) {
    this.#ledger = ledger;
    this.#signer = signer;
    this.#options = options;
  }

  async run(records: readonly MarkedRecord[]): Promise<IntakeOutcome[]> {
    await this.#prepare(records);
    const { view, tx, clock } = this.#ledger;
    const { source: sourceOption, origin, place } = this.#options;
    const outcomes: IntakeOutcome[] = [];
    const unusable: Unusable[] = [];
    for (const [index, record] of records.entries()) {
      // A second copy in one call is judged against the first.
      if (this.#drafted.has(idOf(record))) await this.#signDrafts();
      const source = typeof sourceOption === 'string' ? sourceOption : sourceOption(index);
      let outcome: IntakeOutcome = { result: 'refused', message: 'A coordinator has blocked this source.' };
      if (!view.rules.blockedSources.has(source)) {
        outcome = 'person' in record ? this.#takePerson(record, source) : this.#takeNote(record, source);
      }
      outcomes.push(outcome);
      if (outcome.result !== 'refused') continue;
      const content = { type: 'record', record, origin } as const;
      unusable.push({ source, place: place?.(index) ?? idOf(record), reason: outcome.message ?? '', content });
    }
    await this.#signDrafts();
    await quarantine(tx, clock.now(), unusable);
    return outcomes.map((outcome, index) => this.#described(outcome, records[index] as MarkedRecord));
  }

  #described(outcome: IntakeOutcome, record: MarkedRecord): IntakeOutcome {
    const { view } = this.#ledger;
    if (outcome.result === 'refused') return outcome;
    if ('note' in record && !this.#isKnown(record.note.person_record_id)) return { ...outcome, waiting: true };
    if (outcome.result !== 'unchanged') return outcome;
    const held = view[kindOf(record)](idOf(record)).choice?.version.body;
    const isAnothers = held?.origin === 'import' && held.source !== this.#options.source;
    return isAnothers ? { ...outcome, heldFrom: held.source } : outcome;
  }

  async #prepare(records: readonly MarkedRecord[]): Promise<void> {
    const { view, tx } = this.#ledger;
    await view.load(
      records.flatMap((record) => ('note' in record ? [idOf(record), record.note.person_record_id] : idOf(record))),
    );
    this.#ownDomains = [DEFAULT_DOMAIN, await domainSetting.read(tx.db)];
    this.#keepUntil = await defaultExpiry(this.#ledger);
    const placeholders = records.filter((record) => 'person' in record && isPlaceholder(record.person)).map(idOf);
    const restricted = await selectIn(placeholders, (ids) =>
      tx.db.selectFrom('persons').select('id').where('id', 'in', ids).where('restricted', '=', 1).execute(),
    );
    this.#restricted = new Set(restricted.map(({ id }) => id));
  }

  #isKnown(personId: string): boolean {
    return this.#ledger.view.factsOf(personId).some(({ kind }) => kind === 'person');
  }

  #takePerson(marked: MarkedPerson, source: string): IntakeOutcome {
    const { origin, acceptForeign } = this.#options;
    const { entry_date: _local, ...person } = marked.person;
    const id = person.person_record_id;
    const isOurs = this.#ownDomains.includes(domainOf(id));
    if (origin === 'phone' && !isOurs && !acceptForeign && !this.#isKnown(id)) {
      return {
        result: 'refused',
        message: `A new person of the domain ${domainOf(id)} came from the open router network.`,
      };
    }
    const state = this.#ledger.view.person(id);
    const outcome = judgePerson(marked, origin, state, this.#restricted.has(id));
    const isNew = outcome.result === 'added' || outcome.result === 'updated';
    const drafts: Draft[] = [];
    if (isNew) {
      // A list has no home registry to set its expiry, so the centre's retention applies, as to a phone's record.
      const keepUntil = origin === 'phone' || (isOurs && !person.expiry_date) ? this.#keepUntil : undefined;
      drafts.push({ kind: 'person', id, body: { origin, source, remarks: marked.remarks, person, keepUntil } });
    }
    // An old export must not bring back a restriction that a coordinator has lifted.
    const wasRestricted = state.facts.some(({ kind }) => kind === 'restrict');
    const restricts =
      marked.restricted && outcome.result !== 'refused' && state.restrictions.length === 0 && (isNew || !wasRestricted);
    if (restricts) {
      drafts.push({ kind: 'restrict', id, body: { reason: marked.restricted } });
      this.#restricted.add(id);
    }
    return this.#draft(drafts, restricts && !isNew ? { ...outcome, result: 'updated' } : outcome);
  }

  #isRestricted(personId: string): boolean {
    return this.#restricted.has(personId) || this.#ledger.view.person(personId).restrictions.length > 0;
  }

  #takeNote(given: MarkedNote, source: string): IntakeOutcome {
    const { origin, restrictNotes } = this.#options;
    const needsMark = restrictNotes && !this.#isRestricted(given.note.person_record_id);
    const marked = needsMark ? { ...given, restricted: given.restricted ?? restrictNotes } : given;
    const { entry_date: _local, ...note } = marked.note;
    const id = note.note_record_id;
    const outcome = judgeNote(marked, origin, this.#ledger.view.note(id));
    if (outcome.result !== 'added' && outcome.result !== 'updated') return outcome;
    const { removal } = this.#ledger.view.person(note.person_record_id);
    if (removal?.decision && this.#ledger.view.factsOf(id).length > 0) return { result: 'unchanged' };
    const body = { origin, source, remarks: marked.remarks, note, restricted: marked.restricted };
    return this.#draft([{ kind: 'note', id, body }], outcome);
  }

  #draft(drafts: Draft[], outcome: IntakeOutcome): IntakeOutcome {
    const [first] = drafts;
    if (!first) return outcome;
    this.#units.push(drafts);
    this.#drafted.add(first.id);
    return outcome;
  }

  async #signDrafts(): Promise<void> {
    await this.#ledger.append(this.#signer, this.#units);
    this.#units = [];
    this.#drafted.clear();
  }
}
