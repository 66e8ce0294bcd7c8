import { expect, test } from 'vitest';
import { meaningOfHeader } from '../../main/sheets/columns/header-names.ts';
import { readAge } from '../../main/sheets/values/ages.ts';
import { readCountry } from '../../main/sheets/values/countries.ts';
import { readBirthDate, readTime } from '../../main/sheets/values/dates.ts';
import { readSex, readStatus } from '../../main/sheets/values/words.ts';

/** Compares whole tables, so that one run shows every wrong reading. */
function expectReadings(read: (cell: string) => string | undefined, table: Record<string, string | undefined>) {
  expect(Object.fromEntries(Object.keys(table).map((cell) => [cell, read(cell)]))).toEqual(table);
}

test('ages', () => {
  expectReadings((cell) => readAge(cell)?.value, {
    '040': '40',
    '30-35': '30-35',
    '30 to 35': '30-35',
    'entre 30 y 35 años': '30-35',
    'about 40': '40',
    'ca. 40': '40',
    '~40': '40',
    '40?': '40',
    '40 years old': '40',
    '40 ans': '40',
    '٤٠ سنة': '40',
    'حوالي 40': '40',
    '40s': '40-49',
    '60+': '60-120',
    'under 5': '0-4',
    '<1': '0',
    '1,5': '1',
    '40.0': '40',
    '4.0E+01': '40',
    '6 months': '0',
    '18 meses': '1',
    '3 semaines': '0',
    '2 years 3 months': '2',
    baby: '0-1',
    adult: undefined,
    '-4': undefined,
    '35-30': undefined,
    '400': undefined,
    '1990': undefined,
    '40 kg': undefined,
    '6 m': undefined,
    '2030-05-10': undefined,
  });
});

test('birth dates', () => {
  expectReadings((cell) => readBirthDate(cell, { order: undefined, now: Date.UTC(2030, 2, 1) })?.value, {
    '1990-04-23': '1990-04-23',
    '1990/4/3': '1990-04-03',
    '19900403': '1990-04-03',
    '23/04/1990': '1990-04-23',
    '4/23/1990': '1990-04-23',
    '23.4.90': '1990-04-23',
    '3/3/1990': '1990-03-03',
    '23/04/1990 0:00': '1990-04-23',
    '1990-04-23T00:00:00Z': '1990-04-23',
    '٢٣/٠٤/١٩٩٠': '1990-04-23',
    '1990年4月3日': '1990-04-03',
    '3 April 1990': '1990-04-03',
    'April 3rd, 1990': '1990-04-03',
    '03-Apr-90': '1990-04-03',
    'Tuesday, April 3, 1990': '1990-04-03',
    '3 de abril de 1990': '1990-04-03',
    '1er février 1990': '1990-02-01',
    '3 mar 1990': '1990-03-03',
    '3 نيسان 1990': '1990-04-03',
    '3 كانون الثاني 1990': '1990-01-03',
    'Apr 1990': '1990-04',
    '4/1990': '1990-04',
    '1990': '1990',
    '32966': '1990-04-03',
    '23/04/12': '2012-04-23',
    '23/04/30': '1930-04-23',
    '03/04/1990': undefined,
    '31/02/1990': undefined,
    'Apr-12': undefined,
    soon: undefined,
  });
});

test('a two-digit year that fits a child and a very old person is doubted', () => {
  const reading = readBirthDate('23/04/28', { order: undefined, now: Date.UTC(2030, 2, 1) });
  expect(reading).toMatchObject({ value: '2028-04-23', doubt: expect.stringContaining('1928') });
});

test('a birth in the future is doubted', () => {
  expect(readBirthDate('2090-01-01', { order: undefined, now: Date.UTC(2030, 2, 1) })?.doubt).toBe(
    'lies in the future',
  );
});

test('times', () => {
  expectReadings((cell) => readTime(cell, 'dmy', 5.75), {
    '2030-03-01T10:00:00Z': '2030-03-01T10:00:00Z',
    '2030-03-01 10:00:00+02:00': '2030-03-01T08:00:00Z',
    '2030/3/1 15:45': '2030-03-01T10:00:00Z',
    '01/03/2030 3:45:10 PM': '2030-03-01T10:00:10Z',
    '01/03/2030 12:45 am': '2030-02-28T19:00:00Z',
    '2030-03-01 25:00': undefined,
    '2030-03': undefined,
  });
});

test('sexes, statuses and countries', () => {
  expectReadings((cell) => readSex(cell, 'male'), {
    F: 'female',
    MUJER: 'female',
    Varón: 'male',
    'm.': 'male',
    Homme: 'male',
    انثى: 'female',
    child: undefined,
  });
  expectReadings((cell) => readStatus(cell)?.value, {
    Safe: 'believed_alive',
    'NOT FOUND': 'believed_missing',
    'Found dead': 'believed_dead',
    Desaparecida: 'believed_missing',
    blessé: 'believed_alive',
    مفقود: 'believed_missing',
    'dead?': undefined,
    married: undefined,
  });
  expectReadings(readCountry, {
    es: 'ES',
    España: 'ES',
    ESP: 'ES',
    Maroc: 'MA',
    سوريا: 'SY',
    Syria: 'SY',
    USA: 'US',
    UK: 'GB',
    'cote d’ivoire': 'CI',
    Congo: undefined,
    Atlantis: undefined,
  });
});

test('column names', () => {
  expectReadings(meaningOfHeader, {
    SURNAME: 'family_name',
    Apellidos: 'family_name',
    Prénom: 'given_name',
    FirstName: 'given_name',
    'D.O.B.': 'date_of_birth',
    'Age (years)': 'age',
    'Age / العمر': 'age',
    'تاريخ الميلاد': 'date_of_birth',
    person_home_city: 'home_city',
    note_status: 'status',
    'Born (dd/mm/yyyy)': 'date_of_birth',
    'Name (next of kin)': undefined,
    'Age (months)': undefined,
    'Mother’s name': undefined,
  });
});
