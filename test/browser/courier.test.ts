import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { renameCentre } from '../../main/node/node.ts';
import { browserTest, expectAccessible, openConsole, screenshot } from '../support/browser.ts';
import { testConsole } from '../support/console.ts';
import { tempDir, trustEachOther } from '../support/nodes.ts';
import { aPerson, imported, seen } from '../support/records.ts';

browserTest('a file saved at one centre opens at another, by button and by watched folder', async () => {
  const [north, south] = await Promise.all([testConsole(), testConsole()]);
  await renameCentre(north.node, 'North');
  await renameCentre(south.node, 'South');
  await imported(north.node, [aPerson('x.org/1')]);
  const sending = await openConsole(north, { as: 'caseworker', path: '/courier' });
  await sending.getByText('No other centre is trusted yet').waitFor();
  await trustEachOther(north.node, south.node);
  const download = sending.waitForEvent('download');
  await sending.getByRole('button', { name: 'Save a courier file' }).click();
  const path = await (await download).path();

  const page = await openConsole(south, { as: 'coordinator', path: '/courier' });
  await page.getByText('Only these centres can read the file: North').waitFor();
  const choose = (buffer: Buffer) =>
    page.locator('input[type=file]').setInputFiles({ name: 'stick', mimeType: 'text/plain', buffer });
  await choose(Buffer.from('name,age'));
  await page.getByText('This is not a courier file.').waitFor();
  await choose(readFileSync(path));
  await page.getByText('1 new person and 0 new notes.').waitFor();
  expect(await seen(south.node, 'x.org/1')).toBeDefined();

  const folder = tempDir();
  await page.getByLabel('Folder').fill(folder);
  await page.getByLabel('Folder').press('Enter');
  copyFileSync(path, join(folder, 'north.pfcourier'));
  await page.getByRole('cell', { name: 'north.pfcourier' }).waitFor();
  await screenshot(page, 'courier');
  await expectAccessible(page);
});
