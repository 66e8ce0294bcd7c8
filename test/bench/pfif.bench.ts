import assert from 'node:assert/strict';
import { appendFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { XMLParser } from 'fast-xml-parser';
import { type MarkedPersonWithNotes, NOTE_FIELDS, PERSON_FIELDS } from '../../pfif/model.ts';
import { documentEnd, documentStart, writeDocument, writeEntries } from '../../pfif/write-document.ts';
import { inventPeople } from '../support/invented-people.ts';
import type { Benchmark, Figure } from './benchmark.ts';
import { measureCli } from './measured-cli.ts';

const USUAL_PERSONS = 100_000;
const PAGE = 1000;
const MEMORY_TARGET_MB = 400;
const PFIF = { container: 'pfif', version: '1.4' } as const;

function* pagesOf(count: number) {
  let page: MarkedPersonWithNotes[] = [];
  for (const { person, notes } of inventPeople({ count })) {
    if (page.push({ person, notes: notes.map((note) => ({ note })) }) < PAGE) continue;
    yield page;
    page = [];
  }
  if (page.length > 0) yield page;
}

/** Parses documents of 1,000 persons that are already in memory, and inserts each in a transaction. Nothing is checked. */
function bareSeconds(count: number, dir: string) {
  const parser = new XMLParser({ parseTagValue: false, removeNSPrefix: true });
  const db = new Sqlite(join(dir, 'bare.db'));
  db.pragma('journal_mode = wal');
  const inserter = (table: string, fields: readonly string[]) => {
    db.exec(`create table ${table} (${fields.join(', ')}, primary key (${fields[0]}))`);
    const insert = db.prepare(`insert into ${table} values (${fields.map(() => '?').join(', ')})`);
    return (record: Record<string, unknown>) => insert.run(fields.map((field) => record[field] ?? null));
  };
  const [insertPerson, insertNote] = [inserter('persons', PERSON_FIELDS), inserter('notes', NOTE_FIELDS)];
  const insertAll = db.transaction((persons: Record<string, unknown>[]) => {
    for (const person of persons) {
      insertPerson(person);
      insertNote(person.note as Record<string, unknown>);
    }
  });
  let elapsed = 0;
  for (const page of pagesOf(count)) {
    const bytes = Buffer.from(writeDocument(PFIF, page));
    const started = performance.now();
    insertAll([parser.parse(bytes.toString()).pfif.person].flat());
    elapsed += performance.now() - started;
  }
  db.close();
  return elapsed / 1000;
}

function memory(what: string, value: number): Figure {
  return {
    what: `${what}, peak memory`,
    value,
    unit: 'MB',
    target: { text: `at most ${MEMORY_TARGET_MB} MB`, met: value <= MEMORY_TARGET_MB },
  };
}

export const benchmark: Benchmark = {
  async run({ scale, dir }) {
    const count = Math.round(USUAL_PERSONS * scale);
    const [file, data] = [join(dir, 'people.xml'), join(dir, 'data')];
    appendFileSync(file, documentStart(PFIF));
    for (const page of pagesOf(count)) appendFileSync(file, writeEntries(PFIF, page));
    appendFileSync(file, documentEnd(PFIF));
    const sampled = Math.min(count, USUAL_PERSONS);
    const bare = (bareSeconds(sampled, dir) * count) / sampled;

    measureCli(data, ['status']);
    const imported = measureCli(data, ['import', file]);
    assert.deepEqual([imported.result.persons.added, imported.result.notes.added], [count, count]);
    const exported = measureCli(data, ['export', '--out', join(dir, 'export.xml')]);
    assert.deepEqual([exported.result.persons, exported.result.notes], [count, count]);

    const size = `${count.toLocaleString('en')} persons and as many notes`;
    const scaled = sampled < count ? `, scaled from ${sampled.toLocaleString('en')}` : '';
    return [
      {
        what: `Import ${size} (${Math.round(statSync(file).size / 1024 ** 2)} MB of PFIF)`,
        value: imported.seconds,
        unit: 's',
        baseline: { what: `bare fast-xml-parser plus bare SQLite inserts${scaled}`, value: bare },
        target: { text: 'at most twice the baseline', met: imported.seconds <= 2 * bare },
      },
      memory('Import', imported.megabytes),
      { what: `Export ${size} as PFIF`, value: exported.seconds, unit: 's' },
      memory('Export', exported.megabytes),
    ];
  },
};
