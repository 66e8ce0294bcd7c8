import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { testNode } from '../support/nodes.ts';
import { imported, seen } from '../support/records.ts';
import { ILKA, idOf, idsOf, report, TOMAS } from './support.ts';

test('duplicates lists, merge joins and unmerge parts', async () => {
  const node = await testNode();
  await imported(node, [
    ...report('t1', TOMAS),
    ...report('t2', TOMAS),
    ...report('a', ILKA, 'believed_missing'),
    ...report('b', ILKA, 'believed_alive'),
  ]);
  const run = (...args: string[]) => runCli(node.dataDir, args);

  expect(JSON.parse((await run('duplicates', '--json')).stdout)).toEqual([
    {
      ids: idsOf('a', 'b'),
      score: expect.any(Number),
      band: 'likely',
      news: 'reunion',
      reasons: ['Same name', 'Same date of birth', 'Same home town'],
    },
    expect.objectContaining({ ids: idsOf('t1', 't2'), news: 'none' }),
  ]);

  const merged = await run('merge', ...idsOf('a', 'b'), '--reason', 'Her sister knew her', '--json');
  expect(JSON.parse(merged.stdout)).toEqual({ id: idOf('b'), ids: expect.arrayContaining(idsOf('a', 'b')) });
  expect((await seen(node, idOf('a')))?.links).toMatchObject([{ reason: 'Her sister knew her' }]);
  const { stdout } = await run('duplicates');
  expect(stdout).toContain('Tomás Quiroga');
  expect(stdout).not.toContain('Ilka');

  expect((await run('unmerge', idOf('a'))).code).toBe(0);
  expect((await seen(node, idOf('a')))?.ids).toEqual(idsOf('a'));
  expect(await run('merge', ...idsOf('a', 'nobody'))).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(idOf('nobody')),
  });
  expect((await run('merge', idOf('a'))).code).toBe(2);
});
