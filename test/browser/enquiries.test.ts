import { expect, vi } from 'vitest';
import { browserTest, expectAccessible, goTo, openConsole, screenshot } from '../support/browser.ts';
import { testConsole } from '../support/console.ts';
import { aNote, aPerson, imported } from '../support/records.ts';

browserTest(
  'a search that finds no one becomes an enquiry, whose match is announced, watched and offered at the desk',
  async () => {
    vi.stubEnv('PEOPLE_FINDER_LISTEN_HOST', '127.0.0.1');
    const centre = await testConsole({ flags: { routers: [], demo: false, publicPort: 0 } });
    const coordinator = await centre.signIn('coordinator', 'Nuria Soler');
    const page = await openConsole(centre, { as: coordinator, path: '/enquiries' });
    await page.getByText('No alerts wait').waitFor();
    await screenshot(page, 'enquiries-empty');

    await goTo(page, '/people?q=Yousef+Karimi');
    await page.getByRole('button', { name: 'Keep looking' }).click();
    await page.getByLabel('Who is asking').fill('His sister Leila, 600 111 222');
    await screenshot(page, 'enquiries-dialog');
    await page.getByRole('button', { name: 'Save enquiry' }).click();
    await page.getByText('Enquiry saved').waitFor();

    const source_date = `${new Date().toISOString().slice(0, 19)}Z`;
    await imported(centre.node, [
      aPerson('x.org/1', { full_name: 'يوسف كريمي', sex: 'male', home_city: 'Orihuela', source_date }),
      aNote('x.org/n1', 'x.org/1', { status: 'believed_missing', source_date: '2020-01-01T00:00:00Z' }),
    ]);
    await page.getByRole('link', { name: 'See the alerts' }).click();
    await page.getByText('May be “Yousef Karimi”').waitFor();
    await page.getByRole('link', { name: 'يوسف كريمي' }).click();
    await page.getByRole('button', { name: 'Watch', exact: true }).click();
    await page.getByRole('button', { name: 'Stop watching' }).waitFor();

    await goTo(page, '/register?name=Yusuf+Karim');
    await page.getByText('Someone is looking for a person with a similar name.').waitFor();
    await screenshot(page, 'similar-records');
    await imported(centre.node, [aNote('x.org/n2', 'x.org/1', { status: 'believed_alive', source_date })]);
    await goTo(page, '/enquiries');
    await page.getByText('Changed from “Reported missing” to “Reported alive”').waitFor();
    await screenshot(page, 'enquiries-full');
    await expectAccessible(page);
    await page.getByRole('button', { name: 'Dealt with' }).first().click();
    await page.getByText('dealt with by Nuria Soler').waitFor();

    await page.getByRole('button', { name: 'Public site on' }).click();
    expect(await page.getByRole('img', { name: /^http:/ }).getAttribute('aria-label')).toMatch(
      /^http:\/\/127\.0\.0\.1:\d+$/,
    );
    await screenshot(page, 'poster');
    await expectAccessible(page);

    const arabic = await openConsole(centre, { as: coordinator, path: '/enquiries', locale: 'ar', dark: true });
    await arabic.getByRole('button', { name: 'إعادة فتح' }).waitFor();
    await screenshot(arabic, 'enquiries-arabic');
    await expectAccessible(arabic);
  },
);
