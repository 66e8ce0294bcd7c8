import { join } from 'node:path';
import { expect } from 'vitest';
import { inventPeople } from '../../main/demo/invented-people.ts';
import { listPlaces } from '../../main/registry/place-actions.ts';
import { browserTest, expectAccessible, goTo, openConsole, screenshot } from '../support/browser.ts';
import { testConsole } from '../support/console.ts';
import { tempDir } from '../support/nodes.ts';
import { aPerson, imported } from '../support/records.ts';
import { writeStreetMap } from '../support/street-map.ts';

async function centreWithPeople() {
  const centre = await testConsole();
  const invented = [...inventPeople({ count: 300 })].flatMap(({ person, notes }) => [
    { person },
    ...notes.map((note) => ({ note })),
  ]);
  await imported(centre.node, [...invented, aPerson('x.org/1', { full_name: '<b>Nowhere</b> Known' })]);
  return centre;
}

browserTest('the map clusters people, takes a shelter by a click, and draws streets from a file', async () => {
  const centre = await centreWithPeople();
  const page = await openConsole(centre, { as: 'coordinator', path: '/settings' });
  const file = page.getByLabel('PMTiles file');
  await file.fill(import.meta.filename);
  await file.press('Enter');
  await page.getByText('cannot be read as a PMTiles map').waitFor();
  await file.fill(writeStreetMap(join(tempDir(), 'streets.pmtiles')));
  await file.press('Enter');
  await page.getByText('cannot be read as a PMTiles map').waitFor({ state: 'detached' });

  const tile = page.context().waitForEvent('response', (response) => response.url().endsWith('/tiles/6/31/24'));
  await goTo(page, '/map');
  await page
    .getByRole('button', { name: /Several places/ })
    .first()
    .waitFor();
  expect((await tile).status()).toBe(200);
  await screenshot(page, 'map');
  await expectAccessible(page);

  await page.getByRole('button', { name: 'Add a place' }).click();
  await page.locator('canvas').click({ position: { x: 300, y: 300 } });
  await page.getByRole('textbox', { name: 'Name' }).fill('North School');
  await screenshot(page, 'map-new-place');
  await page.getByRole('button', { name: 'Save' }).click();
  await page.getByRole('img', { name: 'North School' }).waitFor();
  expect(await listPlaces(centre.node.registry)).toMatchObject([{ shelter: true, latitude: expect.closeTo(38, 0) }]);
});

browserTest('without WebGL, the list still leads to everyone', async () => {
  const page = await openConsole(await centreWithPeople(), { as: 'volunteer' });
  await page.evaluate(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await goTo(page, '/map');
  await page.getByText('This computer cannot draw the map').waitFor();
  await page.getByRole('button', { name: /Could not be placed/ }).click();
  await page.getByRole('link', { name: '<b>Nowhere</b> Known' }).waitFor();
  await screenshot(page, 'map-without-webgl');
  await expectAccessible(page);
});
