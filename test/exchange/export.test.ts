import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { exportToFile } from '../../main/exchange/export.ts';
import { registerPerson } from '../../main/registry/author-actions.ts';
import { loadCase } from '../../main/registry/cases.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { restrict, takeDown } from '../../main/registry/staff-actions.ts';
import { idOf, isPlaceholder } from '../../pfif/model.ts';
import { HOUR } from '../../shared/time.ts';
import { noteXml, personXml, pfifXml, read } from '../pfif/documents.ts';
import { runCli } from '../support/cli.ts';
import { tempDir, testClock, testNode } from '../support/nodes.ts';
import { exportText, fileOf, importText } from './files.ts';

const clock = testClock();
const id = (local: string) => `a.example/${local}`;
const withoutEntryDates = (xml: string) =>
  read(xml.replace(/<pfif:entry_date>.*/g, '')).records.toSorted((a, b) => idOf(a).localeCompare(idOf(b)));

/** Two merged records, a restricted one merged with another, one taken down, and one of our own. */
async function busyNode() {
  const node = await testNode({ clock });
  const { registry } = node;
  const adult = { age: '40', home_street: 'Calle Alta', author_phone: 'ask Omar' };
  const alive = noteXml('n1', { status: 'believed_alive' });
  const dead = noteXml('n2', { status: 'believed_dead' });
  await importText(
    node,
    pfifXml([
      personXml('1', adult, alive),
      personXml('2', adult, dead),
      ...['risk', 'twin', 'gone'].map((each) => personXml(each)),
    ]),
  );
  await registerPerson(registry, registry.centre, { person: { full_name: 'Own Record' } });
  await merge(registry, registry.centre, [id('1'), id('2')], 'same scar');
  await merge(registry, registry.centre, [id('risk'), id('twin')]);
  await restrict(registry, registry.centre, id('risk'), 'at risk');
  await takeDown(registry, registry.centre, id('gone'), 'asked');
  return node;
}

test.each(['pfif', 'atom', 'rss'] as const)(
  'export as %s, import elsewhere, export again: the same records',
  async (format) => {
    const [here, there] = [await busyNode(), await testNode({ clock })];
    const first = await exportText(here, { format });
    clock.advance(HOUR);
    expect((await importText(there, first)).problems).toEqual([]);
    expect(withoutEntryDates(await exportText(there, { format }))).toEqual(withoutEntryDates(first));
    expect(await loadCase(there.registry, id('twin'), 'partner')).toBeUndefined();

    await importText(here, first);
    expect(withoutEntryDates(await exportText(here, { format }))).toEqual(withoutEntryDates(first));
  },
);

test('a merge goes out as a pair of linking notes, and a takedown as a placeholder', async () => {
  const { notes, persons } = read(await exportText(await busyNode(), { audience: 'partner' }));
  const links = notes
    .filter(({ note }) => note.linked_person_record_id)
    .map(({ note }) => [note.person_record_id, note.linked_person_record_id]);
  expect(links.sort()).toEqual([
    [id('1'), id('2')],
    [id('2'), id('1')],
  ]);
  expect(persons.filter(({ person }) => isPlaceholder(person)).map(idOf)).toEqual([id('gone')]);
});

test('outsiders get no mark, no restricted record and no unreleased death', async () => {
  const node = await busyNode();
  const [staff, partner, everyone] = [
    await exportText(node),
    await exportText(node, { audience: 'partner' }),
    await exportText(node, { audience: 'public' }),
  ];
  for (const secret of ['<?people-finder', 'ask Omar', 'same scar', id('risk'), id('twin'), 'believed_dead']) {
    expect([staff, partner, everyone].map((xml) => xml.includes(secret))).toEqual([true, false, false]);
  }
  expect([partner, everyone].map((xml) => xml.includes('Calle Alta'))).toEqual([true, false]);
});

test('a filter or a selection gives whole persons, once, and no placeholder', async () => {
  const node = await busyNode();
  for (const choices of [{ ids: [id('1'), id('2'), id('gone')] }, { filter: { minAge: 35, maxAge: 45 } }]) {
    expect(
      read(await exportText(node, choices))
        .persons.map(idOf)
        .sort(),
    ).toEqual([id('1'), id('2')]);
  }
});

test('a cancelled export leaves no file', async () => {
  const path = join(tempDir(), 'out.xml');
  const control = { signal: AbortSignal.abort() };
  await expect(exportToFile(await busyNode(), { format: 'pfif', audience: 'staff' }, path, control)).rejects.toThrow();
  expect(existsSync(path)).toBe(false);
});

test('the commands keep their exit codes and JSON keys', async () => {
  const [data, out] = [tempDir(), join(tempDir(), 'out.xml')];
  const mixed = fileOf(pfifXml([personXml('1', {}, noteXml('n')), personXml('2', { source_date: 'soon' })]));
  const imported = await runCli(data, ['import', mixed.path, '--json']);
  expect(imported.code).toBe(3);
  expect(JSON.parse(imported.stdout)).toMatchObject({
    persons: { added: 1, updated: 0, unchanged: 0 },
    notes: { added: 1, updated: 0, unchanged: 0 },
    problems: [{ severity: 'refused', where: expect.any(String), message: expect.any(String) }],
  });
  expect(await runCli(data, ['import', fileOf(pfifXml([])).path])).toMatchObject({ code: 1, stdout: '' });
  expect((await runCli(data, ['export', '--pfif-version', '2'])).code).toBe(2);
  expect(await runCli(data, ['export', '--out', out])).toMatchObject({ code: 0, stdout: '' });
  expect(read(readFileSync(out)).records).toHaveLength(2);
  expect(statSync(out).mode & 0o077).toBe(0);
});
