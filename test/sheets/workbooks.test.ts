import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { EXPANSION_FLOOR_BYTES, MAX_XML_DEPTH } from '../../main/sheets/limits.ts';
import { writeWorkbook } from '../../main/sheets/xlsx/write-workbook.ts';
import { workbook } from '../support/workbooks.ts';
import { readList } from './support.ts';

const inline = (text: string) => `<row><c t="inlineStr"><is><t>${text}</t></is></c></row>`;
const sheetOf = (extra: string) =>
  workbook([
    { rows: [], xml: `<worksheet><sheetData>${inline('Name')}${inline('Pia')}</sheetData>${extra}</worksheet>` },
  ]);

test('date cells, numbers and leading zeros are read as they are shown', async () => {
  const rows = [
    ['Name', 'DOB', 'Age', 'Postcode', 'Phone', 'At risk'],
    ['Pia Lund', { value: 32966, style: 1 }, 39, { value: 901, style: 2 }, 34600111222, true],
    ['Jo Berg', { value: 32964, style: 3 }, '', '', '0600111222', false],
  ] as const;
  const { people, notes } = await readList(workbook([{ rows: rows.map((row) => [...row]) }]));
  expect(people).toMatchObject([
    { date_of_birth: '1990-04-03', age: '39', home_postal_code: '00901', restricted: 'At risk' },
    { date_of_birth: '1990-04', restricted: undefined },
  ]);
  expect(notes.map((note) => note.phone_of_found_person)).toEqual(['34600111222', '0600111222']);
});

test('the 1904 date system', async () => {
  const file = workbook(
    [
      {
        rows: [
          ['Name', 'DOB'],
          ['Pia', { value: 31504, style: 1 }],
        ],
      },
    ],
    { is1904: true },
  );
  expect((await readList(file)).people[0]?.date_of_birth).toBe('1990-04-03');
});

test('every visible sheet is read, and those left out are reported', async () => {
  const file = workbook([
    { name: 'Read me', rows: [['How to fill this in'], ['Write clearly']] },
    { name: 'North', rows: [['Name'], ['Pia Lund']] },
    { name: 'Sur', rows: [['Lista'], [], ['Edad', 'Nombre'], [7, 'Jo Berg']] },
    { name: 'Old', hidden: true, rows: [['Name'], ['Not Now']] },
  ]);
  const { people, problems } = await readList(file);
  expect(people.map((person) => person.full_name)).toEqual(['Pia Lund', 'Jo Berg']);
  expect(problems.map(({ where }) => where)).toEqual(['sheet "Old"', 'sheet "Read me", row 2']);
  expect((await readList(file, { sheets: ['Old'] })).people).toMatchObject([{ full_name: 'Not Now' }]);
  await expect(readList(file, { sheets: ['East'] })).rejects.toThrow('no sheet "East"');
});

test('a cell merged down holds for each row, and one merged across is a heading', async () => {
  const rows = [['Surname', 'Given name', 'Age'], ['Gymnasium'], ['Lund', 'Pia', 40], ['', 'Jo', 7], ['', 'Ana', 9]];
  const { people, problems } = await readList(workbook([{ rows, merged: ['A2:C2', 'A3:A4'] }]));
  expect(people.map((person) => person.full_name)).toEqual(['Pia Lund', 'Jo Lund', 'Ana']);
  expect(problems).toMatchObject([{ where: 'sheet "Sheet1", row 2' }]);
});

test('a long export goes on to further sheets', async () => {
  const names = ['A_x0041_', 'B & <C>', 'D', 'E', 'F'];
  const bytes = Buffer.concat(await Array.fromAsync(writeWorkbook(['full_name'], [names.map((name) => [name])], 2)));
  expect((await readList(bytes)).people.map((person) => person.full_name)).toEqual(names);
});

test('what is damaged, or no workbook, is refused with the cause', async () => {
  const whole = sheetOf('');
  await expect(readList(whole.subarray(0, whole.length - 40))).rejects.toMatchObject({ code: 'damaged-file' });
  await expect(readList(sheetOf('<open>'))).rejects.toThrow(/damaged.*sheet0\.xml/);
  await expect(readList(workbook([{ rows: [], xml: '<!DOCTYPE a [<!ENTITY b "c">]><worksheet/>' }]))).rejects.toThrow(
    'DOCTYPE',
  );
  await expect(readList(zipSync({ 'letter.txt': strToU8('Hello') }))).rejects.toMatchObject({ code: 'unknown-format' });
});

test.each([
  ['nesting', (count: number) => '<a>'.repeat(count) + '</a>'.repeat(count), MAX_XML_DEPTH - 1, 100_000],
  [
    'unpacked size',
    (count: number) => `<a>${' '.repeat(2 ** 20)}</a>`.repeat(count),
    2,
    (1.25 * EXPANSION_FLOOR_BYTES) / 2 ** 20,
  ],
])('the limit on %s', async (_, make, below, above) => {
  expect((await readList(sheetOf(make(below)))).people).toHaveLength(1);
  await expect(readList(sheetOf(make(above)))).rejects.toMatchObject({ code: 'too-large' });
});

test('the limit on text that cells repeat', async () => {
  const repeated = (count: number) =>
    workbook([
      {
        rows: [['Name', 'ignore'], ['Pia', 'x'.repeat(100_000)], ...Array(count - 1).fill(['Jo'])],
        merged: [`B2:B${count + 1}`],
      },
    ]);
  expect((await readList(repeated(300))).people).toHaveLength(300);
  await expect(readList(repeated(2000))).rejects.toMatchObject({ code: 'too-large' });
});

test('plain rows read the same as those that need the XML parser, and a commented row is none', async () => {
  const text = (address: string, value: string) => `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
  const person = (row: number, name: string) =>
    `<row r="${row}" spans="1:3">${text(`A${row}`, name)}<c r="B${row}" s="1"><v>32966</v></c><c r="C${row}" s="2"/></row>`;
  const rows = `<row r="1">${text('A1', 'Name')}${text('B1', 'DOB')}</row>${person(2, ' Zoé_x0020_Lund')}${person(3, 'D&apos;Arc')}
    <!-- </row>${person(4, 'No one')} -->${person(5, 'Jo')}${person(6, 'نور')}`;
  const read = async (xml: string) =>
    (await readList(workbook([{ rows: [], xml: `<worksheet><sheetData>${xml}</sheetData></worksheet>` }]))).people;
  const people = await read(rows);
  expect(people.map((each) => `${each.full_name} ${each.date_of_birth}`)).toEqual(
    ['Zoé Lund', "D'Arc", 'Jo', 'نور'].map((name) => `${name} 1990-04-03`),
  );
  expect(await read(rows.replaceAll('<row ', '<row  '))).toEqual(people);
});

test('a changed byte is noticed, not imported as another name', async () => {
  const bytes = workbook([{ rows: [['Name'], ['Pia Lund']] }], { level: 0 });
  bytes.write('Mia', bytes.indexOf('Pia'));
  await expect(readList(bytes)).rejects.toThrow('checksum is wrong');
});
