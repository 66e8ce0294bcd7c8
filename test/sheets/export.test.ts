import { parse } from 'csv-parse/sync';
import { strFromU8, unzipSync } from 'fflate';
import { expect, test } from 'vitest';
import { exportRecords } from '../../main/exchange/export.ts';
import type { Node } from '../../main/node/node.ts';
import { intake } from '../../main/registry/intake.ts';
import type { ExportChoices } from '../../shared/exchange.ts';
import { inventPeople } from '../support/invented-people.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { allCases, importList } from './support.ts';

const AWKWARD = `full_name,Phone,Age,Description,Bed,restricted
=SUM(A1),+44 20 7946 0000,40,"@home;=1+1
-2 ""quoted""",007,
'Abd  Allah,0049 30 1,,N/A or not,,yes: No
Total Smith,,,,,`;

async function exported(node: Node, choices: ExportChoices) {
  const { chunks } = await exportRecords(node, choices, {});
  return Buffer.concat((await Array.fromAsync(chunks)).map((chunk) => Buffer.from(chunk)));
}

async function filledNode() {
  const clock = testClock();
  const node = await testNode({ clock });
  const invented = [...inventPeople({ count: 25, seed: 8, notesPerPerson: 2, now: clock.now() })];
  await intake(
    node.registry,
    invented.flatMap(({ person, notes }) => [{ person }, ...notes.map((note) => ({ note }))]),
    { origin: 'import', source: 'test' },
  );
  expect((await importList(node, AWKWARD)).persons.added).toBe(3);
  return node;
}

test.each(['csv', 'xlsx'] as const)('%s imports back to the same records', async (format) => {
  const [here, there] = [await filledNode(), await testNode({ clock: testClock() })];
  const file = await exported(here, { format, audience: 'staff' });
  expect((await importList(there, file)).problems).toEqual([]);
  const asPfif = async (node: Node) =>
    (await exported(node, { format: 'pfif', audience: 'staff' })).toString().replace(/<pfif:entry_date>.*/g, '');
  expect(await asPfif(there)).toBe(await asPfif(here));
  const formula = (await allCases(there)).find(({ person }) => person.full_name === '=SUM(A1)');
  expect(formula?.notes[0]?.note.phone_of_found_person).toBe('+44 20 7946 0000');
  expect((await allCases(there)).filter(({ restricted }) => restricted)).toHaveLength(1);
  expect(await importList(here, file)).toMatchObject({
    persons: { added: 0, updated: 0 },
    notes: { added: 0, updated: 0 },
    problems: [],
  });
});

test('no cell runs as a formula, whichever separator the spreadsheet splits at', async () => {
  const node = await filledNode();
  const csv = (await exported(node, { format: 'csv', audience: 'staff' })).toString();
  expect(csv.startsWith('\ufefffull_name,')).toBe(true);
  const cells = [...parse(csv, { bom: true }).flat(), ...csv.split(/[;\n]/)];
  expect(cells.filter((cell) => /^[=+\-@]/.test(cell))).toEqual([]);
  const sheet = strFromU8(
    unzipSync(await exported(node, { format: 'xlsx', audience: 'staff' }))['xl/worksheets/sheet1.xml'] ??
      new Uint8Array(),
  );
  expect(sheet).toContain('t="inlineStr"><is><t>=SUM(A1)</t>');
  expect(sheet).not.toContain('<f>');
});

test('a public list has no remarks, contacts or restricted people', async () => {
  const node = await testNode();
  await importList(node, AWKWARD);
  const csv = (await exported(node, { format: 'csv', audience: 'public' })).toString();
  expect(csv).toContain('SUM(A1)');
  expect(csv).not.toMatch(/Bed|7946|Allah|staff_remarks/);
});
