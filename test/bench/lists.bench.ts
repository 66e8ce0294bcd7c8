import assert from 'node:assert/strict';
import { appendFileSync, rmSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { csvLines } from '../../main/sheets/grid/write-csv.ts';
import { writeWorkbook } from '../../main/sheets/xlsx/write-workbook.ts';
import type { Person } from '../../pfif/model.ts';
import { documentEnd, documentStart, writeEntries } from '../../pfif/write-document.ts';
import { inventPeople } from '../support/invented-people.ts';
import type { Benchmark, Figure } from './benchmark.ts';
import { measureCli } from './measured-cli.ts';

const USUAL_ROWS = 100_000;
const PAGE = 1000;
/** The formats differ by less than one run does from the next, so they take turns and each one's fastest run counts. */
const USUAL_ROUNDS = 3;
const MEMORY_TARGET_MB = 400;
const PFIF = { container: 'pfif', version: '1.4' } as const;

/** An everyday list: no ids, dates with the day first, and a letter for the sex. */
const COLUMNS: Record<string, (person: Person) => string | undefined> = {
  'First name': (person) => person.given_name,
  Surname: (person) => person.family_name,
  Sex: (person) => person.sex?.[0]?.toUpperCase(),
  Age: (person) => person.age,
  DOB: (person) => person.date_of_birth?.split('-').reverse().join('/'),
  Address: (person) => person.home_street,
  Village: (person) => person.home_city,
  Postcode: (person) => person.home_postal_code,
  Country: (person) => person.home_country,
  Description: (person) => person.description,
};

/** Only the fields that the list has, so that both files hold the same people. */
function* pagesOf(count: number) {
  let page: Person[] = [];
  for (const { person } of inventPeople({ count, notesPerPerson: 0 })) {
    const { person_record_id, source_date, full_name, sex, age, date_of_birth, description } = person;
    const { given_name = full_name, family_name, home_street, home_city, home_postal_code, home_country } = person;
    const home = { home_street, home_city, home_postal_code, home_country };
    page.push({
      person_record_id,
      source_date,
      full_name,
      given_name,
      family_name,
      sex,
      age,
      date_of_birth,
      description,
      ...home,
    });
    if (page.length < PAGE) continue;
    yield page;
    page = [];
  }
  if (page.length > 0) yield page;
}

function* rowsOf(count: number) {
  for (const page of pagesOf(count))
    yield page.map((person) => Object.values(COLUMNS).map((cell) => cell(person) ?? ''));
}

export const benchmark: Benchmark = {
  async run({ scale, dir }) {
    const count = Math.round(USUAL_ROWS * scale);
    const sampled = Math.min(count, USUAL_ROWS);
    const path = (name: string) => join(dir, name);
    appendFileSync(path('people.xml'), documentStart(PFIF));
    for (const page of pagesOf(sampled))
      appendFileSync(
        path('people.xml'),
        writeEntries(
          PFIF,
          page.map((person) => ({ person, notes: [] })),
        ),
      );
    appendFileSync(path('people.xml'), documentEnd(PFIF));
    appendFileSync(path('people.csv'), csvLines([Object.keys(COLUMNS)]));
    for (const rows of rowsOf(count)) appendFileSync(path('people.csv'), csvLines(rows));
    await writeFile(path('people.xlsx'), writeWorkbook(Object.keys(COLUMNS), rowsOf(count)));

    const importAfresh = (file: string, expected: number) => {
      rmSync(path('data'), { recursive: true, force: true });
      measureCli(path('data'), ['status']);
      const measured = measureCli(path('data'), ['import', path(file)]);
      assert.equal(measured.result.persons.added, expected);
      return measured;
    };
    const rounds = Array.from({ length: scale > 1 ? 1 : USUAL_ROUNDS }, () => ({
      pfif: importAfresh('people.xml', sampled),
      xlsx: importAfresh('people.xlsx', count),
      csv: importAfresh('people.csv', count),
    }));
    const overRounds = (format: 'pfif' | 'xlsx' | 'csv') => ({
      seconds: Math.min(...rounds.map((round) => round[format].seconds)),
      megabytes: Math.max(...rounds.map((round) => round[format].megabytes)),
    });
    const scaled = sampled < count ? `, scaled from ${sampled.toLocaleString('en')}` : '';
    const baseline = {
      what: `the same people as PFIF${scaled}`,
      value: (overRounds('pfif').seconds * count) / sampled,
    };
    const figuresOf = (what: string, { seconds, megabytes }: ReturnType<typeof overRounds>): Figure[] => [
      {
        what,
        value: seconds,
        unit: 's',
        baseline,
        target: { text: 'at least as fast', met: seconds <= baseline.value },
      },
      {
        what: `${what}, peak memory`,
        value: megabytes,
        unit: 'MB',
        target: { text: `at most ${MEMORY_TARGET_MB} MB`, met: megabytes <= MEMORY_TARGET_MB },
      },
    ];
    const rows = `${count.toLocaleString('en')} rows`;
    const again = measureCli(path('data'), ['import', path('people.csv')]);
    assert.equal(again.result.persons.unchanged, count);
    return [
      ...figuresOf(`Import ${rows} of CSV`, overRounds('csv')),
      ...figuresOf(`Import ${rows} of XLSX`, overRounds('xlsx')),
      { what: 'Import the same CSV again, adding no one', value: again.seconds, unit: 's' },
      { what: 'Import the same CSV again, peak memory', value: again.megabytes, unit: 'MB' },
    ];
  },
};
