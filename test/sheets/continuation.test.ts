import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { importFiles } from '../../main/exchange/import.ts';
import { withdrawPastImport } from '../../main/exchange/past-imports.ts';
import { takeDown } from '../../main/registry/staff-actions.ts';
import { previewList } from '../../main/sheets/inspect-file.ts';
import { forgetRows, loadLists } from '../../main/sheets/ledger/stored-lists.ts';
import { HOUR } from '../../shared/time.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { workbook } from '../support/workbooks.ts';
import { allCases, importList, listFile } from './support.ts';

const list = (...rows: string[]) => ['Name,Age,Status', ...rows].join('\n');
const [PIA, JO, ANA] = ['Pia Lund,40,missing', 'Jo Berg,30,', 'Ana Gil,50,alive'];

async function centre() {
  const clock = testClock();
  const node = await testNode({ clock });
  const take: (content: string | Uint8Array, choices?: object) => ReturnType<typeof importList> = (
    content,
    choices,
  ) => {
    clock.advance(HOUR);
    return importList(node, content, choices);
  };
  return { node, clock, take };
}

test('the same list again adds nothing, and a longer one only the new people', async () => {
  const { take } = await centre();
  await take(list(PIA, JO));
  expect(await take(list(PIA, JO))).toMatchObject({
    persons: { added: 0, updated: 0, unchanged: 2 },
    notes: { added: 0, unchanged: 1 },
    problems: [],
  });
  const resaved = workbook([
    {
      rows: [
        ['No.', 'Estado', 'Nombre', 'Edad'],
        [1, 'viva', 'Ana Gil', 50],
        [2, '', 'Jo Berg', 30],
        [3, 'desaparecida', 'Pia Lund', 40],
      ],
    },
  ]);
  expect(await take(resaved)).toMatchObject({ persons: { added: 1 }, notes: { added: 1, unchanged: 1 } });
});

test('equal rows of another list, and namesakes in one, are separate people', async () => {
  const { take } = await centre();
  expect((await take(list(PIA, PIA, JO))).persons.added).toBe(3);
  const other = await take(list(PIA, JO, ANA));
  expect(other.persons.added).toBe(3);
  expect(other.problems[0]?.message).toContain('--continues');
  expect((await take(list(PIA, JO, ANA), { continues: 'none' })).persons.added).toBe(3);
});

test('a file that holds two lists continues both', async () => {
  const { take } = await centre();
  await take(list(PIA));
  await take(list(JO));
  expect((await take(list(JO, ANA, PIA))).persons).toEqual({ added: 1, updated: 0, unchanged: 2 });
});

test('on the user’s word, a changed status is news of the same person', async () => {
  const { node, take } = await centre();
  const first = await take(list(PIA, JO));
  const changed = list('Pia Lund,40,alive', ANA);
  expect((await previewList(node, listFile(changed), {})).earlier).toMatchObject([
    { shared: 1, rows: 2, isContained: false },
  ]);
  expect(await take(changed, { continues: first.files[0]?.id })).toMatchObject({
    persons: { added: 1, unchanged: 1 },
    notes: { added: 2 },
  });
  await take(list(PIA, JO));
  expect((await allCases(node)).map(({ status }) => status)).toEqual(['believed_alive', undefined, 'believed_alive']);
});

test('news is never guessed onto one of two namesakes', async () => {
  const { node, take } = await centre();
  await take(list(PIA, PIA, JO));
  await take(list('Pia Lund,40,dead', JO), { continues: 'closest' });
  expect((await allCases(node)).map(({ status }) => status)).toEqual([
    'believed_missing',
    'believed_missing',
    undefined,
    'believed_dead',
  ]);
});

test('a list that moves and moves back is where it was last said to be, even if the clock goes back', async () => {
  const { node, clock, take } = await centre();
  for (const place of ['North School', 'South School', 'North School']) {
    await take(list(JO), { place });
    clock.jump(-2 * HOUR);
  }
  expect(await allCases(node)).toMatchObject([{ lastKnownLocation: 'North School', notes: { length: 3 } }]);
});

test('rows with an id but no date are unchanged until they change', async () => {
  const { take } = await centre();
  const rows = (age: number) =>
    `person_record_id,full_name,age,status\nexample.org/1,Pia Lund,${age},alive\nexample.org/2,Jo Berg,30,`;
  await take(rows(40));
  expect(await take(rows(41))).toMatchObject({ persons: { added: 0, updated: 1, unchanged: 1 }, notes: { added: 0 } });
});

test('a withdrawn import is gone whole, and importing it again brings back the same records', async () => {
  const { node, take } = await centre();
  await take(list(ANA));
  const mistaken = await take(list(PIA, JO), { status: 'believed_dead' });
  const ids = (await allCases(node)).map(({ id }) => id);
  await withdrawPastImport(node, node.registry.centre, mistaken.files[0]?.id ?? '');
  expect(await allCases(node)).toHaveLength(1);
  await take(list(PIA, JO));
  const revived = await allCases(node);
  expect(revived.map(({ id }) => id)).toEqual(ids);
  expect(revived.map(({ status }) => status)).toEqual(['believed_alive', 'believed_missing', undefined]);
});

test('an import that was stopped is finished, not repeated', async () => {
  const { node } = await centre();
  const file = listFile(
    list(...Array.from({ length: 1200 }, (_, index) => `Person ${index} ${'of a long name '.repeat(3)},40,alive`)),
  );
  const stop = new AbortController();
  const stopped = await importFiles(node, [file], { signal: stop.signal, onProgress: () => stop.abort() });
  expect(stopped.persons.added).toBe(1000);
  expect((await importFiles(node, [file])).persons).toEqual({ added: 200, updated: 0, unchanged: 1000 });
});

test('erasure forgets a row, except that of a person taken down', async () => {
  const { node, take } = await centre();
  await take(list(PIA, JO, ANA));
  const [pia = '', jo = ''] = (await allCases(node)).map(({ id }) => id);
  await takeDown(node.registry, node.registry.centre, pia, 'Asked to be removed');
  await node.store.write((tx) => forgetRows(tx, [pia, jo]));
  expect((await previewList(node, listFile(list(PIA, JO, ANA)), {})).known).toBe(2);
  expect(Buffer.from((await loadLists(node.store.read))[0]?.entries ?? []).includes('Lund')).toBe(false);
});

test('a corrected column is remembered for the same column names', async () => {
  const { node, take } = await centre();
  await take('Wer,Woher\nPia Lund,Oslo', { columns: { wer: 'full_name', B: 'home_city' } });
  await take('Liste\nWer,Woher\nJo Berg,Bergen');
  expect((await allCases(node)).map(({ person }) => person.home_city)).toEqual(['Oslo', 'Bergen']);
});

test('a list that grows and is reordered always has as many people as rows', async () => {
  const additions = fc.array(
    fc.array(fc.constantFrom(PIA, JO, ANA, 'Pia Lund,40,alive'), { minLength: 1, maxLength: 3 }),
    { minLength: 2, maxLength: 4 },
  );
  const property = fc.asyncProperty(additions, async (steps) => {
    const { node, take } = await centre();
    let rows: string[] = [];
    for (const added of steps) {
      rows = [...rows, ...added].reverse();
      await take(list(...rows));
    }
    const cases = await allCases(node);
    expect(cases).toHaveLength(rows.length);
    expect(cases.filter(({ notes }) => notes.length > 1)).toEqual([]);
  });
  await fc.assert(property, { seed: 8, numRuns: 3 });
});
