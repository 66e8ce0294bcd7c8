import type { Page } from 'playwright-core';
import sharp from 'sharp';
import { expect } from 'vitest';
import { intake } from '../../main/registry/intake.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { toPfifTime } from '../../pfif/model.ts';
import { browserTest, expectAccessible, goTo, newPage, openConsole, screenshot } from '../support/browser.ts';
import { type TestConsole, testConsole } from '../support/console.ts';
import { inventPeople } from '../support/invented-people.ts';

async function look(page: Page, name: string) {
  await screenshot(page, name);
  await expectAccessible(page);
}

const heading = (page: Page, name: string) => page.getByRole('heading', { name }).first().waitFor();
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).last().click();

async function chooseAction(page: Page, name: string) {
  await press(page, 'More');
  await page.getByRole('menuitem', { name }).click();
}

/** 300 invented people, and one man whom two phones registered. */
async function fill({ node: { registry } }: TestConsole) {
  const invented = [...inventPeople({ count: 300, now: Date.now() })];
  const records = invented.flatMap(({ person, notes }) => [{ person }, ...notes.map((note) => ({ note }))]);
  await intake(registry, records, { origin: 'import', source: 'a list' });
  const source_date = toPfifTime(Date.now() - 3_600_000);
  const ids = ['scampi-people-finder/phone.1', 'scampi-people-finder/phone.2'] as const;
  const note = {
    note_record_id: 'scampi-people-finder/note.1',
    person_record_id: ids[0],
    source_date,
    author_name: 'Leila',
  };
  await intake(
    registry,
    [
      { person: { person_record_id: ids[0], source_date, full_name: 'زكريا قباني', age: '52', sex: 'male' } },
      {
        person: {
          person_record_id: ids[1],
          source_date,
          full_name: 'Zakaria Qabbani',
          age: '50',
          home_city: 'Dolores',
        },
      },
      {
        note: {
          ...note,
          status: 'believed_alive',
          last_known_location: 'Sports hall',
          text: '<b>Well</b>, and asking for his sister',
        },
      },
    ],
    { origin: 'phone', source: 'a truck' },
  );
  await merge(registry, registry.centre, [...ids]);
}

browserTest('a newcomer registers someone, adds news, corrects the record, deletes it and restores it', async () => {
  const centre = await testConsole();
  const page = await openConsole(centre, { as: await centre.signIn('coordinator', 'Marta Gil') });
  await heading(page, 'Welcome to People Finder');
  await look(page, 'overview-empty');

  await page.keyboard.press('Alt+N');
  await heading(page, 'Register a person');
  await page.keyboard.type('Inés');
  await page.keyboard.press('Tab');
  await page.keyboard.type('Roca');
  await page.getByLabel('Age', { exact: true }).fill('about 30');
  await page.keyboard.press('Control+Enter');
  await page.getByText('Use years, such as').waitFor();
  await look(page, 'register-faulty');

  await page.getByLabel('Age', { exact: true }).fill('9');
  const buffer = await sharp({ create: { width: 90, height: 120, channels: 3, background: 'tan' } })
    .png()
    .toBuffer();
  await page.locator('input[type=file]').setInputFiles({ name: 'ines.png', mimeType: 'image/png', buffer });
  await goTo(page, '/people');
  await heading(page, 'No one is on record yet');
  await page.goBack();
  await page.getByText('This form was begun earlier').waitFor();
  expect(await page.getByLabel('Family names').inputValue()).toBe('Roca');
  await page.getByText('Someone is looking for them').click();
  await page.getByLabel('They cannot be asked').check();
  await page.getByLabel('A child with no parent').check();
  await page.getByText('Restricted: only caseworkers').waitFor();
  await screenshot(page, 'register-child');
  await press(page, 'Save');

  await heading(page, 'Inés Roca');
  await page.getByText('Child alone (Marta Gil').waitFor();
  await page.getByRole('button', { name: 'Photo 1 of Inés Roca' }).locator('img').waitFor();
  await press(page, 'Add a note');
  await page.getByText('Here in person').click();
  await page.getByLabel('Last known location').fill('School gym');
  await look(page, 'note');
  await press(page, 'Save the note');
  await page.getByRole('article').filter({ hasText: 'School gym' }).getByText('Signed by Marta Gil').waitFor();
  await look(page, 'person-restricted');

  await chooseAction(page, 'Edit');
  await page.getByLabel('Family names').fill('Rocamora');
  await press(page, 'Save');
  await page.getByRole('heading', { name: 'Inés Rocamora', exact: true }).waitFor();
  await chooseAction(page, 'Delete');
  await press(page, 'Delete');
  await page.getByText('This record was deleted by its author').waitFor();
  await screenshot(page, 'person-deleted');
  await press(page, 'Restore');
  await page.getByRole('dialog').getByRole('button', { name: 'Restore' }).click();
  await page.getByText('The record is restored.').waitFor();
  await press(page, 'History');
  await page.getByText('Undone: Deleted').waitFor();
  await look(page, 'history');

  await page.keyboard.press('Escape');
  await page.route('**/api/*.setWatched', (route) => route.abort());
  await press(page, 'Watch');
  await press(page, 'History');
  await page.getByText('Undone: Deleted').waitFor();
  // A click fails on what a dialog covers.
  await page.getByText('That did not work').click();
  await screenshot(page, 'failure-over-dialog');
});

browserTest('arrivals appear live, and the list is scrolled, filtered and searched by keyboard', async () => {
  const centre = await testConsole();
  const page = await openConsole(centre, { as: 'caseworker' });
  await heading(page, 'Welcome to People Finder');
  await fill(centre);
  await page.getByRole('link', { name: '301 People on record' }).waitFor();
  await look(page, 'overview');

  await page.getByRole('link', { name: 'Reported dead' }).click();
  await press(page, 'Clear filters');
  await page.getByText('301 people').waitFor();
  await page.keyboard.press('Control+K');
  await page.locator('tbody a').first().waitFor();
  await look(page, 'people');
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('End');
  await page.locator('[aria-rowindex="302"] a:focus').waitFor();
  expect(await page.locator('tbody tr').count()).toBeLessThan(30);
  await page.keyboard.press('Space');
  await press(page, '1 selected');

  await press(page, 'More filters');
  await page.getByLabel('Unauthenticated').check();
  await page.getByText('1 person', { exact: true }).waitFor();
  await look(page, 'people-filters');
  await press(page, 'Clear filters');
  await page.getByRole('searchbox').fill('Xyzzy Plugh');
  await heading(page, 'No one found');
  await screenshot(page, 'people-none');
  await page.getByRole('searchbox').fill('zakariya kabani');
  await page.locator('[data-index="0"]').getByText('Zakaria Qabbani').first().waitFor();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');

  await heading(page, '2 merged records');
  await page.getByText('<b>Well</b>, and asking').waitFor();
  await page.getByText('Check it before you tell a family').waitFor();
  await look(page, 'person-merged');
  await chooseAction(page, 'Edit');
  await page.getByText('Such a record stays as it was received').waitFor();
  await page.getByRole('dialog').getByRole('button', { name: 'Add a note' }).click();
  await heading(page, 'Add a note about Zakaria Qabbani');
  await page.keyboard.press('Escape');
  await press(page, 'Actions for this note');
  await page.getByRole('menuitem', { name: 'Vouch' }).click();
  await press(page, 'Vouch');
  await page.getByText('Vouched for by A caseworker').waitFor();
  await page.getByText('Check it before you tell a family').waitFor({ state: 'detached' });
});

browserTest('Arabic runs right to left in the dark theme, and a stopped engine is announced', async () => {
  const centre = await testConsole();
  await fill(centre);
  const page = await openConsole(centre, { as: 'coordinator', locale: 'ar-EG', dark: true });
  await page.getByRole('link', { name: '٣٠١' }).waitFor();
  expect(await page.locator('html').getAttribute('dir')).toBe('rtl');
  await screenshot(page, 'overview-ar');
  const screens = {
    people: ['', 'tbody a'],
    person: ['?id=scampi-people-finder/phone.1', 'article'],
    register: ['', 'form select'],
    settings: ['', 'code'],
  };
  for (const [screen, [query, landmark = '']] of Object.entries(screens)) {
    await goTo(page, `/${screen}${query}`);
    await page.locator(landmark).first().waitFor();
    await look(page, `${screen}-ar`);
  }
  await page.getByLabel('Français', { exact: true }).check();
  await heading(page, 'Paramètres');
  await centre.engine.close();
  await page.getByRole('alert').getByText('La console ne répond plus').waitFor();
  await screenshot(page, 'engine-lost-fr');
});

browserTest('a link works once and leaves nothing in the address', async () => {
  const { engine } = await testConsole();
  const link = engine.newLink();
  const [first, second] = [await newPage(), await newPage()];
  await first.goto(link);
  await first.getByRole('textbox').first().waitFor();
  expect(first.url()).toBe(`${engine.origin}/#/`);
  await second.goto(link);
  await heading(second, 'This window needs a new link');
});
