import { join } from 'node:path';
import type { Page } from 'playwright-core';
import { expect, onTestFinished } from 'vitest';
import { startCentre } from '../../main/console/centre.ts';
import { recordAudit } from '../../main/registry/audit.ts';
import { countRecords } from '../../main/registry/people-query.ts';
import { retentionDaysSetting } from '../../main/registry/settings.ts';
import { fileRequest, restrict, takeDown } from '../../main/registry/staff-actions.ts';
import { trustCentre } from '../../main/trust/centres.ts';
import { listCertifiedKeys } from '../../main/trust/certified-keys.ts';
import { issueKeyFile } from '../../main/trust/issuing.ts';
import { revokeCertificate } from '../../main/trust/revoking.ts';
import { DAY, MINUTE } from '../../shared/time.ts';
import { browserTest, expectAccessible, goTo, newPage, openConsole, screenshot } from '../support/browser.ts';
import { testConsole } from '../support/console.ts';
import { tempDir, testClock, testNode } from '../support/nodes.ts';
import { aNote, aPerson, fromPhone, imported, PHONE_ID, seen } from '../support/records.ts';

const PASSPHRASE = 'lantern olive quarry';
const press = (page: Page, name: string) => page.getByRole('button', { name, exact: true }).last().click();
const type = (page: Page, label: string, text: string) =>
  page.getByLabel(label, { exact: true }).filter({ visible: true }).fill(text);

async function look(page: Page, text: string, name: string) {
  await page.getByText(text).filter({ visible: true }).first().waitFor();
  await screenshot(page, name);
  await expectAccessible(page);
}

browserTest('a new centre is set up, locks without losing a form, backs up and restores', async () => {
  const centre = await startCentre({ dataDir: tempDir(), port: 0 });
  onTestFinished(() => centre.close());
  const page = await newPage();
  await page.clock.install();
  await page.goto(centre.engine.newLink());
  await type(page, 'Name of the centre', 'Orihuela sports hall');
  await type(page, 'Your full name', 'Inés Roca');
  await type(page, 'Passphrase', PASSPHRASE);
  await type(page, 'Type it again', PASSPHRASE);
  await look(page, 'Set up this centre', 'first-run');
  await page.keyboard.press('Enter');
  await look(page, 'Your recovery code', 'recovery-code');
  await page.getByLabel('It is written down').check();
  await press(page, 'Continue');

  await page.getByRole('link', { name: 'Certificates' }).click();
  await press(page, 'Add a member of staff');
  await type(page, 'Full name', 'Omar Had');
  await look(page, 'Where will they work?', 'add-staff');
  await page.clock.fastForward(11 * MINUTE);
  await type(page, 'Passphrase', 'not the right one');
  await page.keyboard.press('Enter');
  await look(page, 'That is not the passphrase', 'locked');
  expect(await page.getByLabel('Full name').isVisible()).toBe(false);
  await type(page, 'Passphrase', PASSPHRASE);
  await page.keyboard.press('Enter');
  await page.getByRole('dialog').waitFor();
  expect(await page.getByLabel('Full name').inputValue()).toBe('Omar Had');
  await type(page, 'Their passphrase', PASSPHRASE);
  await type(page, 'Type it again', PASSPHRASE);
  await press(page, 'Add account');
  await page.getByLabel('It is written down').check();
  await press(page, 'Continue');
  await page.getByRole('rowheader', { name: 'Omar Had' }).waitFor();

  await imported(centre.engine.host.node, [aPerson('a/1', { source_date: '2026-01-01T00:00:00Z' })]);
  await page.getByRole('link', { name: 'Backups' }).click();
  await press(page, 'Back up now');
  await look(page, 'Regular', 'backups');
  await press(page, 'Save a backup file');
  await type(page, 'The backup’s passphrase', PASSPHRASE);
  await type(page, 'Type it again', PASSPHRASE);
  const [download] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
  const file = join(tempDir(), download.suggestedFilename());
  await download.saveAs(file);

  await imported(centre.engine.host.node, [aPerson('a/2', { source_date: '2026-01-01T00:00:00Z' })]);
  await press(page, 'Restore from a file');
  await page.getByRole('dialog').locator('input[type=file]').setInputFiles(file);
  await type(page, 'The backup’s passphrase', PASSPHRASE);
  await press(page, 'Open the backup');
  await look(page, 'Go back to this backup?', 'restore');
  await press(page, 'Restore');
  await look(page, 'The backup is restored', 'restored');
  await press(page, 'Continue');
  await type(page, 'Passphrase', PASSPHRASE);
  await page.keyboard.press('Enter');
  await page.getByText('From before a restore').waitFor();
  expect((await countRecords(centre.engine.host.node.store.read, Date.now())).persons).toBe(1);
});

async function busyCentre() {
  const clock = testClock(new Date().toISOString());
  const node = await testNode({ clock });
  const { registry } = node;
  const source_date = new Date(clock.now()).toISOString().replace(/\.\d+/, '');
  await node.store.write((tx) => retentionDaysSetting.write(tx, 8));
  const sought = 'scampi-people-finder/52';
  await fromPhone(node, [
    aPerson(sought, { source_date, full_name: 'يوسف الحداد' }),
    aNote(`${sought}0`, sought, { source_date, status: 'information_sought' }),
  ]);
  const centre = await testConsole({ node });
  const coordinator = await centre.signIn('coordinator', 'Inés Roca');
  await fromPhone(node, [aPerson(PHONE_ID, { source_date, full_name: 'Marta Quiles', sex: 'female' })]);
  await fromPhone(node, [aPerson(PHONE_ID, { source_date, full_name: 'Marta Quiles', sex: 'male', age: '14' })]);
  await imported(node, [
    aPerson('a/1', { source_date, home_city: 'Dolores', sex: 'female' }),
    aNote('a/n1', 'a/1', { source_date, status: 'believed_alive', text: 'Registered at the school.' }),
    aNote('a/n2', 'a/1', { source_date, status: 'believed_dead', text: 'A neighbour says she did not get out.' }),
    aPerson('a/2', { source_date, full_name: 'Tomás Brandt' }),
    aNote('a/n3', 'a/late', { source_date }),
  ]);
  await fileRequest(registry, registry.centre, 'a/1', {
    type: 'abuse',
    noteId: 'a/n2',
    message: 'This is false. I spoke to her today.',
  });
  await takeDown(registry, coordinator.signer, 'a/2', 'He asked for it in person');
  const stolen = await centre.signIn('caseworker', 'Omar Haddad');
  await restrict(registry, stolen.signer, PHONE_ID, 'A child who is alone');
  await recordAudit(registry, { actor: stolen.signer, action: 'opened-restricted', subject: PHONE_ID });
  const serial = (await listCertifiedKeys(node)).find(({ name }) => name === 'Omar Haddad')?.serial ?? '';
  await revokeCertificate(node, serial, { reason: 'Key file stolen', distrustSince: 0 }, coordinator.signer);
  await issueKeyFile(node, { name: '李娜', role: 'volunteer', days: 7 }, PASSPHRASE);
  const { pem, fingerprint } = (await testNode()).identity.certificate;
  await trustCentre(node, Buffer.from(pem), fingerprint);
  return { centre, coordinator, clock };
}

browserTest('a coordinator works through the queues, the certificates and the audit', async () => {
  const { centre, coordinator, clock } = await busyCentre();
  const page = await openConsole(centre, { as: coordinator, path: '/queues' });
  await look(page, 'Other notes say that this person is alive', 'deaths');
  await press(page, 'Flag as wrong');
  await page.getByLabel('Reason').fill('She is at the school');
  await press(page, 'Flag as wrong');
  await look(page, 'No death report is held', 'deaths-empty');
  expect((await seen(centre.node, 'a/1'))?.status).toBe('believed_alive');
  for (const [path, text] of [
    ['/queues?tab=requests', 'I spoke to her today'],
    ['/queues?tab=conflicts', 'The copy that stands'],
    ['/queues?tab=expiring', 'Extend all'],
    ['/queues?tab=hidden', 'He asked for it in person'],
    ['/queues?tab=waiting', 'a/late'],
    ['/audit', 'Opened a restricted record'],
    ['/certificates', 'Key file stolen'],
  ] as const) {
    await goTo(page, path);
    await look(page, text, path.replace(/.*\W/, ''));
  }
  await page.getByRole('tab', { name: 'Other centres' }).click();
  await look(page, 'Stop trusting', 'centres');

  clock.jump(60 * DAY);
  const arabic = await openConsole(centre, { as: coordinator, path: '/certificates', locale: 'ar', dark: true });
  await look(arabic, 'Key file stolen', 'certificates-arabic-dark');
  await arabic.getByRole('button', { name: 'الساعة صحيحة' }).click();
  await arabic.getByText('هل ساعة هذا الحاسوب صحيحة؟').waitFor({ state: 'detached' });
});
