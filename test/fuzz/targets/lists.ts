import { randomUUID } from 'node:crypto';
import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { listBatches } from '../../../main/sheets/list-batches.ts';
import { workbook } from '../../support/workbooks.ts';
import type { FuzzTarget } from '../target.ts';

const EVERYDAY =
  'North School\nNombre;Apellidos;Sexo;Edad;DOB;País;Status;Consent\nJosé;Núñez;H;unos 40;23/04/1990;España;vivo;sí\n"Zoé\nZoe";"d""Arc";M;6 meses;3 abr 29;FR;;no\n';
const WITH_IDS =
  'time_zone_offset\n8\nperson_record_id,full_name,source_date,note_record_id,status,text\nexample.org/1,Pia,2030-1-5 3:26 PM,1,believed_alive,Hi\n2,Jo,,,,\n';

const sheetRow = (text: string, at: number) =>
  `<row r="${at + 1}"><c r="A${at + 1}" t="inlineStr"><is><t>${text}</t></is></c><c r="B${at + 1}" s="${at}"><v>32966</v></c></row>`;
const SHEET = `<worksheet><sheetData>${['Name', 'Pia', 'Jo &amp; Al', 'Zoé'].map(sheetRow).join('')}<row><c><f>A1</f></c><c t="b"><v>1</v></c></row></sheetData><mergeCell ref="A4:A5"/></worksheet>`;
// Linux keeps /dev/shm in memory.
const path = join(existsSync('/dev/shm') ? '/dev/shm' : tmpdir(), `people-finder-fuzz-${randomUUID()}`);

export const target: FuzzTarget = {
  name: 'lists',
  seeds: () => [
    Buffer.from(EVERYDAY),
    iconv.encode(EVERYDAY, 'windows-1252'),
    iconv.encode(`\ufeff${EVERYDAY.replaceAll(';', '\t')}`, 'utf-16le'),
    Buffer.from(WITH_IDS),
    // Not compressed, so that mutations reach the XML.
    workbook(
      [
        {
          rows: [
            ['Name', 'DOB', 'Postcode'],
            ['Pia', { value: 32966, style: 1 }, { value: 901, style: 2 }],
            ['', true],
          ],
          merged: ['A2:A3'],
        },
      ],
      { level: 0 },
    ),
    Buffer.from(SHEET),
    workbook([{ rows: [['Name'], ['Pia']] }]),
  ],
  run(input) {
    // A changed sheet would stop at its checksum, so an input may also be the sheet inside a workbook.
    const isSheet = input.toString('latin1', 0, 5) === SHEET.slice(0, 5);
    writeFileSync(path, isSheet ? workbook([{ rows: [], xml: input.toString() }], { level: 0 }) : input);
    const job = { path, choices: {}, remembered: {}, lists: [], key: 1, domain: 'fuzz', now: Date.UTC(2030, 2, 1) };
    return Array.fromAsync(listBatches(job));
  },
  close: () => rmSync(path, { force: true }),
};
