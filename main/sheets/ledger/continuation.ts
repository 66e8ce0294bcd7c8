import { addTo } from '../../../shared/collections.ts';
import { Failure } from '../../../shared/failure.ts';
import type { EarlierList } from '../../../shared/lists.ts';
import { type LedgerEntry, PackedEntries, type RowPrints } from './entries.ts';
import { PrintIndex } from './print-index.ts';

export interface StoredList {
  key: number;
  importId: string;
  importedAt: number;
  domain: string;
  entries: Uint8Array;
}

export interface Continuation {
  /** The lists that share people with the file, closest first. */
  earlier: EarlierList[];
  /** What each row was imported as before, by its position among the file's rows. */
  matchOf(position: number): LedgerEntry | undefined;
  known: number;
}

export const FRESH: Continuation = { earlier: [], matchOf: () => undefined, known: 0 };

interface Candidate extends EarlierList {
  entries: PackedEntries;
}

/** The prints of a file's rows, in order. */
export interface FilePrints {
  rows: number[];
  persons: number[];
}

export function addPrints(file: FilePrints, { row, person }: RowPrints): void {
  file.rows.push(row);
  file.persons.push(person);
}

/**
 * Finds the rows that are people already imported. Equal rows are not enough, as two shelters can each have their
 * Maria Garcia: the file must hold all of a list's rows, or the user must say that it continues that list.
 * `lists` are newest first.
 */
export function findContinuation(
  file: FilePrints,
  lists: readonly StoredList[],
  continues: string | undefined,
): Continuation {
  const indexes = { row: new PrintIndex(file.rows), person: new PrintIndex(file.persons) };
  const candidates = lists.map((list) => compare(list, indexes));
  const sharing = candidates.filter(({ shared }) => shared > 0).sort((a, b) => b.shared - a.shared);
  const named = namedList(continues, candidates, sharing);
  const matcher = new Matcher(file.persons, indexes.row);
  if (continues !== 'none') {
    for (const { entries } of candidates.filter((list) => list === named || list.isContained))
      matcher.matchRows(entries, false);
  }
  if (named) matcher.matchPersons(named.entries, false);
  for (const { entries } of candidates) matcher.matchRows(entries, true);
  for (const { entries } of candidates) matcher.matchPersons(entries, true);
  return {
    earlier: sharing.map(({ entries: _, ...list }) => list),
    matchOf: (position) => matcher.matchOf(position),
    known: matcher.count,
  };
}

function namedList(continues: string | undefined, all: Candidate[], sharing: Candidate[]): Candidate | undefined {
  if (continues === undefined || continues === 'none') return undefined;
  const list = continues === 'closest' ? sharing[0] : all.find(({ importId }) => importId === continues);
  if (list) return list;
  const fault =
    continues === 'closest' ? 'No earlier list has any of these people' : `No list was imported as "${continues}"`;
  throw new Failure('not-found', `${fault}, so there is nothing to continue.`);
}

function compare(
  { importId, importedAt, entries: bytes }: StoredList,
  indexes: Record<'row' | 'person', PrintIndex>,
): Candidate {
  const entries = new PackedEntries(bytes);
  const overlap = (key: 'row' | 'person'): { total: number; shared: number } => {
    const take = indexes[key].taker();
    let total = 0;
    let shared = 0;
    for (let index = 0; index < entries.length; index++) {
      if (entries.field(index, 'origin') === 0) continue;
      total++;
      if (take(entries.field(index, key)) !== undefined) shared++;
    }
    return { total, shared };
  };
  const { total: rows, shared: equal } = overlap('row');
  const isContained = rows > 0 && equal === rows;
  return {
    importId,
    importedAt,
    entries,
    rows,
    isContained,
    shared: isContained ? rows : overlap('person').shared,
  };
}

class Matcher {
  count = 0;
  readonly #persons: readonly number[];
  readonly #lists: (PackedEntries | undefined)[];
  readonly #indexes: Int32Array;
  readonly #takeRow: (print: number) => number | undefined;
  /** By origin, the people who have a row. No two rows are one person unless they bear one id. */
  readonly #claimed = new Map<number, Set<number>>();
  /** The people whose rows have no match, until the next match is made. */
  #unmatched: PrintIndex | undefined;

  constructor(persons: readonly number[], rows: PrintIndex) {
    this.#persons = persons;
    this.#lists = new Array(persons.length).fill(undefined);
    this.#indexes = new Int32Array(persons.length);
    this.#takeRow = rows.taker();
  }

  matchOf(position: number): LedgerEntry | undefined {
    return this.#lists[position]?.at(this.#indexes[position] ?? 0);
  }

  /** A row with a record id is the same row in any list, so those are matched apart from the rest. */
  matchRows(entries: PackedEntries, withRecordIds: boolean): void {
    for (let index = 0; index < entries.length; index++) {
      if ((entries.field(index, 'origin') === 0) !== withRecordIds) continue;
      if (entries.field(index, 'person') >= 0 && this.#isClaimed(entries, index)) continue;
      const position = this.#takeRow(entries.field(index, 'row'));
      if (position !== undefined) this.#match(position, entries, index);
    }
  }

  /** Rows whose status or remarks have changed. Namesakes who could be taken for each other are left unmatched. */
  matchPersons(entries: PackedEntries, withRecordIds: boolean): void {
    const before = new Map<number, number[]>();
    for (let index = 0; index < entries.length; index++) {
      if ((entries.field(index, 'origin') === 0) !== withRecordIds) continue;
      if (!withRecordIds && this.#isClaimed(entries, index)) continue;
      this.#unmatched ??= new PrintIndex(this.#persons.filter((_, position) => !this.#lists[position]));
      const print = entries.field(index, 'person');
      if (this.#unmatched.has(print)) addTo(before, print, index);
    }
    if (before.size === 0) return;
    const now = new Map<number, number[]>();
    this.#persons.forEach((print, position) => {
      if (!this.#lists[position] && before.has(print)) addTo(now, print, position);
    });
    for (const [print, [position = 0, ...namesakes]] of now) {
      const [index = 0, ...others] = before.get(print) ?? [];
      if (print < 0 || namesakes.length + others.length === 0) this.#match(position, entries, index);
    }
  }

  #isClaimed(entries: PackedEntries, index: number): boolean {
    return this.#claimed.get(entries.field(index, 'origin'))?.has(entries.field(index, 'slot')) ?? false;
  }

  #match(position: number, entries: PackedEntries, index: number): void {
    const origin = entries.field(index, 'origin');
    this.#claimed.set(origin, (this.#claimed.get(origin) ?? new Set<number>()).add(entries.field(index, 'slot')));
    this.#lists[position] = entries;
    this.#indexes[position] = index;
    this.#unmatched = undefined;
    this.count++;
  }
}
