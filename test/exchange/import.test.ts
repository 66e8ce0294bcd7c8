import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { importFiles } from '../../main/exchange/import.ts';
import { MAX_LISTED } from '../../main/exchange/import-tally.ts';
import { listImports, withdrawPastImport } from '../../main/exchange/past-imports.ts';
import { loadCase } from '../../main/registry/cases.ts';
import { countRecords } from '../../main/registry/people-query.ts';
import { listQuarantine } from '../../main/registry/quarantine.ts';
import { HOUR } from '../../shared/time.ts';
import { noteXml, personXml, pfifXml } from '../pfif/documents.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { fileOf, importText } from './files.ts';

const many = (count: number, values = {}) =>
  Array.from({ length: count }, (_, index) => personXml(`p${index}`, values));

test('counts what is added, updated and unchanged, also for a person with no date', async () => {
  const clock = testClock();
  const node = await testNode({ clock });
  const undated = personXml('2', { source_date: undefined });
  await importText(node, pfifXml([personXml('1', {}, noteXml('n')), undated]));
  clock.advance(HOUR);
  const again = await importText(
    node,
    pfifXml([personXml('1', { source_date: '2030-02-21T00:00:00Z' }, noteXml('n')), undated, personXml('3')]),
  );
  expect(again).toMatchObject({
    persons: { added: 1, updated: 1, unchanged: 1 },
    notes: { added: 0, updated: 0, unchanged: 1 },
  });
});

test('quarantines a bad record with its place, and takes the rest', async () => {
  const node = await testNode();
  const report = await importText(node, pfifXml([personXml('1'), personXml('2', { source_date: 'Tuesday' })]));
  expect(report.persons.added).toBe(1);
  expect(report.problems).toEqual([
    { severity: 'refused', where: 'line 3 (a.example/2)', message: expect.stringContaining('"Tuesday"') },
  ]);
  expect(await listQuarantine(node.store.read)).toMatchObject([
    { place: 'line 3 (a.example/2)', content: { text: expect.stringContaining('Person 2') } },
  ]);
});

test('reports a waiting note only if its person never comes', async () => {
  const notes = [
    noteXml('early', { person_record_id: 'a.example/late' }),
    noteXml('alone', { person_record_id: 'a.example/none' }),
  ];
  const report = await importFiles(await testNode(), [
    fileOf(pfifXml(notes), 'notes.xml'),
    fileOf(pfifXml([personXml('late')])),
  ]);
  expect(report.waiting).toBe(1);
  expect(report.problems).toMatchObject([{ severity: 'warning', where: 'notes.xml, line 3 (a.example/alone)' }]);
});

test('a file that cannot be read harms no other, and none is a success without records', async () => {
  const cut = pfifXml([personXml('1'), personXml('2')]).slice(0, -60);
  const contents = [
    '<!DOCTYPE a [<!ENTITY b "c">]><a/>',
    pfifXml([]),
    '<svg><g/></svg>',
    '',
    cut,
    'Name,Age\nPia Lund,40',
  ];
  const report = await importFiles(
    await testNode(),
    contents.map((content) => fileOf(content)),
  );
  expect(report.files.map((file) => file.failure?.code)).toEqual([
    'unsafe-xml',
    'no-records',
    'not-pfif',
    'empty-file',
    'malformed-xml',
    undefined,
  ]);
  expect(report.persons.added).toBe(2);
});

test('a large file is read on another thread, can be cancelled, and is completed by importing it again', async () => {
  const node = await testNode();
  const file = fileOf(pfifXml(many(3000)));
  const stop = new AbortController();
  const fractions: number[] = [];
  const first = await importFiles(node, [file], { signal: stop.signal, onProgress: () => stop.abort() });
  expect(first.cancelled).toBe(true);
  expect(first.persons.added).toBeLessThan(3000);
  const second = await importFiles(node, [file], { onProgress: ({ fraction }) => fractions.push(fraction) });
  expect(second.persons).toEqual({ added: 3000 - first.persons.added, updated: 0, unchanged: first.persons.added });
  expect(fractions.at(0)).toBeLessThan(1);
  expect(fractions.at(-1)).toBe(1);
});

test('lists warnings up to a limit and counts the rest', async () => {
  const strays = Object.fromEntries(Array.from({ length: 50 }, (_, index) => [`x${index}`, 'y']));
  const report = await importText(await testNode(), pfifXml(many(MAX_LISTED.warning / 25, strays)));
  expect(report.warnings).toBe(2 * MAX_LISTED.warning);
  expect(report.problems).toHaveLength(MAX_LISTED.warning + 1);
  expect(report.problems.at(-1)?.message).toBe('10,000 more are not listed.');
});

test.each([
  ['windows-1252', 'José Núñez'],
  ['windows-1256', 'نور صالح عبد الرحمن'],
])('a file saved as %s under a UTF-8 declaration is read with a warning', async (encoding, full_name) => {
  const node = await testNode();
  const xml = `<?xml version="1.0" encoding="UTF-8"?>${pfifXml([personXml('1', { full_name })])}`;
  const { problems } = await importText(node, iconv.encode(xml, encoding));
  expect(problems).toMatchObject([{ severity: 'warning', message: expect.stringContaining(encoding) }]);
  expect((await loadCase(node.registry, 'a.example/1', 'staff'))?.person.full_name).toBe(full_name);
});

test('everyone in a PFIF file can be restricted', async () => {
  const node = await testNode();
  await importText(node, pfifXml([personXml('1')]), { choices: { restrict: 'no consent' } });
  expect((await loadCase(node.registry, 'a.example/1', 'staff'))?.restricted).toBe(true);
});

test('a restricted PFIF file publishes no note on someone who is not in it', async () => {
  const node = await testNode();
  await importText(node, pfifXml([personXml('1')]));
  const notes = ['1', '2'].map((id) => noteXml(`n${id}`, { person_record_id: `a.example/${id}` }));
  await importText(node, pfifXml([personXml('2'), ...notes]), { choices: { restrict: 'no consent' } });
  expect((await loadCase(node.registry, 'a.example/1', 'partner'))?.notes).toEqual([]);
  expect((await loadCase(node.registry, 'a.example/2', 'staff'))?.notes).toMatchObject([{ restricted: undefined }]);
});

test('a withdrawal names the later files that held the same records, and importing one again brings them back', async () => {
  const node = await testNode();
  const { files } = await importText(node, pfifXml([personXml('1'), personXml('1'), personXml('2')]));
  expect(await listImports(node)).toMatchObject([{ repeatedBy: [] }]);
  const later = fileOf(pfifXml([personXml('2'), personXml('3')]), 'later.xml');
  await importFiles(node, [later]);
  const withdrawn = await withdrawPastImport(node, node.registry.centre, files[0]?.id ?? '');
  expect(withdrawn.repeatedBy).toEqual(['later.xml']);
  expect((await importFiles(node, [later])).persons).toEqual({ added: 1, updated: 0, unchanged: 1 });
  expect((await countRecords(node.store.read, node.clock.now())).persons).toBe(2);
});

test('an import is withdrawn as a whole', async () => {
  const node = await testNode();
  await importText(node, pfifXml([personXml('1')]));
  const { files } = await importText(node, pfifXml([personXml('2', {}, noteXml('n')), personXml('3')]));
  await withdrawPastImport(node, node.registry.centre, files[0]?.id ?? '');
  expect(await countRecords(node.store.read, node.clock.now())).toEqual({ persons: 1, notes: 0 });
  expect((await listImports(node)).filter((past) => past.withdrawn)).toMatchObject([
    { name: 'people.xml', persons: 2, notes: 1 },
  ]);
});
