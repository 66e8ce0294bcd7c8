import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { expect, vi } from 'vitest';
import { addPhoto } from '../../main/photos/case-photos.ts';
import { preparePhoto } from '../../main/photos/prepare.ts';
import { intake } from '../../main/registry/intake.ts';
import { allCases, importList } from '../sheets/support.ts';
import { browserTest, expectAccessible, goTo, openConsole, screenshot } from '../support/browser.ts';
import { testConsole } from '../support/console.ts';
import { inventPersons } from '../support/invented-people.ts';

const LIST = `North School, 1 March
Nombre;Apellidos;Sexo;Edad;Fecha de nacimiento;Vive en;Teléfono;Cama
José;Núñez Peña;H;unos 40;03/04/1990;Almoradí;600 111 222;12
Zoé;Lefèvre;M;7;;Rojales;;3
نور;صالح;M;mayor;;Dolores;;4
;;H;50;;Dolores;;5`;

async function downloaded(page: Page, button: string) {
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    page.getByRole('button', { name: button }).click(),
  ]);
  return readFileSync(await download.path(), 'utf8');
}

async function check(page: Page, name: string) {
  await screenshot(page, name);
  await expectAccessible(page);
}

async function printedPages(page: Page, name: string) {
  const folder = process.env.PEOPLE_FINDER_SCREENSHOTS;
  const pdf = await page.pdf({
    format: 'A4',
    preferCSSPageSize: true,
    ...(folder && { path: join(folder, `${name}.pdf`) }),
  });
  return pdf.toString('latin1').match(/\/Type \/Page\b/g)?.length;
}

browserTest(
  'a list is dropped, corrected, imported, exported and withdrawn',
  async () => {
    const centre = await testConsole();
    const page = await openConsole(centre, { as: 'caseworker', path: '/import' });
    await page.getByText('Nothing has been imported here yet.').waitFor();
    await check(page, 'import-empty');
    const dataTransfer = await page.evaluateHandle((text) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([text], 'north-school.csv'));
      return transfer;
    }, LIST);
    await page.getByText('Drop files here').dispatchEvent('drop', { dataTransfer });

    const importButton = page.getByRole('button', { name: 'Import', exact: true });
    await page.getByText('Which date is 03/04/1990').waitFor();
    expect(await importButton.isDisabled()).toBe(true);
    await check(page, 'import-question');
    await page.getByLabel('3 April 1990').check();
    await page.getByLabel('Import Vive en as').selectOption('home_city');
    await page.getByLabel('Status', { exact: true }).selectOption('believed_alive');
    await page.getByLabel('Shelter or place').fill('North School');
    await page
      .getByRole('row', { name: /José Núñez Peña.*1990-04-03.*Almoradí.*North School/ })
      .scrollIntoViewIfNeeded();
    await screenshot(page, 'import-preview');
    await importButton.click();
    await page.getByText('The row has no name.').waitFor();
    await check(page, 'import-report');
    expect(await downloaded(page, 'Save the refused rows')).toContain('row 6: The row has no name.,,,H,50');
    await page.getByRole('button', { name: 'Done' }).click();

    await page.getByRole('button', { name: 'Paste rows' }).click();
    await page
      .getByLabel('Rows from a spreadsheet')
      .fill(`${LIST}\nAna;Gil;M;60;23/05/1965;Dolores;;6`.replaceAll(';', '\t'));
    await page.getByRole('button', { name: 'Show preview' }).click();
    await page.getByText('5 rows · 3 already here').waitFor();
    await screenshot(page, 'import-continues');
    await page.getByRole('button', { name: 'Cancel' }).click();

    await goTo(page, '/people');
    await page.getByRole('button', { name: 'Export' }).click();
    await page.getByLabel('Kind of file').selectOption('csv');
    await check(page, 'export-dialog');
    const exported = await downloaded(page, 'Save the file');
    expect([exported.includes('José Núñez Peña'), exported.includes('600 111 222')]).toEqual([true, false]);

    const person = {
      person_record_id: 'elsewhere.org/1',
      source_date: '2026-01-01T00:00:00Z',
      full_name: 'Pia Lund',
      age: '40',
    };
    await intake(centre.node.registry, [{ person }], { origin: 'phone', source: 'router' });
    await goTo(page, '/quarantine');
    await page.getByRole('heading', { name: 'Pia Lund' }).waitFor();
    await check(page, 'quarantine');
    await page.getByRole('button', { name: 'Accept' }).click();
    await page.getByRole('heading', { name: 'Pia Lund' }).waitFor({ state: 'detached' });
    await page.getByRole('button', { name: 'Discard' }).click();
    await page.getByRole('dialog').getByRole('button', { name: 'Discard' }).click();
    await page.getByText('Nothing is waiting').waitFor();

    await goTo(page, '/import');
    await page.getByRole('button', { name: 'Withdraw' }).click();
    await screenshot(page, 'import-withdraw');
    await page.getByRole('dialog').getByRole('button', { name: 'Withdraw' }).click();
    await page.getByText('Withdrawn', { exact: true }).waitFor();
    expect((await allCases(centre.node)).map((found) => found.person.full_name)).toEqual(['Pia Lund']);
  },
  120_000,
);

browserTest(
  'the three printouts come out on whole pages, also from a dark screen in Arabic',
  async () => {
    const centre = await testConsole();
    const { node } = centre;
    const rows = inventPersons(44, { seed: 3 }).map((person, index) =>
      [person.given_name, person.family_name, person.sex, index < 3 ? 9 : 20 + index, person.home_city].join('\t'),
    );
    await importList(node, ['First name\tSurname\tSex\tAge\tTown', ...rows].join('\n'), {
      status: 'believed_alive',
      place: 'Colegio Norte',
    });
    await importList(
      node,
      'Name,Sex,Age,Town,Last seen,Description\nMax Berg,M,60,Rojales,The old bridge,"Tall, grey beard, red coat"',
      { status: 'believed_missing' },
    );
    const missing = (await allCases(node)).at(-1)?.id ?? '';
    const picture = await sharp({ create: { width: 600, height: 800, channels: 3, background: '#789' } })
      .jpeg()
      .toBuffer();
    await addPhoto(node.registry, node.registry.centre, missing, await preparePhoto(picture));

    const page = await openConsole(centre, { as: 'caseworker', path: '/print', locale: 'ar', dark: true });
    await page.getByRole('heading', { name: 'Colegio Norte' }).waitFor();
    await check(page, 'print-noticeboard-ar');
    await page.getByLabel('لغة المطبوع').selectOption('en');
    expect(await printedPages(page, 'noticeboard')).toBe(4);
    const audited = () =>
      node.store.read.selectFrom('audit').select('detail').where('action', '=', 'printed').execute();
    await vi.waitFor(
      async () => expect(await audited()).toEqual([{ detail: 'noticeboard, public view, 45 people' }]),
      10_000,
    );

    await page.getByRole('tab').nth(1).click();
    await page.getByLabel('من المفقود؟').first().fill('Max Berg');
    await page.getByRole('option', { name: /Max Berg/ }).click();
    await page.getByRole('img', { name: 'Max Berg' }).waitFor();
    await check(page, 'print-poster-ar');
    expect(await printedPages(page, 'poster')).toBe(1);

    await page.getByRole('tab').nth(2).click();
    await page.getByLabel('لغة المطبوع').selectOption('ar');
    await screenshot(page, 'print-sheet-ar');
    expect(await printedPages(page, 'sheet')).toBe(1);

    await goTo(page, '/import');
    await page
      .locator('input[type=file]')
      .first()
      .setInputFiles({ name: 'list.csv', mimeType: 'text/csv', buffer: Buffer.from(LIST) });
    await page.getByRole('radio').first().waitFor();
    await check(page, 'import-question-ar');
  },
  120_000,
);
