import { chunksOf } from '../../shared/collections.ts';
import { DAY } from '../../shared/time.ts';
import { MAX_IN_LIST, selectIn, type Transaction } from '../store/store.ts';
import { flagOf, type LinkRow, type NoteRow, type PersonRow } from '../store/tables.ts';
import { startWaiting, stopWaiting } from './awaited-persons.ts';
import type { Clock } from './clock.ts';
import type { Fact } from './facts.ts';
import { type Group, loadGroups } from './groups.ts';
import { idsOfLink } from './ids.ts';
import type { LogView } from './log-view.ts';
import { isShown } from './note-state.ts';
import { differs, noteColumnsOf, type PersonColumns, personColumnsOf, placeFolder, wholeSeconds } from './rows.ts';
import { retentionDaysSetting } from './settings.ts';
import { tick } from './steady-clock.ts';

/** `checked`: nothing is known to have changed. `content`: erasable content has just arrived. */
export type Touch = 'checked' | 'changed' | 'content';

const LONG_EXPIRED = 30 * DAY;
const STRENGTH: Record<Touch, number> = { checked: 0, changed: 1, content: 2 };

export function touchIn(touched: Map<string, Touch>, id: string, touch: Touch): void {
  const before = touched.get(id);
  if (!before || STRENGTH[touch] > STRENGTH[before]) touched.set(id, touch);
}

const hasKind = (facts: readonly Fact[], ...kinds: string[]): boolean => facts.some(({ kind }) => kinds.includes(kind));

/** Brings the query tables up to date with the log, for some ids. One instance serves one pass. */
export class Projection {
  readonly #tx: Transaction;
  readonly #view: LogView;
  readonly #clock: Clock;
  readonly #persons = new Map<string, Touch>();
  #last = { person: 0, note: 0, changed: 0, entryDate: 0 };
  #steadyReading: number | undefined;
  #corrected = 0;

  constructor(tx: Transaction, view: LogView, clock: Clock) {
    this.#tx = tx;
    this.#view = view;
    this.#clock = clock;
  }

  /** Returns how many rows differed from what the log says. */
  async run(touched: ReadonlyMap<string, Touch>): Promise<number> {
    await this.#view.load(touched.keys());
    await this.#readCounters();
    const notes = new Map<string, Touch>();
    const links: LinkRow[] = [];
    for (const [id, touch] of touched) {
      const facts = this.#view.factsOf(id);
      if (hasKind(facts, 'note')) notes.set(id, touch);
      if (hasKind(facts, 'person', 'restrict')) touchIn(this.#persons, id, touch);
      const pair = hasKind(facts, 'same', 'different') ? idsOfLink(id) : undefined;
      if (!pair) continue;
      links.push({ low_id: pair[0], high_id: pair[1], verdict: this.#view.verdictOn(id) });
      for (const personId of pair) touchIn(this.#persons, personId, touch);
    }
    await this.#tx.insertRows('links', links, { key: ['low_id', 'high_id'], action: 'update' });
    await this.#projectNotes(notes);
    await this.#projectPersons(await loadGroups(this.#view, this.#persons.keys()));
    return this.#corrected;
  }

  async #readCounters(): Promise<void> {
    const highest = async (table: 'persons' | 'notes', column: 'num' | 'changed' | 'entry_date'): Promise<number> => {
      const query = this.#tx.db
        .selectFrom(table as 'persons')
        .select(column)
        .orderBy(column, 'desc')
        .limit(1);
      return (await query.executeTakeFirst())?.[column] ?? 0;
    };
    const now = wholeSeconds(this.#clock.now());
    this.#last = {
      person: await highest('persons', 'num'),
      note: await highest('notes', 'num'),
      changed: await highest('persons', 'changed'),
      entryDate: Math.max(now, await highest('persons', 'entry_date'), await highest('notes', 'entry_date')),
    };
  }

  async #steadyNow(): Promise<number> {
    this.#steadyReading ??= (await tick(this.#tx, this.#clock)).reading;
    return this.#steadyReading;
  }

  async #projectNotes(touched: ReadonlyMap<string, Touch>): Promise<void> {
    const stored = await selectIn(this.#view.heldBefore(touched.keys()), (ids) =>
      this.#tx.db.selectFrom('notes').selectAll().where('id', 'in', ids).execute(),
    );
    const previous = new Map(stored.map((row) => [row.id, row]));
    const rows: NoteRow[] = [];
    const revived: string[] = [];
    for (const [id, touch] of touched) {
      const state = this.#view.note(id);
      const before = previous.get(id);
      const personId = state.personId ?? before?.person_id;
      if (personId === undefined) continue;
      touchIn(this.#persons, personId, touch);
      if (before) touchIn(this.#persons, before.person_id, touch);

      const columns = noteColumnsOf(state, personId);
      const isDifferent = differs(columns, before);
      if (isDifferent) this.#corrected++;
      else if (touch === 'checked') continue;
      const toErase = state.removal === 'retracted' || state.removal === 'withdrawn';
      if (before?.erased && !toErase && !state.choice && hasKind(state.facts, 'retract')) revived.push(id);
      rows.push(
        Object.assign(columns, {
          num: before?.num ?? ++this.#last.note,
          entry_date: before && !isDifferent ? before.entry_date : this.#last.entryDate,
          hidden_since: toErase ? (before?.hidden_since ?? (await this.#steadyNow())) : null,
          erased: flagOf(before?.erased && toErase && touch !== 'content'),
        }),
      );
    }
    await this.#tx.insertRows('notes', rows, { key: ['num'], action: 'update' });
    await this.#wantContentOf(revived);
  }

  async #projectPersons(groups: readonly Group[]): Promise<void> {
    const stored = await selectIn(
      this.#view.heldBefore(groups.flatMap(({ members }) => members.map(({ id }) => id))),
      (ids) => this.#tx.db.selectFrom('persons').selectAll().where('id', 'in', ids).execute(),
    );
    const previous = new Map(stored.map((row) => [row.id, row]));
    const now = this.#clock.now();
    const foldPlace = placeFolder();
    const rows: PersonRow[] = [];
    const absent = new Set<string>();
    const reappeared: string[] = [];
    const revived: string[] = [];
    for (const group of groups) {
      const hasNews = group.members.some(({ id }) => (this.#persons.get(id) ?? 'checked') !== 'checked');
      for (const columns of personColumnsOf(group, previous, now, foldPlace)) {
        const before = previous.get(columns.id);
        if (!before && !this.#hasKnownVersion(columns.id)) {
          absent.add(columns.id);
          continue;
        }
        if (differs(columns, before)) this.#corrected++;
        else if (!hasNews) continue;
        rows.push(await this.#personRow(columns, before, now));
        const isOut = (row: PersonColumns): boolean => row.hidden_reason === null && !row.restricted;
        if (isOut(columns) && group.notes.length > 0 && !(before && isOut(before))) reappeared.push(columns.id);
        if (before?.erased && !isToErase(columns)) {
          revived.push(columns.id, ...group.notes.filter(({ removal }) => !removal).map(({ id }) => id));
        }
      }
    }
    await this.#tx.insertRows('persons', rows, { key: ['num'], action: 'update' });
    await this.#projectAwaited(groups, absent, previous);
    await this.#wantContentOf(revived);
    // A feed's reader has passed the notes' old dates without being shown them.
    for (const ids of chunksOf(reappeared, MAX_IN_LIST)) {
      const { entryDate } = this.#last;
      const notes = this.#tx.db.updateTable('notes').set({ entry_date: entryDate });
      await notes
        .where('person_id', 'in', ids)
        .where((note) => note(note('entry_date', '+', 0), '<', entryDate))
        .execute();
    }
  }

  async #projectAwaited(
    groups: readonly Group[],
    absent: ReadonlySet<string>,
    previous: ReadonlyMap<string, PersonRow>,
  ): Promise<void> {
    const awaited: { id: string; hasNewNote: boolean }[] = [];
    const others: string[] = [];
    for (const { members, notes } of groups) {
      for (const { id } of members) {
        if (absent.has(id) && notes.some((note) => note.personId === id && isShown(note))) {
          awaited.push({ id, hasNewNote: this.#persons.get(id) === 'content' });
        } else if (!previous.has(id)) others.push(id);
      }
    }
    await stopWaiting(this.#tx, others);
    if (awaited.length > 0) await startWaiting(this.#tx, awaited, await this.#steadyNow());
  }

  #hasKnownVersion(id: string): boolean {
    const { versions, facts } = this.#view.person(id);
    return (
      versions.length > 0 ||
      facts.some((fact) => fact.kind === 'person' && fact.erased && this.#view.rules.trust.judge(fact.batch))
    );
  }

  async #personRow(columns: PersonColumns, before: PersonRow | undefined, now: number): Promise<PersonRow> {
    const isNews = !before || OUTWARD_COLUMNS.some((column) => columns[column] !== before[column]);
    const toErase = isToErase(columns);
    let hiddenSince = toErase ? (before?.hidden_since ?? (await this.#steadyNow())) : null;
    // Its sender would have erased it by now, unless the sender's clock is behind: leave time to extend it.
    const arrivedLongExpired =
      !before && columns.hidden_reason === 'expired' && columns.expires_at < now - LONG_EXPIRED;
    if (hiddenSince !== null && arrivedLongExpired && !this.#view.person(columns.id).keptElsewhere) {
      hiddenSince += (await retentionDaysSetting.read(this.#tx.db)) * DAY;
    }
    return Object.assign(columns, {
      num: before?.num ?? ++this.#last.person,
      entry_date: isNews ? this.#last.entryDate : before.entry_date,
      hidden_since: hiddenSince,
      erased: flagOf(toErase && before?.erased && this.#persons.get(columns.id) !== 'content'),
      changed: ++this.#last.changed,
    });
  }

  /** What was erased here is live again, so any peer that still has it may send it. */
  async #wantContentOf(ids: readonly string[]): Promise<void> {
    for (const chunk of chunksOf(ids, MAX_IN_LIST)) {
      const entries = this.#tx.db.updateTable('entries').set({ wanted_since: this.#clock.now() });
      await entries.where('id', 'in', chunk).where('body', 'is', null).execute();
    }
  }
}

/** A change in one of these is news to other registries. */
const OUTWARD_COLUMNS = [
  'entry_seq',
  'hidden_reason',
  'restricted',
  'merged_into',
  'expires_at',
  'source_date',
] as const;

/** What a blocked source sent is only set aside, and an absent record has nothing to erase. */
function isToErase({ hidden_reason: reason }: PersonColumns): boolean {
  return reason !== null && reason !== 'absent' && reason !== 'blocked';
}
