import { quote } from '../../pfif/clean.ts';
import type { Problem } from '../../pfif/model.ts';
import { Failure } from '../../shared/failure.ts';
import type { EarlierList } from '../../shared/lists.ts';
import type { ReadBatch } from '../exchange/formats.ts';
import { type RememberedColumns, signatureOf } from './columns/map-columns.ts';
import { placeOf, type Row } from './grid/grid.ts';
import { type LedgerEntry, packEntries } from './ledger/entries.ts';
import { type ListJob, ListReading } from './list-reading.ts';
import { refuseOpenQuestions } from './questions.ts';
import type { Survey, TablePlan } from './survey.ts';

const BATCH_RECORDS = 2000;
const BATCH_CHARACTERS = 4_000_000;

export interface ListBatch extends ReadBatch {
  /** The ledger's entries for these rows, in base64. */
  ledger?: string;
}

/** Comes before the batches, once the file is known to be fit to import. */
export interface ListOpening {
  format: string;
  corrections: RememberedColumns;
}

export async function* listBatches(job: ListJob): AsyncGenerator<ListOpening | ListBatch> {
  using reading = await ListReading.open(job, 'start');
  checkImportable(reading.survey);
  const continuation = await reading.continuation();
  yield { format: reading.grid.format, corrections: correctionsOf(reading.survey.plans) };

  const opening = job.choices.continues ? [] : overlapWarning(continuation.earlier);
  let batch: ListBatch = { records: [], places: [], problems: opening, fraction: 0 };
  let entries: LedgerEntry[] = [];
  let characters = 0;
  const finish = (fraction: number): ListBatch => {
    const done = { ...batch, fraction, ...(entries.length > 0 && { ledger: packEntries(entries).toString('base64') }) };
    batch = { records: [], places: [], problems: [], fraction };
    entries = [];
    characters = 0;
    return done;
  };
  for await (const { plan, items, problems, fraction } of reading.records(continuation)) {
    for (const problem of problems) batch.problems.push(problem);
    for (const { row, records, warnings, refusal, entry } of items) {
      const where = placeOf(plan.table.sheet, row.number);
      if (refusal) batch.problems.push({ severity: 'refused', where, message: refusal, input: spellRow(plan, row) });
      for (const message of warnings) batch.problems.push({ severity: 'warning', where, message });
      for (const record of records) {
        batch.records.push(record);
        batch.places.push(where);
      }
      if (entry) entries.push(entry);
      for (const cell of row.cells) characters += cell.length;
      if (batch.records.length + batch.problems.length >= BATCH_RECORDS || characters >= BATCH_CHARACTERS)
        yield finish(fraction);
    }
  }
  batch.problems.unshift(...reading.survey.problems);
  yield finish(1);
}

function checkImportable({ plans, questions }: Survey): void {
  refuseOpenQuestions(questions);
  if (plans.some((plan) => plan.isUsable && plan.rows > 0)) return;
  const [first] = plans;
  if (!first || plans.some((plan) => plan.isUsable))
    throw new Failure('no-records', 'The list has no rows of people in it.');
  const { sheet, row, names } = first.table;
  const seen = row > 0 ? ` (${placeOf(sheet, row)} has ${quote(names.join(', '))})` : '';
  throw new Failure(
    'no-name-column',
    `This is not PFIF, nor a list with a column known to hold names${seen}. Say which it is, as in --column A=full_name, and add --header-row 0 if the first row is a person.`,
  );
}

function overlapWarning([closest]: EarlierList[]): Problem[] {
  if (!closest || closest.isContained || closest.shared * 2 < closest.rows) return [];
  const { shared, rows, importId } = closest;
  const message =
    `The file has ${shared} of the ${rows} people of import ${importId}, but not all of its rows, so it is taken as another list. ` +
    `If it is the same list, withdraw this import and repeat it with --continues ${importId}.`;
  return [{ severity: 'warning', where: 'whole list', message }];
}

function correctionsOf(plans: TablePlan[]): RememberedColumns {
  const corrected = plans.filter(({ table, columns }) => table.row > 0 && columns.some((column) => column.isFixed));
  return Object.fromEntries(
    corrected.map(({ table, columns }) => [
      signatureOf(table.names),
      Object.fromEntries(columns.flatMap(({ field, isFixed }, index) => (isFixed ? [[index, field]] : []))),
    ]),
  );
}

function spellRow({ columns }: TablePlan, { cells }: Row): string {
  return cells.flatMap((cell, index) => (cell ? `${columns[index]?.name}: ${cell}` : [])).join('\n');
}
