import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../support/cli.ts';
import { tempDir, testNode } from '../support/nodes.ts';
import { allCases, listFile } from './support.ts';

test('import takes the choices as flags, and saves the refused rows to be fixed', async () => {
  const dataDir = tempDir();
  const { path } = listFile('Wer;Born;Bed\nPia Lund;03/04/1990;1\n;05/06/1991;2\n');
  const refused = join(tempDir(), 'refused.csv');

  const flags = ['--date-order', 'dmy', '--status', 'alive', '--place', 'North School', '--restrict', '--json'];
  const first = await runCli(dataDir, [
    'import',
    path,
    '--column',
    'Wer=full_name',
    '--save-refused',
    refused,
    ...flags,
  ]);
  expect(first.code).toBe(3);
  expect(JSON.parse(first.stdout).problems).toEqual([
    { severity: 'refused', where: 'row 3', message: 'The row has no name.' },
  ]);
  const saved = readFileSync(refused, 'utf8');
  expect(saved).toBe('\ufeffimport_problem,full_name,Born,Bed\r\nrow 3: The row has no name.,,05/06/1991,2\r\n');

  writeFileSync(refused, saved.replace(',,', ',Jo Berg,'));
  expect((await runCli(dataDir, ['import', refused, ...flags])).code).toBe(0);
  const common = { status: 'believed_alive', lastKnownLocation: 'North School', restricted: true };
  expect(await allCases(await testNode({ dataDir }))).toMatchObject([
    { ...common, person: { date_of_birth: '1990-04-03' } },
    { ...common, person: { full_name: 'Jo Berg' }, records: [{ remarks: 'Bed: 2' }] },
  ]);
});
