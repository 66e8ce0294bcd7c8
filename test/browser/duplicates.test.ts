import sharp from 'sharp';
import { expect } from 'vitest';
import { addPhoto } from '../../main/photos/case-photos.ts';
import { preparePhoto } from '../../main/photos/prepare.ts';
import { ILKA, idOf, report, TOMAS } from '../duplicates/support.ts';
import { browserTest, expectAccessible, goTo, openConsole, screenshot } from '../support/browser.ts';
import { testConsole } from '../support/console.ts';
import { imported, seen } from '../support/records.ts';

const YUSUF = { age: '34', sex: 'male', home_city: 'Almoradí', home_country: 'ES' } as const;
const RECORDS = [
  ...report(
    'y1',
    {
      ...YUSUF,
      full_name: 'Yusuf Mansour',
      home_street: 'Calle del Azud 12',
      description: 'Beard, green raincoat',
      author_name: 'Samira Mansour',
    },
    'believed_missing',
    'Almoradí',
  ),
  ...report(
    'y2',
    { ...YUSUF, full_name: 'يوسف منصور', age: '35', description: 'Beard, wet clothes', author_name: 'Shelter desk' },
    'believed_alive',
    'Orihuela',
  ),
  ...report('i1', ILKA),
  ...report('i2', { ...ILKA, full_name: 'Ilka Warga' }),
  ...['t1', 't2', 't3'].flatMap((name) => report(name, TOMAS)),
];

browserTest('a caseworker clears the queue by keyboard, and takes decisions back', async () => {
  const centre = await testConsole();
  const { node } = centre;
  await imported(node, RECORDS);
  const picture = await sharp({ create: { width: 200, height: 240, channels: 3, background: '#7a9' } })
    .png()
    .toBuffer();
  await addPhoto(node.registry, node.registry.centre, idOf('y1'), await preparePhoto(picture));
  const recordsOf = async (name: string) => (await seen(node, idOf(name)))?.ids.length;

  const page = await openConsole(centre, { as: 'caseworker', path: '/duplicates' });
  const records = page.getByRole('region', { name: 'Records side by side' });
  const shows = (name: string) => records.getByRole('link', { name }).first().waitFor();
  const says = (text: string) => page.getByRole('status').getByText(text).waitFor();
  await shows('Yusuf Mansour');
  await page.getByText('Similar name, in another script').waitFor();
  await page.getByText(/Last known places: 1\d km apart/).waitFor();
  expect(await records.locator('mark').allTextContents()).toEqual(expect.arrayContaining(['34', '35', 'raincoat']));
  await screenshot(page, 'duplicates-reunion');
  await expectAccessible(page);

  await page.keyboard.press('s');
  await says('Merged: Yusuf Mansour');
  expect(await recordsOf('y1')).toBe(2);
  await page.keyboard.press('u');
  await shows('Yusuf Mansour');
  expect(await recordsOf('y1')).toBe(1);
  await page.keyboard.press('d');
  await says('Kept apart: Yusuf Mansour');

  await page.getByRole('button', { name: /Tomás/ }).click();
  await shows('Tomás Quiroga');
  await page.keyboard.press('3');
  await page.getByRole('button', { name: 'Merge the 2 ticked' }).waitFor();
  await screenshot(page, 'duplicates-group');
  await page.keyboard.press('s');
  await shows('Ilka Warga');
  expect([await recordsOf('t1'), await recordsOf('t3')]).toEqual([2, 1]);

  await page.keyboard.press('n');
  await page.getByText('Only skipped ones are left').waitFor();
  await screenshot(page, 'duplicates-empty');
  await page.getByRole('button', { name: 'Accept many…' }).click();
  await page.getByRole('checkbox', { name: /Ilka/ }).check();
  await screenshot(page, 'duplicates-many');
  await expectAccessible(page);
  await page.getByRole('button', { name: 'Merge 1 duplicate' }).click();
  await says('1 duplicate merged');

  await goTo(page, `/person?id=${idOf('t1')}`);
  await page.getByText('Not the same person as').scrollIntoViewIfNeeded();
  await screenshot(page, 'duplicates-person');
  await page.getByRole('button', { name: 'Unmerge' }).first().click();
  await page.getByRole('dialog').getByRole('button', { name: 'Unmerge' }).click();
  await page.getByText('The record stands alone again.').waitFor();
  expect(await recordsOf('t1')).toBe(1);
  await page.getByRole('button', { name: 'Merge with…' }).click();
  await page.getByRole('dialog').getByRole('link', { name: 'Compare' }).first().waitFor();
  await screenshot(page, 'duplicates-merge-with');
  await page.getByRole('dialog').getByRole('link', { name: 'Compare' }).first().click();
  await shows('Tomás Quiroga');
});

browserTest('the review reads right to left, and works without WebGL', async () => {
  const centre = await testConsole();
  await imported(centre.node, RECORDS);
  const page = await openConsole(centre, { as: 'caseworker', locale: 'ar', dark: true });
  await page.evaluate(() => {
    HTMLCanvasElement.prototype.getContext = () => null;
  });
  await goTo(page, '/duplicates');
  await page
    .getByRole('listitem')
    .getByText(/Orihuela/)
    .waitFor();
  await screenshot(page, 'duplicates-arabic');
  await page.locator('body').dispatchEvent('keydown', { key: 'س', code: 'KeyS' });
  await page.getByRole('status').getByText('تم الدمج').waitFor();
  expect((await seen(centre.node, idOf('y1')))?.ids).toHaveLength(2);
});
