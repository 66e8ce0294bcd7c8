import type { Page } from 'playwright-core';
import { expect } from 'vitest';
import { browserTest, expectAccessible, newPage, screenshot } from '../support/browser.ts';
import { aNote, aPerson, imported } from '../support/records.ts';
import { aPhoto, testSite } from '../support/site.ts';

const MARKUP = `Ilka <img src=x onerror=alert(1)> "Varga" &amp; </a>`;

async function phone(looks = {}) {
  const page = await newPage(looks);
  await page.setViewportSize({ width: 360, height: 1300 });
  return page;
}

async function inspect(page: Page, name: string) {
  await page.waitForLoadState();
  await screenshot(page, `site-${name}`);
  await expectAccessible(page);
  expect(await page.locator('script, img[src="x"]').count()).toBe(0);
}

browserTest('a relative searches, asks for news and hears back on a phone, in English and in Arabic', async () => {
  const { node, url } = await testSite();
  await imported(node, [
    aPerson('x.org/1', {
      full_name: 'Elka Warga',
      sex: 'female',
      home_city: 'Orihuela',
      home_country: 'ES',
      source_name: 'Town desk',
    }),
    aNote('x.org/n1', 'x.org/1', {
      status: 'believed_alive',
      last_known_location: 'Sports hall',
      text: 'Arrived by boat. She is well.',
    }),
    aPerson('x.org/2', { full_name: 'إلكا فارغا', age: '9' }),
  ]);
  const page = await phone();
  await page.goto(url);
  await inspect(page, 'home');
  await page.getByRole('link', { name: 'I am looking for someone' }).click();
  await page.getByLabel('Their name').fill('Ilka Varga');
  await page.keyboard.press('Enter');
  await page.getByRole('link', { name: 'Elka Warga' }).waitFor();
  await inspect(page, 'results');

  await page.getByRole('link', { name: 'Ask for news of this person' }).click();
  await page.getByLabel('Full name').fill(MARKUP);
  await page.getByLabel('Age (optional)', { exact: true }).fill('forty');
  await page.getByLabel('Message').fill('</textarea><script>alert(1)</script>');
  await page.getByLabel('Your name').fill('Her son');
  await page.getByRole('button', { name: 'Send' }).click();
  await page.getByRole('alert').waitFor();
  await inspect(page, 'form');
  await page.getByLabel('Age (optional)', { exact: true }).fill('40');
  await page.getByLabel('Photo').setInputFiles({ name: 'ilka.jpg', mimeType: 'image/jpeg', buffer: await aPhoto() });
  await page.getByRole('button', { name: 'Send' }).click();
  await page.getByText('The record is saved').waitFor();
  expect(await page.getByRole('heading', { level: 1 }).textContent()).toBe(MARKUP);
  await page.getByText('</textarea><script>alert(1)</script>').waitFor();
  await inspect(page, 'person');

  const arabic = await phone({ locale: 'ar', dark: true });
  await arabic.goto(`${url}/search?${new URLSearchParams({ q: 'إلكا ورغا' })}`);
  await inspect(arabic, 'results-arabic');
  await arabic.getByRole('link', { name: 'Elka Warga' }).click();
  await arabic.getByRole('link', { name: 'هذا أنا' }).click();
  await arabic.getByLabel('اسمك').fill('إلكا');
  await arabic.getByLabel('الرسالة').fill('أنا بخير في المدرسة.');
  await arabic.getByRole('button', { name: 'إرسال' }).click();
  await arabic.getByText('أنا بخير في المدرسة.').waitFor();
  expect(await arabic.locator('html').getAttribute('dir')).toBe('rtl');
  await inspect(arabic, 'person-arabic');
});
