import { readFileSync } from 'node:fs';
import type { Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { startCentre } from '../../main/console/centre.ts';
import { loadCase } from '../../main/registry/cases.ts';
import { browserTest, expectAccessible, newPage, screenshot } from '../support/browser.ts';
import { testServer } from '../support/deployment.ts';
import { tempDir } from '../support/nodes.ts';
import { eventually, phoneId, phoneNote, phonePerson, testRouter } from '../support/routers.ts';

const PASSPHRASE = 'lantern olive quarry';
const SOUGHT = phoneId(1);
const SISTERS_PHONE = '600 111 222';
const SHELTER_LIST = `Name,Sex,Age,Town
يوسف منصور,male,35,Almoradí
Carmen Ibáñez,female,71,Rojales
Pau Ferrer,male,44,Dolores`;

const open = (page: Page, screen: string) => page.getByRole('navigation').getByRole('link', { name: screen }).click();
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).last().click();
const type = (page: Page, label: string, text: string) =>
  page.getByLabel(label, { exact: true }).filter({ visible: true }).fill(text);

async function finish(page: Page, step: string) {
  await screenshot(page, `day-${step}`);
  await expectAccessible(page);
}

async function see(page: Page, text: string, step?: string) {
  await page.getByText(text).filter({ visible: true }).first().waitFor();
  if (step) await finish(page, step);
}

async function choosePassphrase(page: Page, label: string) {
  await type(page, label, PASSPHRASE);
  await type(page, 'Type it again', PASSPHRASE);
  await page.keyboard.press('Enter');
}

async function keepRecoveryCode(page: Page) {
  await page.getByLabel('It is written down').check();
  await press(page, 'Continue');
}

async function setUp(page: Page) {
  await type(page, 'Name of the centre', 'Orihuela sports hall');
  await type(page, 'Your full name', 'Inés Roca');
  await choosePassphrase(page, 'Passphrase');
  await keepRecoveryCode(page);
  await see(page, 'Welcome to People Finder', '1-set-up');
}

async function receiveTruck(page: Page, address: string) {
  await open(page, 'Truck and routers');
  await page.getByRole('link', { name: 'Enter another address' }).click();
  await page.getByLabel('Router address').fill(address);
  await page.keyboard.press('Enter');
  await open(page, 'Overview');
  await see(page, 'Yusuf Mansour');
  await see(page, 'Safe to unplug', '2-truck');
}

async function importList(page: Page) {
  await open(page, 'Import');
  await see(page, 'Drop files here');
  const file = { name: 'north-school.csv', mimeType: 'text/csv', buffer: Buffer.from(SHELTER_LIST) };
  await page.locator('input[type=file]').first().setInputFiles(file);
  await page.getByLabel('Status', { exact: true }).selectOption('believed_alive');
  await page.getByLabel('Shelter or place').fill('North School');
  await page.getByRole('row', { name: /Carmen Ibáñez.*North School/ }).waitFor();
  await press(page, 'Import');
  await see(page, 'People added', '3-list');
}

async function reviewReunion(page: Page) {
  await open(page, 'Duplicates');
  await see(page, 'North School', '4-reunion');
  await page.getByRole('button', { name: /^Same person/ }).click();
  await see(page, 'Merged: ');
}

async function tellFamily(page: Page) {
  await open(page, 'People');
  await page.getByRole('searchbox').fill('yousef mansur');
  await see(page, '1 match');
  await page.locator('tbody a').first().click();
  await see(page, SISTERS_PHONE);
  await press(page, 'Add a note');
  await page.getByLabel('Known to be alive').check();
  await type(page, 'Message', 'Seen at North School. His sister has been told.');
  await page.keyboard.press('Control+Enter');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  await see(page, 'His sister has been told', '5-family');
}

async function issueCertificate(page: Page) {
  await open(page, 'Certificates');
  await press(page, 'Add a member of staff');
  await type(page, 'Full name', 'Omar Haddad');
  await choosePassphrase(page, 'Their passphrase');
  await keepRecoveryCode(page);
  await page.getByRole('rowheader', { name: 'Omar Haddad' }).getByText('Signs in on this console').waitFor();
  await finish(page, '6-certificate');
}

async function printNoticeboard(page: Page) {
  await open(page, 'Print');
  await see(page, 'Ibáñez', '7-print');
  return page.pdf({ format: 'A4' });
}

async function joinServer(page: Page, invitation: string) {
  await open(page, 'Server');
  await press(page, 'Join a server');
  await page.getByRole('textbox', { name: 'Invitation' }).fill(invitation);
  await press(page, 'Join');
  await see(page, 'Server: Up to date', '8-sync');
}

async function backUp(page: Page) {
  await open(page, 'Backups');
  await press(page, 'Save a backup file');
  const [download] = await Promise.all([
    page.waitForEvent('download'),
    choosePassphrase(page, 'The backup’s passphrase'),
  ]);
  return readFileSync(await download.path());
}

browserTest(
  'a whole day at a new centre, after which the phone that asked and the server both know he is alive',
  async () => {
    const [truck, server] = [await testRouter(), await testServer()];
    const yusuf = phonePerson(1, { full_name: 'Yusuf Mansour', age: '34', sex: 'male', home_city: 'Almoradí' });
    const sister = { author_name: 'Samira Mansour', text: `Looking for my brother. Call me on ${SISTERS_PHONE}.` };
    truck.phone.register(yusuf, [phoneNote(1, 1, { ...sister, status: 'believed_missing' })]);
    const centre = await startCentre({ dataDir: tempDir(), port: 0 });
    onTestFinished(() => centre.close());
    const page = await newPage();
    await page.goto(centre.engine.newLink());

    await setUp(page);
    await receiveTruck(page, truck.url);
    await importList(page);
    await reviewReunion(page);
    await tellFamily(page);
    await eventually(() => expect(truck.phone.refresh().statusOf(SOUGHT)).toBe('This person is alive'));

    await issueCertificate(page);
    expect((await printNoticeboard(page)).toString('latin1')).toMatch(/\/Type \/Page\b/);
    await joinServer(page, await server.invite('Orihuela sports hall'));
    const published = await loadCase(server.node.registry, SOUGHT, 'public');
    expect([published?.ids.length, published?.status]).toEqual([2, 'believed_alive']);
    expect(JSON.stringify(published)).not.toContain(SISTERS_PHONE);

    const backup = await backUp(page);
    expect([backup.length > 10_000, backup.includes('Mansour')]).toEqual([true, false]);
    await open(page, 'Overview');
    await page.getByRole('link', { name: '3 Found alive' }).waitFor();
    await finish(page, '9-evening');
  },
  240_000,
);
