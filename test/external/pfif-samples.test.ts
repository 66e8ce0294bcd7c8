import { spawnSync } from 'node:child_process';
import { globSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import type { Node } from '../../main/node/node.ts';
import { loadCase } from '../../main/registry/cases.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { countRecords } from '../../main/registry/people-query.ts';
import { createKey } from '../../main/server/partners/api-keys.ts';
import { writeUpload } from '../../main/server/partners/write-api.ts';
import { isPlaceholder, PFIF_VERSIONS } from '../../pfif/model.ts';
import { writeDocument } from '../../pfif/write-document.ts';
import { readWriteReply } from '../../pfif/write-reply.ts';
import { exportText, importText } from '../exchange/files.ts';
import { awkwardPerson } from '../pfif/awkward-records.ts';
import { read } from '../pfif/documents.ts';
import { externalPath } from '../support/external.ts';
import { testClock, testNode } from '../support/nodes.ts';

const reference = externalPath('PEOPLE_FINDER_REFERENCE', "PFIF's samples and schemas");
const hasXmllint = spawnSync('xmllint', ['--version']).status === 0;
const BEFORE_EXPIRY = '2010-01-20T00:00:00Z';
const PERSON = 'test.google.com/person.21009';

const samples = (pattern: string) =>
  globSync(join(reference, 'pfif/samples/*', pattern)).map((path) => readFileSync(path));
const sample = (name: string) => Buffer.concat(samples(`${name}.xml`));

async function nodeWith(names: string[], now?: string) {
  const node = await testNode({ clock: testClock(now) });
  const reports = [];
  for (const name of names) reports.push(await importText(node, sample(name)));
  return { node, report: reports.at(-1) };
}

const caseIn = (node: Node, id = PERSON) => loadCase(node.registry, id, 'staff');
const exported = async (node: Node) => read(await exportText(node));

describe.runIf(reference)("PFIF's samples", () => {
  test.each([
    ['test.pfif-1.1', 1, 2, 0, 0],
    ['test.pfif-1.2', 1, 4, 0, 0],
    ['test.pfif-1.4', 1, 4, 0, 0],
    ['test.pfif-1.2-badrecord', 2, 4, 0, 0],
    ['test.pfif-1.2-source', 1, 0, 0, 0],
    ['test.pfif-1.2-note', 0, 2, 2, 0],
    ['test.pfif-1.2-notification', 0, 1, 1, 0],
    ['test.pfif-1.2-believed-dead', 0, 1, 1, 0],
    ['1.2-no-prefix', 1, 1, 0, 0],
    ['1.3-full', 1, 1, 0, 0],
    ['1.4-id-after-note', 1, 1, 0, 0],
    ['atom-person-1.4', 1, 1, 0, 0],
    ['atom-note-1.4', 0, 1, 1, 0],
    ['1.1-impossible-dates', 0, 0, 0, 3],
    ['example-1.1', 2, 2, 0, 0],
    ['valid-1.4', 3, 4, 0, 0],
    ['rss-person-1.4', 1, 1, 0, 0],
  ])('%s gives %i persons and %i notes, %i waiting, %i refused', async (name, persons, notes, waiting, refused) => {
    const { node, report } = await nodeWith([name], /^1\.[34]/.test(name) ? BEFORE_EXPIRY : undefined);
    expect(report).toMatchObject({ persons: { added: persons }, notes: { added: notes }, waiting, refused });
    expect(await countRecords(node.store.read, node.clock.now())).toEqual({ persons, notes: notes - waiting });
  });

  test.each([
    ['1.4-placeholder'],
    ['atom-placeholder-1.4'],
    ['1.3-placeholder-no-name'],
    ['1.3-full'],
    ['1.4-id-after-note'],
  ])('%s is a placeholder today', async (name) => {
    const { node, report } = await nodeWith([name]);
    const { persons, notes } = await exported(node);
    expect([report?.refused, persons.map(({ person }) => isPlaceholder(person)), notes]).toEqual([0, [true], []]);
  });

  test.each([
    ['wrong-namespace', 'not-pfif'],
    ['write-reply', 'no-records'],
  ])('%s is not imported', async (name, code) => {
    expect((await nodeWith([name])).report?.files[0]?.failure?.code).toBe(code);
  });

  test.each([
    [
      'test.pfif-1.1',
      {
        full_name: '_test_first_name _test_last_name',
        home_postal_code: '_test_home_zip',
        description: '_test_description',
        home_city: '_test_home_city',
      },
    ],
    [
      'test.pfif-1.4',
      {
        full_name: expect.stringContaining('\n'),
        alternate_names: expect.stringContaining('\n'),
        profile_urls: expect.stringContaining('\n'),
      },
    ],
    [
      'test.pfif-1.2-source',
      { person_record_id: expect.stringMatching(/^mytestdomain\.com\//), entry_date: '2030-03-01T12:00:00Z' },
    ],
    ['1.2-no-prefix', { description: '_test_description & < > "' }],
    [
      'example-1.1',
      { full_name: 'KATHERINE DOE', description: expect.stringMatching(/^description:.*salesforce.com\/gender/s) },
    ],
    ['valid-1.4', { home_postal_code: '00901' }],
    ['rss-person-1.4', { full_name: 'Rosalia Nunez' }],
  ])('%s has the stated values', async (name, values) => {
    expect((await exported((await nodeWith([name])).node)).persons[0]?.person).toMatchObject(values);
  });

  test.each([
    [['test.pfif-1.1'], undefined],
    [['test.pfif-1.2'], 'is_note_author'],
    [['test.pfif-1.4'], 'is_note_author'],
    [['test.pfif-1.2', 'test.pfif-1.2-notification'], 'believed_missing'],
    [['test.pfif-1.2', 'test.pfif-1.2-believed-dead'], 'believed_dead'],
    [['1.3-full'], 'believed_alive'],
    [['atom-person-1.4'], 'is_note_author', 'test.google.com/person.123'],
    [['valid-1.4'], 'believed_alive', 'relief.example.org/person.1'],
  ])('%s gives the status %s', async (names, status, id = PERSON) => {
    const found = await caseIn((await nodeWith(names, BEFORE_EXPIRY)).node, id);
    expect([found?.id, found?.status]).toEqual([id, status]);
  });

  test('a later note replaces its copy, and a reused id moves no note to another person', async () => {
    const { report } = await nodeWith(['test.pfif-1.2', 'test.pfif-1.2-note']);
    expect(report).toMatchObject({ notes: { added: 0, updated: 1 }, refused: 1 });
  });

  test('a placeholder wins its tie', async () => {
    const { node } = await nodeWith(['1.4-placeholder', '1.3-full']);
    expect(await caseIn(node)).toBeUndefined();
  });

  test("the write API answers as Person Finder's does", async () => {
    const node = await testNode();
    const key = await createKey(node, { name: 'Test', write: 'test.google.com' });
    const theirs = readWriteReply(sample('write-reply').toString().replace("u'foo", "'foo"));
    expect(await writeUpload(node, key, sample('test.pfif-1.2-badrecord'))).toEqual(theirs);
    expect((await writeUpload(node, key, sample('test.pfif-1.2-believed-dead'))).note).toMatchObject({
      parsed: 1,
      written: 0,
    });
  });
});

describe.runIf(reference && hasXmllint)("PFIF's schemas", () => {
  function faultsOf(xml: string, version: string) {
    const schema = join(reference, `pfif/schema/pfif-${version}${version === '1.4' ? '' : '-unofficial'}.rng`);
    const { status, stderr } = spawnSync('xmllint', ['--nonet', '--noout', '--relaxng', schema, '-'], {
      input: xml,
      encoding: 'utf8',
    });
    return status === 0 ? '' : stderr;
  }

  test.each(PFIF_VERSIONS)('exports pass %s, whatever was stored', async (version) => {
    const node = await testNode({ clock: testClock() });
    for (const document of samples('*.xml')) await importText(node, document);
    const awkward = Array.from(await fc.sample(awkwardPerson, { seed: 4, numRuns: 150 }), (each, index) =>
      JSON.parse(JSON.stringify(each).replace(/a\.example\/(1|n\d)"/g, `a.example/$1.${index}"`)),
    );
    expect((await importText(node, writeDocument({ container: 'pfif', version: '1.4' }, awkward))).persons.added).toBe(
      150,
    );
    await merge(node.registry, node.registry.centre, ['relief.example.org/person.1', 'relief.example.org/person.2']);
    for (const audience of ['staff', 'partner', 'public'] as const) {
      expect(faultsOf(await exportText(node, { audience, pfifVersion: version }), version)).toBe('');
    }
  });
});
