import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readDelimited } from '../../main/sheets/grid/delimited.ts';
import { csvLines } from '../../main/sheets/grid/write-csv.ts';
import { MAX_COLUMNS, MAX_ROW_CHARACTERS, MAX_ROWS_ABOVE_HEADER, MAX_TABLES } from '../../main/sheets/limits.ts';
import { ROWS_SURVEYED_AHEAD } from '../../main/sheets/list-reading.ts';
import { readList } from './support.ts';

const CLEAN =
  'Given name,Surname,Sex,Age,Postcode,Description\nJosé,Núñez Peña,M,40,03160,"Red coat\nLimps"\nZoé,Lefèvre,F,7,45000,\n';

describe('a list as people save it gives the same records as a clean one', () => {
  const saved = {
    'a byte-order mark': `\ufeff${CLEAN}`,
    'UTF-16': iconv.encode(`\ufeff${CLEAN.replaceAll(',', '\t')}`, 'utf-16le'),
    'UTF-16 with no mark': iconv.encode(CLEAN, 'utf-16be'),
    'Windows-1252 and semicolons': iconv.encode(CLEAN.replaceAll(',', ';'), 'windows-1252'),
    'Mac Roman and carriage returns': iconv.encode(CLEAN.replaceAll('\n', '\r'), 'macintosh'),
    'CRLF and a separator line': `sep=|\n${CLEAN.replaceAll(',', '|')}`.replaceAll('\n', '\r\n'),
    'decomposed accents': CLEAN.normalize('NFD'),
    'a title, empty rows and a total': `North School; list of 1 March\n\n${CLEAN}\n,,,\nTotal,2\n`,
    'stray spaces and capitals': CLEAN.replace(/^.*/, (header) => header.toUpperCase())
      .replaceAll(',', ' , ')
      .replace('Núñez ', 'Núñez  '),
    'a repeated header': CLEAN.replace('Zoé', `${CLEAN.split('\n')[0]}\nZoé`),
    'a header of two rows': CLEAN.replace(/^.*/, 'Name,,Sex,Age,Postcode,Description\nFirst,Last,,,,'),
    'Spanish words': CLEAN.replace(/^.*/, 'Nombre,Apellidos,Sexo,Edad,C.P.,Descripción')
      .replace(',M,', ',H,')
      .replace(',F,7', ',M,7 años'),
    'French words': CLEAN.replace(/^.*/, 'Prénom,Nom,Sexe,Âge,Code postal,Signalement').replace(',M,', ',H,'),
    'Arabic words': CLEAN.replace(/^.*/, 'الاسم,اللقب,الجنس,العمر,الرمز البريدي,الوصف').replace(',M,40', ',ذكر,٤٠'),
    'numbers dressed up': CLEAN.replace('03160', '="03160"').replace('45000', '45000.0'),
  };
  test.each(Object.entries(saved))('%s', async (_, content) => {
    const { people } = await readList(content);
    expect(people).toEqual((await readList(CLEAN)).people);
    expect(people[0]).toMatchObject({
      full_name: 'José Núñez Peña',
      sex: 'male',
      age: '40',
      home_postal_code: '03160',
      description: 'Red coat\nLimps',
    });
  });
});

test.each([
  ['windows-1256', 'الاسم,العمر\nمحمد صالح,40\nفاطمة علي,30\n', 'محمد صالح'],
  ['windows-1251', 'Name\nИван Петров\nОльга Смирнова\n', 'Иван Петров'],
  ['shift_jis', 'Name\nあおき はな\n山田 太郎\n', 'あおき はな'],
])('%s is recognised', async (encoding, text, name) => {
  expect((await readList(iconv.encode(text, encoding))).people[0]?.full_name).toBe(name);
});

test('a Windows-1252 list under a title, with an approximate age', async () => {
  const { people, problems } = await readList(
    iconv.encode('Évacués – école\nGiven name;Surname;Village;Age\nNoor;Saleh;Kafr Zita;ca. 40\n', 'windows-1252'),
  );
  expect(people).toMatchObject([
    { full_name: 'Noor Saleh', home_city: 'Kafr Zita', age: '40', remarks: 'Age: ca. 40' },
  ]);
  expect(problems).toEqual([]);
});

test('a short row', async () => {
  expect((await readList('full_name,age,home_city,sex\nPia Lund,40')).people).toMatchObject([
    { full_name: 'Pia Lund', age: '40' },
  ]);
});

test('unknown columns, and values that fit no field, are kept for staff only', async () => {
  const { people, notes, problems } = await readList(
    'Name,Age,Medication,Notes,Status\nPia Lund,grown up,Insulin,Fled her husband,married\n',
  );
  expect(people[0]?.remarks).toBe('Age: grown up\nMedication: Insulin\nNotes: Fled her husband\nStatus: married');
  expect(Object.keys(people[0] ?? {}).sort()).toEqual([
    'full_name',
    'person_record_id',
    'remarks',
    'restricted',
    'source_date',
  ]);
  expect(notes).toEqual([]);
  expect(problems.map(({ where }) => where)).toEqual(['row 2', 'row 2']);
});

test('columns whose name is not enough are settled by their values', async () => {
  const place = await readList('Nombre,State,Last seen\nAna Gil,Jalisco,The bridge\n');
  expect([place.people[0]?.home_state, place.notes[0]?.last_known_location]).toEqual(['Jalisco', 'The bridge']);
  expect((await readList('Nombre,Estado\nAna Gil,Embarazada\n')).people[0]?.remarks).toBe('Estado: Embarazada');
  const status = await readList('Nombre,Estado,Last seen\nAna Gil,Desaparecida,03/04/2030\n');
  expect([status.notes[0]?.status, status.people[0]?.remarks]).toEqual(['believed_missing', 'Last seen: 03/04/2030']);
});

test('protection fails closed', async () => {
  const { people } = await readList('Name,Consent,At risk\nA,yes,no\nB,no,\nC,,\nD,ask later,\nE,yes,x\nF,oui,\n');
  expect(people.map(({ restricted }) => restricted)).toEqual([
    undefined,
    'No consent',
    'No consent',
    'No consent',
    'x',
    undefined,
  ]);
});

test('a doubt is neither consent nor safety', async () => {
  const { people } = await readList('Name,Consent,At risk\nA,yes?,\nB,yes,?\nC,yes,no?\nD,yes,-\n');
  expect(people.map(({ restricted }) => restricted)).toEqual(['No consent', '?', 'no?', undefined]);
});

test("the list's status and place hold only where a row does not say otherwise", async () => {
  const { notes } = await readList('Name,Status,Location\nA,,\nB,missing,\nC,,Clinic\nD,dead?,\n', {
    status: 'believed_alive',
    place: 'North School',
  });
  expect(notes.map((note) => [note.person_record_id, note.status, note.last_known_location])).toEqual([
    ['test/list.1.1', 'believed_alive', 'North School'],
    ['test/list.1.2', 'believed_missing', undefined],
    ['test/list.1.3', 'believed_alive', 'Clinic'],
  ]);
});

describe('what is ambiguous is asked about', () => {
  const born = async (text: string, choices = {}) =>
    (await readList(text, choices)).people.map((person) => person.date_of_birth);

  test('the order of day and month', async () => {
    await expect(readList('Name,DOB\nA,03/04/1990\n')).rejects.toThrow(
      /"03\/04\/1990" in row 2.*--date-order dmy for 1990-04-03/,
    );
    await expect(readList('Name,DOB\nA,03/04/1990\nB,23/04/1990\nC,04/23/1990\n')).rejects.toThrow('ambiguous');
    expect(await born('Name,DOB\nA,03/04/1990\n', { dateOrder: 'mdy' })).toEqual(['1990-03-04']);
    expect(await born('Name,DOB\nA,03/04/1990\nB,04/23/1990\n', { dateOrder: 'dmy' })).toEqual([
      '1990-03-04',
      '1990-04-23',
    ]);
    expect(await born('Name,DOB (dd/mm/yyyy)\nA,03/04/1990\n')).toEqual(['1990-04-03']);
  });

  test('in a long list too, however far down the doubt or its answer lies', async () => {
    const long = (first: string, last: string) =>
      `Name,DOB\nA,${first}\n${`${'B'.repeat(75)},1990\n`.repeat(1.5 * ROWS_SURVEYED_AHEAD)}${last}\n`;
    expect((await born(long('03/04/1990', 'C,04/23/1990')))[0]).toBe('1990-03-04');
    expect((await born(long('', 'C,13/04/1990\nBorn,Name\n23/04/1990,D\nName,DOB\nE,1991'))).slice(-3)).toEqual([
      '1990-04-13',
      '1990-04-23',
      '1991',
    ]);
    await expect(born(long('', 'C,03/04/1990'))).rejects.toMatchObject({ code: 'ambiguous-list' });
  });

  test('"M" in Spanish', async () => {
    await expect(readList('Nombre,Sexo\nCruz Gil,M\n')).rejects.toThrow('--letter-m');
    expect((await readList('Nombre,Sexo\nCruz Gil,M\n', { letterM: 'female' })).people[0]?.sex).toBe('female');
    expect((await readList('Nombre,Sexo\nCruz Gil,M\nAna Gil,F\n')).people[0]?.sex).toBe('male');
  });

  test('a code page', async () => {
    const bytes = iconv.encode('Name\nAyşe Kaya\n', 'windows-1254');
    await expect(readList(bytes)).rejects.toThrow('--encoding windows-1254 for "Ayşe Kaya"');
    expect((await readList(bytes, { encoding: 'windows-1254' })).people[0]?.full_name).toBe('Ayşe Kaya');
  });

  test('a list with no header', async () => {
    const pasted = 'Pia Lund\t40\nJo Berg\t7\n';
    await expect(readList(pasted)).rejects.toThrow('--column A=full_name');
    await expect(readList(pasted, { columns: { A: 'full_name' } })).rejects.toThrow('--header-row 0');
    const { people } = await readList(pasted, { columns: { A: 'full_name', B: 'age' }, headerRows: { '*': 0 } });
    expect(people).toMatchObject([{ full_name: 'Pia Lund', age: '40' }, { full_name: 'Jo Berg' }]);
  });

  test('a column that the file does not have', async () => {
    await expect(readList('Name,Danger\nA,yes\n', { columns: { Dangr: 'restricted' } })).rejects.toThrow(
      'no column "Dangr"',
    );
  });
});

test('every row is imported or reported, by the number a spreadsheet shows', async () => {
  const { people, problems } = await readList(
    'Name,Age,Town\n"Pepe,40,Rojales\n"Two\nlines",3,\n\n,50,Dolores\nLund, Pia,40,Oslo\nJo Berg,7,Oslo,came late\n',
  );
  expect(people.map((person) => person.full_name)).toEqual(['"Pepe', 'Two\nlines', 'Jo Berg']);
  expect(people[2]?.remarks).toBe('Column D: came late');
  expect(problems.map(({ severity, where }) => `${severity} ${where}`)).toEqual([
    'refused row 5',
    'refused row 6',
    'warning row 7',
  ]);
});

test('a second table has columns of its own', async () => {
  const { people } = await readList('Name,Age\nPia Lund,40\n\nSouth School\nEdad,Nombre,Pueblo\n7,Jo Berg,Rojales\n');
  expect(people).toMatchObject([
    { full_name: 'Pia Lund', age: '40' },
    { full_name: 'Jo Berg', age: '7', home_city: 'Rojales' },
  ]);
});

test("Person Finder's import template: short ids, local times, and a note that shares the author", async () => {
  const { people, notes } = await readList(
    'time_zone_offset\n8\nperson_record_id,full_name,author_name,source_date,note_record_id,status,text\n1,Pia Lund,Desk,2030-1-5 15:26,1,believed_missing,Gone\n1,Pia Lund,Desk,2030-1-5 15:26,2,believed_alive,Back\n',
  );
  expect(people).toMatchObject([{ source_date: '2030-01-05T07:26:00Z' }]);
  expect(notes).toMatchObject(
    ['Gone', 'Back'].map((text) => ({ text, author_name: 'Desk', person_record_id: people[0]?.person_record_id })),
  );
  expect(new Set(notes.map((note) => note.note_record_id)).size).toBe(2);
});

test("Person Finder's notes template makes no people", async () => {
  const template =
    'person_record_id,full_name,source_date,author_name,text,author_made_contact\nexample.org/1,Pia Lund,2030-01-05T07:26:00Z,Jo,Seen,TRUE\n';
  expect(await readList(template)).toMatchObject({
    people: [],
    notes: [{ person_record_id: 'example.org/1', author_made_contact: 'true' }],
  });
  expect((await readList(template, { rowsAre: 'people' })).people).toHaveLength(1);
});

test('a row with an id and no name is a note, unless it says more of the person', async () => {
  const { people, notes } = await readList(
    'person_record_id,full_name,age,status\nexample.org/1,,40,alive\nexample.org/2,,,alive\n',
  );
  expect(people).toMatchObject([{ person_record_id: 'example.org/1', age: '40' }]);
  expect(notes).toHaveLength(2);
});

test.each([
  ['', 'empty-file'],
  ['Name,Age\n', 'no-records'],
  ['Dear all,\nthe meeting is at noon.\n', 'no-name-column'],
  ['%PDF-1.7', 'unknown-format'],
  [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'unknown-format'],
  [Buffer.from(Array.from({ length: 4000 }, (_, index) => (index * 7919) % 251)), 'unknown-format'],
])('what is no list is refused whole (%#)', async (content, code) => {
  await expect(readList(content)).rejects.toMatchObject({ code });
});

test.each([
  ['columns', (count: number) => `Name,Bed\nPia${',x'.repeat(count - 1)}\n`, MAX_COLUMNS],
  ['characters in a row', (count: number) => `Name,ignore\nPia,${'x'.repeat(count - 4)}\n`, MAX_ROW_CHARACTERS],
  [
    'tables',
    (count: number) => Array.from({ length: count }, (_, index) => `Name,Age,c${index}\nPia,4\n`).join(''),
    MAX_TABLES,
  ],
])('the limit on %s', async (_, make, limit) => {
  expect((await readList(make(limit))).people.length).toBeGreaterThan(0);
  await expect(readList(make(limit * 5))).rejects.toMatchObject({ code: 'too-large' });
});

test('a header further down than is searched can be named', async () => {
  const under = (count: number) => `${'Some words\n'.repeat(count)}Name\nPia Lund\n`;
  expect((await readList(under(MAX_ROWS_ABOVE_HEADER - 1))).people).toHaveLength(1);
  await expect(readList(under(500))).rejects.toMatchObject({ code: 'no-name-column' });
  expect((await readList(under(500), { headerRows: { '*': 501 } })).people).toHaveLength(1);
});

test('any cells survive writing and reading, however the text is cut into chunks', async () => {
  const cell = fc
    .string({ unit: fc.constantFrom(...'a é,;"\'=+-@\n\t'), maxLength: 8 })
    .map((text) => `${text.trim()}x`);
  const table = fc.array(fc.array(cell, { minLength: 1, maxLength: 4 }), { minLength: 1, maxLength: 5 });
  const property = fc.asyncProperty(table, fc.integer({ min: 1, max: 20 }), async (rows, size) => {
    const text = csvLines(rows).replaceAll('\r\n', '\n');
    async function* chunks() {
      for (let at = 0; at < text.length; at += size) yield { text: text.slice(at, at + size), bytesRead: at };
    }
    const read = (await Array.fromAsync(readDelimited(chunks(), ',', text.length))).flatMap((chunk) => chunk.rows);
    expect(read.map((row) => row.cells)).toEqual(rows);
  });
  await fc.assert(property, { seed: 8, numRuns: 300 });
});
