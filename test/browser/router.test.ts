import { expect } from 'vitest';
import { addNote } from '../../main/registry/author-actions.ts';
import { browserTest, expectAccessible, goTo, openConsole, screenshot } from '../support/browser.ts';
import { testConsole } from '../support/console.ts';
import { addPersons } from '../support/deployment.ts';
import { seen } from '../support/records.ts';
import { eventually, phoneId, phoneNote, phonePerson, testRouter } from '../support/routers.ts';

browserTest("a coordinator sets up a router, watches the truck's visit and blocks a source", async () => {
  const [centre, truck] = [await testConsole(), await testRouter()];
  const { registry } = centre.node;
  for (let n = 1; n <= 12; n++) truck.phone.register(phonePerson(n), [phoneNote(n, n)]);
  for (let n = 0; n < 4600; n++) truck.publish('Other', new Map());
  const coordinator = await centre.signIn('coordinator');
  const page = await openConsole(centre, { as: coordinator, path: '/router' });
  const heading = (name: string) => page.getByRole('heading', { name });
  async function look(name: string) {
    await screenshot(page, `router-${name}`);
    await expectAccessible(page);
  }

  await heading('Connect a Liberouter').waitFor();
  await look('empty');
  await page.getByRole('link', { name: 'Enter another address' }).click();
  await page.getByLabel('Router address').fill('http://truck');
  await page.keyboard.press('Enter');
  await page.getByText('is not a router address').waitFor();
  await page.getByLabel('Router address').fill(truck.url);
  await page.keyboard.press('Enter');
  await page.getByText('Connected', { exact: true }).waitFor();
  await look('settings');

  await page.getByRole('tab', { name: 'Visit' }).click();
  await heading('Safe to unplug').waitFor();
  await addPersons(centre.node, 20, 1);
  await addNote(registry, registry.centre, phoneId(1), {
    author_name: 'Desk',
    text: 'Found.',
    status: 'believed_alive',
  });
  await eventually(() => expect(truck.phone.refresh().statusOf(phoneId(1))).toBe('This person is alive'));
  await page.getByText('Held back: other people').waitFor();
  await heading('Safe to unplug').waitFor();
  await page.getByText('A router is nearly full').waitFor();
  await look('safe');
  await goTo(page, '/');
  await page.getByText('24 new records in, 1 message out').waitFor();
  await screenshot(page, 'router-overview');

  truck.setReachable(false);
  await page.getByRole('button', { name: 'Waiting for a router' }).click();
  await page.getByRole('cell', { name: 'Complete' }).waitFor();
  await screenshot(page, 'router-gone');
  await page.getByRole('tab', { name: 'Sources' }).click();
  await page.getByRole('button', { name: /^Block: / }).click();
  await page.getByLabel('Reason').fill('False reports');
  await screenshot(page, 'router-block');
  await page.getByRole('button', { name: 'Block and set aside' }).click();
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect(await seen(centre.node, phoneId(2))).toBeUndefined();
  await look('sources');
  await page.getByRole('button', { name: /^Unblock: / }).click();

  truck.setReachable(true);
  const arabic = await openConsole(centre, { as: coordinator, path: '/router', locale: 'ar', dark: true });
  await arabic.getByRole('heading', { name: 'يمكن الفصل بأمان' }).waitFor();
  await screenshot(arabic, 'router-arabic-dark');
  await expectAccessible(arabic);
});
