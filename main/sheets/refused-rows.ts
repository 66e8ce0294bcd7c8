import { placeOf } from './grid/grid.ts';
import { csvLines } from './grid/write-csv.ts';
import { FRESH } from './ledger/continuation.ts';
import { type ListJob, ListReading } from './list-reading.ts';
import type { TablePlan } from './survey.ts';

export interface RefusedRowsJob extends ListJob {
  /** Why the registry refused rows that could be read, by place. */
  reasons: [place: string, reason: string][];
}

/** Yields the refused rows as CSV under their own column names, to be mended and imported. */
export async function* refusedRows(job: RefusedRowsJob): AsyncGenerator<string> {
  using reading = await ListReading.open(job);
  const reasons = new Map(job.reasons);
  let headed: TablePlan | undefined;
  for await (const { plan, items } of reading.records(FRESH)) {
    const lines: string[][] = [];
    for (const { row, refusal } of items) {
      const place = placeOf(plan.table.sheet, row.number);
      const reason = refusal ?? reasons.get(place);
      if (!reason) continue;
      if (headed !== plan) lines.push(['import_problem', ...headerOf(plan)]);
      headed = plan;
      lines.push([`${place}: ${reason}`, ...row.cells]);
    }
    if (lines.length > 0) yield csvLines(lines);
  }
}

/** A column that the user mapped is named by its field, so that the file needs no mapping again. */
function headerOf({ columns, table }: TablePlan): string[] {
  const named = columns.slice(0, table.width);
  return named.map(({ name, field, isFixed }) =>
    isFixed && !['remarks', 'row_number'].includes(field) ? field : name,
  );
}
