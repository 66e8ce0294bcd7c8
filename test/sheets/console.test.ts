import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test, vi } from 'vitest';
import * as exportsFeature from '../../main/console/features/exports.ts';
import * as imports from '../../main/console/features/imports.ts';
import * as printouts from '../../main/console/features/printouts.ts';
import * as quarantine from '../../main/console/features/quarantine.ts';
import { intake } from '../../main/registry/intake.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { noticeboardOf } from '../../main/sheets/print/noticeboard.ts';
import { posterOf } from '../../main/sheets/print/summary.ts';
import { StagedFiles } from '../../main/sheets/staged-files.ts';
import { sheetMessages } from '../../renderer/features/print/sheet-messages.ts';
import { LANGUAGES } from '../../renderer/i18n/catalogue.ts';
import { exportsApi } from '../../shared/api/exports.ts';
import { importsApi } from '../../shared/api/imports.ts';
import { jobsApi } from '../../shared/api/jobs.ts';
import { MAX_PRINTED_NAMES, printoutsApi } from '../../shared/api/printouts.ts';
import { quarantineApi } from '../../shared/api/quarantine.ts';
import { testConsole } from '../support/console.ts';
import { tempDir } from '../support/nodes.ts';
import { allCases, importList } from './support.ts';

const SHELTERS = `Given name,Surname,Age,Status,Shelter,At risk,DOB
Pia,Lund,40,alive,North School,,1986-01-23
Jo,Lund,7,alive,North School,,
Ana,Gil,50,alive,NORTH SCHOOL,,
Eva,Roth,30,alive,North School,yes,
Max,Berg,60,missing,The bridge,,
Ivo,Sand,70,dead,North School,,`;

async function centre() {
  const made = await testConsole({ features: [imports, exportsFeature, printouts, quarantine] });
  return { ...made, staff: await made.signIn('caseworker') };
}

test('a staged file is its owner’s alone, and no copy outlasts its import', async () => {
  const { node, staff, signIn } = await centre();
  const { fileId } = await staff.upload(importsApi.stage, { name: '../north.csv' }, SHELTERS);
  await expect(
    (await signIn('coordinator')).call(importsApi.previewList, { fileId, choices: {} }),
  ).rejects.toMatchObject({ code: 'file-lapsed' });
  expect(await staff.call(importsApi.previewList, { fileId, choices: {} })).toMatchObject({
    rows: 6,
    known: 0,
    refused: 0,
  });
  expect(await allCases(node)).toEqual([]);
  const job = await staff.call(importsApi.start, { fileId, choices: {} });
  await vi.waitFor(
    async () => expect(await staff.call(jobsApi.state, job)).toMatchObject({ result: { persons: { added: 6 } } }),
    20_000,
  );
  expect(readdirSync(join(node.dataDir, 'uploads'))).toEqual([]);
});

test('an upload past the limit is refused and removed', async () => {
  const folder = tempDir();
  const staged = new StagedFiles(folder, 1000);
  await expect(staged.add('me', 'big.csv', Readable.from([Buffer.alloc(100_000)]))).rejects.toMatchObject({
    code: 'too-large',
  });
  expect(readdirSync(folder)).toEqual([]);
  expect((await staged.add('me', 'small.csv', Readable.from([Buffer.alloc(1000)]))).size).toBe(1000);
});

test('a selection is exported, previews as PFIF, and is audited', async () => {
  const { node, staff } = await centre();
  await importList(node, SHELTERS);
  const ids = (await allCases(node)).slice(2, 4).map(({ id }) => id);
  const xml = await (await staff.download(exportsApi.save, { format: 'pfif', audience: 'partner', ids })).text();
  const { fileId, kind } = await staff.upload(importsApi.stage, { name: 'people' }, xml);
  expect([kind, await staff.call(importsApi.previewPfif, { fileId })]).toMatchObject([
    'pfif',
    [{ name: 'Ana Gil', status: 'believed_alive' }],
  ]);
  const audit = await node.store.read
    .selectFrom('audit')
    .select('actor_name')
    .where('action', '=', 'exported')
    .execute();
  expect(audit).toEqual([{ actor_name: 'A caseworker' }]);
});

test('a public noticeboard shows no child at a shelter, no one restricted and no death', async () => {
  const { node, staff, signIn } = await centre();
  await importList(node, SHELTERS);
  const volunteer = await signIn('volunteer');
  const board = async (who: typeof staff, input: object) => {
    const { lists } = await who.call(printoutsApi.noticeboard, { view: 'public', ...input });
    return Object.fromEntries(lists.map(({ key, people }) => [key, people.map(({ name }) => name)]));
  };
  expect(await board(volunteer, {})).toEqual({
    'north school': ['Lund, Pia', 'Gil, Ana'],
    ':ask': ['Lund, Jo', 'Sand, Ivo'],
    ':sought': ['Berg, Max'],
  });
  expect(await board(volunteer, { filter: { place: 'North' } })).toEqual({ 'north school': ['Lund, Pia', 'Gil, Ana'] });
  await expect(board(volunteer, { view: 'staff' })).rejects.toMatchObject({ code: 'role-too-low' });
  expect(await board(staff, { view: 'staff', only: 'north school' })).toMatchObject({
    'north school': { length: 4 },
    ':ask': [],
  });
  const posters = await staff.call(printoutsApi.posters, { ids: (await allCases(node)).map(({ id }) => id) });
  expect(JSON.stringify(posters)).not.toMatch(/Roth|1986|believed_dead/);
});

test('no one is listed at the place where they were last seen before being found', async () => {
  const { node } = await centre();
  await importList(node, 'Name,Age,Status,Last seen\nMax Berg,60,missing,The bridge\nPia Lund,40,,The bridge');
  await importList(node, 'Name,Age,Status\nMax Berg,60,alive', { continues: 'closest' });
  expect((await noticeboardOf([await allCases(node, 'public')], undefined)).lists).toMatchObject([
    { key: ':ask', count: 2 },
  ]);
});

test('a merged person is printed under each of their names', async () => {
  const { node } = await centre();
  await importList(node, 'Given name,Surname,Age\nPia,Lund,40\nPIA,LUND,40\nPia,Berg,40');
  await merge(
    node.registry,
    node.registry.centre,
    (await allCases(node)).map(({ id }) => id),
  );
  const cases = await allCases(node, 'public');
  const [list] = (await noticeboardOf([cases], undefined)).lists;
  expect(list?.people.map(({ name }) => name.toLowerCase())).toEqual(['berg, pia', 'lund, pia']);
  expect(posterOf(cases[0])).toMatchObject({ name: 'Pia Berg', otherNames: ['PIA LUND', 'Pia Lund'] });
});

test('the limit on printed names', async () => {
  const { node } = await centre();
  await importList(node, 'Name\nPia Lund');
  const [found] = await allCases(node);
  expect((await noticeboardOf([Array(MAX_PRINTED_NAMES).fill(found)], undefined)).lists[0]?.people).toHaveLength(
    MAX_PRINTED_NAMES,
  );
  expect(await noticeboardOf([Array(3 * MAX_PRINTED_NAMES).fill(found)], undefined)).toMatchObject({
    isTooLong: true,
    lists: [{ people: [] }],
  });
});

test('the paper sheet imports as it stands, in every language', async () => {
  const { staff } = await centre();
  for (const language of LANGUAGES) {
    const blank = await staff.download(printoutsApi.blankWorkbook, { columns: Object.values(sheetMessages[language]) });
    const { fileId } = await staff.upload(importsApi.stage, { name: 'sheet.xlsx' }, await blank.bytes());
    const { tables } = await staff.call(importsApi.previewList, { fileId, choices: {} });
    expect(tables[0]?.columns.map(({ field }) => field)).toEqual(Object.keys(sheetMessages.en));
  }
});

test('the quarantine is read, accepted from and discarded', async () => {
  const { node, staff } = await centre();
  const person = {
    person_record_id: 'elsewhere.org/1',
    source_date: new Date().toISOString().replace(/\.\d+/, ''),
    full_name: 'Pia Lund',
  };
  await intake(node.registry, [{ person }], { origin: 'phone', source: 'router' });
  await importList(node, 'Name,Age\nJo Berg,7\n,50');
  const items = await staff.call(quarantineApi.page, { page: 0 });
  expect(items).toMatchObject([{ source: 'list.csv', place: 'row 3', text: 'Age: 50' }, { record: { person } }]);
  const ids = items.map(({ id }) => id);
  expect(await staff.call(quarantineApi.accept, { ids })).toEqual({ accepted: 1, reasons: [] });
  expect((await allCases(node)).at(-1)).toMatchObject({ person, authenticated: false });
  expect(await staff.call(quarantineApi.count)).toBe(1);
  await staff.call(quarantineApi.discard, { ids });
  expect(await staff.call(quarantineApi.count)).toBe(0);
});
