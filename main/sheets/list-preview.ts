import { isPlaceholder, type MarkedRecord } from '../../pfif/model.ts';
import { compareText } from '../../shared/collections.ts';
import type { ListPreview, PreviewPerson, PreviewTable } from '../../shared/lists.ts';
import { isRead } from './columns/find-tables.ts';
import { addressOf } from './columns/map-columns.ts';
import { columnLetter, placeOf } from './grid/grid.ts';
import { type ListJob, ListReading } from './list-reading.ts';
import { homeOf } from './print/summary.ts';
import type { TablePlan } from './survey.ts';

const PEOPLE_SHOWN = 8;
const SAMPLES_SHOWN = 3;
const EARLIER_SHOWN = 5;

/** Yields, once, what importing a list with these choices would do. */
export async function* listPreview(job: ListJob): AsyncGenerator<ListPreview> {
  using reading = await ListReading.open(job);
  const { grid, survey } = reading;
  const continuation = await reading.continuation();
  const people: PreviewPerson[] = [];
  let rows = 0;
  let refused = 0;
  for await (const { plan, items } of reading.records(continuation)) {
    rows += items.length;
    for (const { row, records, refusal } of items) {
      if (refusal) refused++;
      else if (people.length < PEOPLE_SHOWN)
        people.push(...previewOf(records, () => placeOf(plan.table.sheet, row.number)));
    }
  }
  yield {
    ...(grid.encoding && { encoding: grid.encoding }),
    sheets: grid.sheets.map((sheet) => ({
      name: sheet.name,
      isHidden: sheet.isHidden,
      isRead: isRead(sheet, job.choices),
    })),
    // The upper row of a header of two rows makes a table of its own, with nothing in it.
    tables: survey.plans
      .filter((plan, index) => plan.rows > 0 || survey.plans[index + 1]?.table.sheet !== plan.table.sheet)
      .map(tableOf),
    questions: survey.questions,
    earlier: continuation.earlier.slice(0, EARLIER_SHOWN),
    people,
    known: continuation.known,
    rows,
    refused,
  };
}

function tableOf({ table, columns, rows, firstRow, isRemembered, isUsable }: TablePlan): PreviewTable {
  const shown = columns.map(({ field, samples }, index) => ({
    key: addressOf(table, index),
    letter: columnLetter(index),
    name: table.names[index] ?? '',
    field,
    samples: [...new Set(samples)].slice(0, SAMPLES_SHOWN),
  }));
  return {
    sheet: table.sheet,
    headerRow: table.row,
    firstRow,
    isHeaderPresumed: table.isPresumed,
    isRemembered,
    isUsable,
    columns: shown.filter(({ name, samples }) => name || samples.length > 0),
    rows,
  };
}

/** The people among some records, each with the latest news that these records have of them. */
export function previewOf(records: readonly MarkedRecord[], placeOfRecord: (index: number) => string): PreviewPerson[] {
  const notes = records.flatMap((record) => ('note' in record ? record.note : []));
  notes.sort((a, b) => compareText(a.source_date, b.source_date));
  const listed = [...records.entries()].flatMap(([index, record]) =>
    'person' in record && !isPlaceholder(record.person) ? { index, ...record } : [],
  );
  return listed.slice(0, PEOPLE_SHOWN).map(({ index, person, restricted }) => {
    const own = notes.filter((note) => note.person_record_id === person.person_record_id);
    return {
      where: placeOfRecord(index),
      name: person.full_name,
      sex: person.sex,
      age: person.age,
      born: person.date_of_birth,
      home: [homeOf(person), person.home_country].filter(Boolean).join(', '),
      status: own.findLast((note) => note.status)?.status,
      place: own.findLast((note) => note.last_known_location)?.last_known_location,
      isRestricted: restricted !== undefined,
    };
  });
}
