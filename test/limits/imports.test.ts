import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, onTestFinished, test, vi } from 'vitest';
import { backupName, rotate } from '../../main/backup/rotation.ts';
import { ImportTally, noCounts } from '../../main/exchange/import-tally.ts';
import { listFlags } from '../../main/sheets/flags.ts';
import { listJobOf } from '../../main/sheets/open-list.ts';
import { StagedFiles } from '../../main/sheets/staged-files.ts';
import { EVERY_SHEET } from '../../shared/lists.ts';
import { DAY, HOUR } from '../../shared/time.ts';
import { importList, listFile, readList } from '../sheets/support.ts';
import { tempDir, testNode } from '../support/nodes.ts';

test('refusals listed in a report', async () => {
  const { store } = await testNode();
  const reportOf = async (count: number) => {
    const tally = new ImportTally(store.read, 1);
    const file = { id: '1', name: 'list.csv', persons: noCounts(), notes: noCounts(), refused: 0 };
    const problems = Array(count).fill({ severity: 'refused', where: 'row 2', message: 'No name.' });
    await tally.addBatch(file, { records: [], places: [], problems, fraction: 1 }, []);
    const report = await tally.finish();
    return [report.refused, report.problems.length, report.problems.at(-1)?.message];
  };
  expect(await reportOf(100_000)).toEqual([100_000, 100_000, 'No name.']);
  expect(await reportOf(1_000_000)).toEqual([1_000_000, 100_001, '900,000 more are not listed.']);
});

test('the row of the header', async () => {
  const parse = (text: string) =>
    listFlags()
      .find(({ long }) => long === '--header-row')
      ?.parseArg?.(text, 0);
  expect(() => parse('1000000')).toThrow(/10,?000/);
  const headerRows = { [EVERY_SHEET]: parse('10000') ?? 0 };
  const { people } = await readList(`${'Title\n'.repeat(9999)}Name,Age\nPia Lund,40`, { headerRows });
  expect(people).toMatchObject([{ full_name: 'Pia Lund', age: '40' }]);
});

test('remembered column mappings', async () => {
  const node = await testNode();
  const rememberedAfter = async (count: number) => {
    const tables = Array.from({ length: count }, (_, n) => `Name,Age,Bed ${count} ${n}\nPia Lund,40,1\n`);
    await importList(node, tables.join(''), { columns: { C: 'ignore' } });
    return Object.keys((await listJobOf(node, listFile(''), {})).remembered);
  };
  const [first, later] = [await rememberedAfter(200), await rememberedAfter(800)];
  expect([first.length, later.length, new Set([...first, ...later]).size]).toEqual([200, 200, 400]);
});

test('hours of an unused upload', async () => {
  const staged = new StagedFiles(tempDir());
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  onTestFinished(() => void vi.useRealTimers());
  const { id } = await staged.add('me', 'list.csv', Readable.from([Buffer.from('Name')]));
  for (let uses = 0; uses < 2; uses++) {
    vi.advanceTimersByTime(2 * HOUR - 1);
    expect(staged.get('me', id).size).toBe(4);
  }
  vi.advanceTimersByTime(2 * HOUR);
  expect(() => staged.get('me', id)).toThrow('Choose it again');
});

test('days of what a restore replaced', async () => {
  const [folder, now] = [tempDir(), Date.UTC(2030, 0, 1)];
  const names = [14, 14.1, 1000].map((days) => backupName('replaced', now - days * DAY));
  for (const name of names) writeFileSync(join(folder, name), '');
  await rotate(folder, now, { isClockSure: true });
  expect(readdirSync(folder)).toEqual(names.slice(0, 1));
});
