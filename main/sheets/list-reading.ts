import type { Problem } from '../../pfif/model.ts';
import type { ListChoices } from '../../shared/lists.ts';
import { knownNames, readTables } from './columns/find-tables.ts';
import type { RememberedColumns } from './columns/map-columns.ts';
import { type Grid, placeOf, type Row } from './grid/grid.ts';
import { openGrid } from './grid/open-grid.ts';
import {
  addPrints,
  type Continuation,
  type FilePrints,
  FRESH,
  findContinuation,
  type StoredList,
} from './ledger/continuation.ts';
import { printsOf } from './ledger/entries.ts';
import { type RowContent, RowReader } from './read-row.ts';
import { RecordMaker, type RowRecords } from './row-records.ts';
import { type Survey, surveyList, type TablePlan } from './survey.ts';

/** All that reading a list takes. It crosses to another thread, so it is plain data. */
export interface ListJob {
  path: string;
  choices: ListChoices;
  remembered: RememberedColumns;
  /** Newest first. */
  lists: StoredList[];
  /** For the ids of people who are new. */
  key: number;
  domain: string;
  now: number;
}

export interface RowsChunk<Item> {
  plan: TablePlan;
  items: Item[];
  problems: Problem[];
  fraction: number;
}

interface ReadRow {
  row: Row;
  content: RowContent;
}

export interface MadeRow extends RowRecords {
  row: Row;
}

/** An open, surveyed list, whose rows can be read any number of times. */
export class ListReading implements Disposable {
  readonly grid: Grid;
  readonly survey: Survey;
  readonly #job: ListJob;

  private constructor(job: ListJob, grid: Grid, survey: Survey) {
    this.#job = job;
    this.grid = grid;
    this.survey = survey;
  }

  static async open(job: ListJob): Promise<ListReading> {
    const grid = await openGrid(job.path, job.choices.encoding, (cells) => knownNames(cells, job.choices).length);
    try {
      return new ListReading(job, grid, await surveyList(grid, job, job.now));
    } catch (error) {
      grid.close();
      throw error;
    }
  }

  async continuation(): Promise<Continuation> {
    const { lists, choices } = this.#job;
    if (lists.length === 0 && (choices.continues ?? 'none') === 'none') return FRESH;
    const prints: FilePrints = { rows: [], persons: [] };
    for await (const { items } of this.#contents()) {
      for (const { content } of items) if (!content.refusal) addPrints(prints, printsOf(content));
    }
    return findContinuation(prints, lists, choices.continues);
  }

  async *records({ matchOf }: Continuation): AsyncGenerator<RowsChunk<MadeRow>> {
    const { key, domain, now, lists, choices } = this.#job;
    const domains = new Map([...lists.map((list) => [list.key, list.domain] as const), [key, domain]]);
    const maker = new RecordMaker({ key, domains, now }, choices);
    let position = 0;
    const make = ({ row, content }: ReadRow): MadeRow =>
      content.refusal
        ? { row, records: [], warnings: [], refusal: content.refusal }
        : { row, ...maker.make(content, matchOf(position++)) };
    for await (const chunk of this.#contents()) yield { ...chunk, items: chunk.items.map(make) };
  }

  async *#contents(): AsyncGenerator<RowsChunk<ReadRow>> {
    const settings = { now: this.#job.now, utcOffset: this.#job.choices.utcOffset };
    const readers = new Map<TablePlan, RowReader>();
    for await (const { table, rows, skipped, fraction } of readTables(this.grid, this.#job)) {
      const plan = this.survey.plans[table.index];
      if (!plan?.isUsable) continue;
      const reader = readers.get(plan) ?? new RowReader(plan, settings);
      readers.set(plan, reader);
      const hadAssumedZone = reader.hasAssumedZone;
      const items = rows.map((row) => ({ row, content: reader.read(row) }));
      if (reader.hasAssumedZone && !hadAssumedZone) {
        const message = 'Times that name no time zone are read as UTC.';
        skipped.push({ severity: 'warning', where: placeOf(table.sheet, table.row || plan.firstRow), message });
      }
      yield { plan, items, problems: skipped, fraction };
    }
  }

  [Symbol.dispose](): void {
    this.grid.close();
  }
}
