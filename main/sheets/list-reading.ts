import type { Problem } from '../../pfif/model.ts';
import type { ListChoices } from '../../shared/lists.ts';
import { knownNames, readTables, type TableChunk } from './columns/find-tables.ts';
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
import { refuseOpenQuestions } from './questions.ts';
import { type RowContent, RowReader } from './read-row.ts';
import { RecordMaker, type RowRecords } from './row-records.ts';
import { type Survey, Surveyor, type TablePlan } from './survey.ts';

export const ROWS_SURVEYED_AHEAD = 3000;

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
  survey: Survey = { plans: [], questions: [], problems: [] };
  readonly #job: ListJob;
  /** How many rows the survey has seen, until it has seen them all. */
  #surveyedRows: number | undefined;

  private constructor(job: ListJob, grid: Grid) {
    this.#job = job;
    this.grid = grid;
  }

  /** With `start`, a long list whose first rows leave nothing open is surveyed further as it is read, saving a pass. */
  static async open(job: ListJob, extent: 'start' | 'whole' = 'whole'): Promise<ListReading> {
    const { columns, dateOrder, letterM } = job.choices;
    const grid = await openGrid(job.path, job.choices, (cells) => knownNames(cells, job.choices).length);
    try {
      const reading = new ListReading(job, grid);
      // A later row may overrule these choices, or have the column that one names.
      await reading.#survey(extent === 'start' && !columns && !dateOrder && !letterM);
      return reading;
    } catch (error) {
      grid.close();
      throw error;
    }
  }

  async #survey(mayStopEarly: boolean): Promise<void> {
    const surveyor = new Surveyor(this.grid, this.#job, this.#job.now);
    let enough = mayStopEarly ? ROWS_SURVEYED_AHEAD : Number.POSITIVE_INFINITY;
    for await (const chunk of readTables(this.grid, this.#job)) {
      surveyor.see(chunk);
      if (surveyor.rows < enough) continue;
      this.survey = surveyor.soFar();
      this.#surveyedRows = surveyor.rows;
      if (this.survey.questions.length === 0 && this.survey.plans.every((plan) => plan.isUsable)) return;
      enough = Number.POSITIVE_INFINITY;
    }
    this.survey = surveyor.soFar();
    this.#surveyedRows = undefined;
  }

  /** Keeps an unfinished survey ahead of the rows that it yields. */
  async *#surveyedTables(): AsyncGenerator<TableChunk> {
    const surveyor = new Surveyor(this.grid, this.#job, this.#job.now);
    for await (const chunk of readTables(this.grid, this.#job)) {
      if (this.#surveyedRows !== undefined && surveyor.see(chunk) && surveyor.rows > this.#surveyedRows) {
        this.survey = surveyor.soFar();
        if (this.survey.questions.length > 0) await this.#survey(false);
        refuseOpenQuestions(this.survey.questions);
      }
      yield chunk;
    }
    if (this.#surveyedRows !== undefined) this.survey = surveyor.soFar();
    this.#surveyedRows = undefined;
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
    let reader: RowReader | undefined;
    let hasWarned = false;
    for await (const { table, rows, skipped, fraction } of this.#surveyedTables()) {
      const plan = this.survey.plans[table.index];
      if (!plan?.isUsable) continue;
      const current = reader?.plan === plan ? reader : new RowReader(plan, settings);
      reader = current;
      const items = rows.map((row) => ({ row, content: current.read(row) }));
      if (current.hasAssumedZone && !hasWarned) {
        const message = 'Times that name no time zone are read as UTC.';
        skipped.push({ severity: 'warning', where: placeOf(table.sheet, table.row || plan.firstRow), message });
        hasWarned = true;
      }
      yield { plan, items, problems: skipped, fraction };
    }
  }

  [Symbol.dispose](): void {
    this.grid.close();
  }
}
