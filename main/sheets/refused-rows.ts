import { readTables } from './columns/find-tables.ts';
import { placeOf } from './grid/grid.ts';
import { csvLines } from './grid/write-csv.ts';
import { type ListJob, ListReading } from './list-reading.ts';
import type { TablePlan } from './survey.ts';

export interface RefusedRowsJob extends ListJob {
  /** Why each row was refused, by its place. */
  reasons: ReadonlyMap<string, string>;
}

/** Yields the refused rows as CSV under their own column names, to be mended and imported. */
export async function* refusedRows(job: RefusedRowsJob): AsyncGenerator<string> {
  using reading = await ListReading.open(job);
  let headed: TablePlan | undefined;
  for await (const { table, rows } of readTables(reading.grid, job)) {
    const plan = reading.survey.plans[table.index];
    const lines: string[][] = [];
    for (const { number, cells } of rows) {
      const place = placeOf(table.sheet, number);
      const reason = job.reasons.get(place);
      if (!reason || !plan) continue;
      if (headed !== plan) lines.push(['import_problem', ...headerOf(plan)]);
      headed = plan;
      lines.push([`${place}: ${reason}`, ...cells]);
    }
    if (lines.length > 0) yield csvLines(lines);
  }
}

/** A column that the user mapped is named by its field, so that the file needs no mapping again. */
function headerOf({ columns, table }: TablePlan): string[] {
  const named = columns.slice(0, table.width);
  return named.map(({ name, field, isFixed }) => (isFixed && field !== 'remarks' ? field : name));
}
