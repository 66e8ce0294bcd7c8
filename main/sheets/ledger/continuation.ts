import { addTo } from '../../../shared/collections.ts';
import { Failure } from '../../../shared/failure.ts';
import type { EarlierList } from '../../../shared/lists.ts';
import { type LedgerEntry, PackedEntries, type RowPrints } from './entries.ts';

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
  const rowCounts = countsOf(file.rows);
  const personCounts = countsOf(file.persons);
  const candidates = lists.map((list) => compare(list, rowCounts, personCounts));
  const sharing = candidates.filter(({ shared }) => shared > 0).sort((a, b) => b.shared - a.shared);
  const named = namedList(continues, candidates, sharing);
  const matcher = new Matcher(file);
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

function countsOf(prints: number[]): Map<number, number> {
  const counts = new Map<number, number>();
  for (const print of prints) counts.set(print, (counts.get(print) ?? 0) + 1);
  return counts;
}

function compare(
  { importId, importedAt, entries: bytes }: StoredList,
  rowCounts: Map<number, number>,
  personCounts: Map<number, number>,
): Candidate {
  const entries = new PackedEntries(bytes);
  const overlap = (key: 'row' | 'person', counts: Map<number, number>): { total: number; shared: number } => {
    const used = new Map<number, number>();
    let total = 0;
    let shared = 0;
    for (let index = 0; index < entries.length; index++) {
      if (entries.field(index, 'origin') === 0) continue;
      total++;
      const print = entries.field(index, key);
      const taken = used.get(print) ?? 0;
      if (taken >= (counts.get(print) ?? 0)) continue;
      used.set(print, taken + 1);
      shared++;
    }
    return { total, shared };
  };
  const { total: rows, shared: equal } = overlap('row', rowCounts);
  const isContained = rows > 0 && equal === rows;
  return {
    importId,
    importedAt,
    entries,
    rows,
    isContained,
    shared: isContained ? rows : overlap('person', personCounts).shared,
  };
}

class Matcher {
  count = 0;
  readonly #file: FilePrints;
  readonly #lists: (PackedEntries | undefined)[];
  readonly #indexes: Int32Array;
  /** The positions of the rows that have no match yet, last first. */
  readonly #open = new Map<number, number[]>();
  /** By origin, the people who have a row. No two rows are one person unless they bear one id. */
  readonly #claimed = new Map<number, Set<number>>();

  constructor(file: FilePrints) {
    this.#file = file;
    this.#lists = new Array(file.rows.length).fill(undefined);
    this.#indexes = new Int32Array(file.rows.length);
    for (let position = file.rows.length - 1; position >= 0; position--)
      addTo(this.#open, file.rows[position] ?? 0, position);
  }

  matchOf(position: number): LedgerEntry | undefined {
    return this.#lists[position]?.at(this.#indexes[position] ?? 0);
  }

  /** A row with a record id is the same row in any list, so those are matched apart from the rest. */
  matchRows(entries: PackedEntries, withRecordIds: boolean): void {
    for (let index = 0; index < entries.length; index++) {
      if ((entries.field(index, 'origin') === 0) !== withRecordIds) continue;
      if (entries.field(index, 'person') >= 0 && this.#isClaimed(entries, index)) continue;
      const position = this.#open.get(entries.field(index, 'row'))?.pop();
      if (position !== undefined) this.#match(position, entries, index);
    }
  }

  /** Rows whose status or remarks have changed. Namesakes who could be taken for each other are left unmatched. */
  matchPersons(entries: PackedEntries, withRecordIds: boolean): void {
    const before = new Map<number, number[]>();
    for (let index = 0; index < entries.length; index++) {
      if ((entries.field(index, 'origin') === 0) !== withRecordIds) continue;
      if (withRecordIds || !this.#isClaimed(entries, index)) addTo(before, entries.field(index, 'person'), index);
    }
    if (before.size === 0) return;
    const now = new Map<number, number[]>();
    this.#file.persons.forEach((print, position) => {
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
    this.count++;
  }
}
