import { XMLParser } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { createPublicSearch } from '../../main/matching/search/public-search.ts';
import { addPhoto } from '../../main/photos/case-photos.ts';
import { preparePhoto } from '../../main/photos/prepare.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { flagNote, releaseDeath, restrict, takeDown } from '../../main/registry/staff-actions.ts';
import { MAX_RESULTS } from '../../main/server/site/lookup.ts';
import { RATES } from '../../main/server/site/replies.ts';
import { STYLESHEET } from '../../main/server/site/stylesheet.ts';
import { preferredWording } from '../../main/server/site/wording.ts';
import { toPfifTime } from '../../pfif/model.ts';
import { DAY } from '../../shared/time.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { aNote, aPerson, imported } from '../support/records.ts';
import { aPhoto, testSite } from '../support/site.ts';

const SECRETS = /1989|Calle Secreta|611 ?22|ilka@|died|School gym|With her aunt|believed_dead|Reported dead/;

test('pages and feeds show the public view and no more', async () => {
  const { node, request, find } = await testSite();
  const hidden = { date_of_birth: '1989-04-05', home_street: 'Calle Secreta 4', author_email: 'ilka@example.org' };
  await imported(node, [
    aPerson('x.org/1', { ...hidden, home_city: 'Rafal', source_name: 'Red desk', description: 'Call 611 22 33 44' }),
    aNote('x.org/n1', 'x.org/1', { status: 'believed_alive', last_known_location: 'Town hall', text: 'Is well' }),
    aNote('x.org/n2', 'x.org/1', { status: 'believed_dead', text: 'She died', source_date: '2030-02-05T00:00:00Z' }),
    aPerson('x.org/2', { full_name: 'Mina Toumi', age: '9' }),
    aNote('x.org/n3', 'x.org/2', {
      status: 'believed_alive',
      last_known_location: 'School gym',
      text: 'With her aunt',
    }),
  ]);
  const [[adult], [child]] = [await find('Elka Warga'), await find('مينا تومي')];
  const page = await request(`${adult}`);
  for (const shown of ['Ilka Varga', 'Reported alive', 'Town hall', 'Is well', 'Red desk', 'From another registry'])
    expect(page.text).toContain(shown);
  expect((await request(`${child}`)).text).toContain('Ask at a centre');
  for (const path of [`${adult}`, `${child}`, `${adult}/feed`, `${child}/feed`, '/search?q=Ilka+Varga'])
    expect((await request(path)).text).not.toMatch(SECRETS);

  const feed = await request(`${adult}/feed`);
  expect(feed.headers.get('content-type')).toContain('application/atom+xml');
  expect(new XMLParser().parse(feed.text).feed).toMatchObject({
    title: 'News of Ilka Varga',
    entry: [{ title: 'Is well' }, { title: 'Ilka Varga' }],
  });
});

test('a result that was shown before shows the latest status', async () => {
  const { node, request } = await testSite();
  const results = async () => (await request('/search?q=Ilka+Varga')).text;
  await imported(node, [aPerson('x.org/1')]);
  expect(await results()).toContain('No news yet');
  await imported(node, [aNote('x.org/n1', 'x.org/1', { status: 'believed_dead' })]);
  expect(await results()).toContain('No news yet');
  await releaseDeath(node.registry, node.registry.centre, 'x.org/n1');
  expect(await results()).toContain('Reported dead');
  await flagNote(node.registry, node.registry.centre, 'x.org/n1', 'A hoax');
  expect(await results()).toContain('No news yet');
});

test('searches made at once each get their own results, and none shows someone hidden since the last', async () => {
  const clock = testClock();
  const node = await testNode({ clock });
  const { registry } = node;
  const names = ['Ilka Varga', 'Omar Said', 'Teodoro Pomares', 'Mina Toumi'];
  const expiry_date = toPfifTime(clock.now() + DAY / 2);
  await imported(
    node,
    names.map((full_name, at) => aPerson(`x.org/${at}`, at === 2 ? { full_name, expiry_date } : { full_name })),
  );
  const search = createPublicSearch(registry);
  const atOnce = async () =>
    (await Promise.all(names.map((query) => search({ query })))).map(({ hits }) => hits.map(({ found }) => found.id));
  expect(await atOnce()).toEqual(names.map((_, at) => [`x.org/${at}`]));
  await restrict(registry, registry.centre, 'x.org/0');
  await takeDown(registry, registry.centre, 'x.org/1', 'Asked');
  clock.advance(DAY);
  expect(await atOnce()).toEqual([[], [], [], ['x.org/3']]);
});

test('a feed holds the newest 50 notes', async () => {
  const { node, request, find } = await testSite();
  const notes = Array.from({ length: 500 }, (_, at) =>
    aNote(`x.org/n${at}`, 'x.org/1', {
      text: `Note ${at}`,
      source_date: toPfifTime(node.clock.now() - DAY + at * 1000),
    }),
  );
  await imported(node, [aPerson('x.org/1'), ...notes.slice(0, 49)]);
  const [path] = await find('Ilka Varga');
  const titles = async () =>
    new XMLParser().parse((await request(`${path}/feed`)).text).feed.entry.map(({ title }: { title: string }) => title);
  expect(await titles()).toHaveLength(49 + 1);
  await imported(node, notes.slice(49));
  expect(await titles()).toEqual([...Array.from({ length: 50 }, (_, at) => `Note ${499 - at}`), 'Ilka Varga']);
});

test.each([
  ['', 120],
  ['/photo/none', 600],
])('a person’s page%s is answered %i times a minute, and then refused', async (rest, most) => {
  const { request } = await testSite();
  const answers = [];
  for (let count = 0; count < most + 100; count++) answers.push(await request(`/person/none${rest}`));
  expect(answers.map(({ status }) => status)).toEqual([...Array(most).fill(404), ...Array(100).fill(429)]);
  expect(answers.at(-1)?.headers.get('retry-after')).toMatch(/^\d+$/);
});

test('a restricted record, and one merged with it, is indistinguishable from none', async () => {
  const { node, request, send, find } = await testSite();
  const { registry } = node;
  const before = await request('/search?q=Ilka+Varga');
  await imported(node, [aPerson('x.org/1'), aPerson('x.org/2', { full_name: 'Other Name' })]);
  const photo = await preparePhoto(await aPhoto());
  await addPhoto(registry, registry.centre, 'x.org/1', photo);
  const [[path], [otherPath]] = [await find('Ilka Varga'), await find('Other Name')];
  expect((await request(`${path}/photo/${photo.hash}?size=small`)).headers.get('content-type')).toBe('image/jpeg');
  expect((await request(`${otherPath}/photo/${photo.hash}`)).status).toBe(404);

  await restrict(registry, registry.centre, 'x.org/2');
  await merge(registry, registry.centre, ['x.org/1', 'x.org/2']);
  expect((await request('/search?q=Ilka+Varga')).text).toBe(before.text);
  const none = await request(`/person/${'A'.repeat(22)}`);
  for (const rest of ['', '/feed', '/note', '/request', `/photo/${photo.hash}`])
    expect(await request(`${path}${rest}`)).toMatchObject({ status: 404, text: none.text });
  expect(await send(`${path}/note`, { author_name: 'A', text: 'Hello' })).toMatchObject({
    status: 404,
    text: none.text,
  });
});

test('it cannot list people: a name is required, results are capped, and ids open nothing', async () => {
  const { node, request, find } = await testSite();
  const namesakes = Array.from({ length: 40 }, (_, at) =>
    aPerson(`x.org/${at}`, { home_city: at === 0 ? 'Rafal' : 'Cox' }),
  );
  await imported(node, namesakes);
  expect(await find('Ilka Varga', { limit: '100', from: '10' })).toEqual(await find('Ilka Varga'));
  expect(await find('Ilka Varga')).toHaveLength(MAX_RESULTS);
  expect(await find('Ilka Varga', { town: 'rafal' })).toHaveLength(1);
  for (const query of ['', ' ', '*', '%', 'i', 'i v', 'Rafal', 'x.org/1'])
    expect(await find(query, { town: 'Cox' })).toEqual([]);
  for (const path of ['/person/1', '/person/x.org%2F1', '/person?id=x.org/1'])
    expect((await request(path)).status).toBe(404);
});

test('every answer carries strict headers, and nothing may be indexed or cached', async () => {
  const { request } = await testSite();
  expect((await request('/robots.txt')).text).toContain('Disallow: /\n');
  for (const path of ['/', '/search?q=ana', '/about', '/poster', '/nowhere']) {
    const { headers, text } = await request(path);
    expect(Object.fromEntries(headers)).toMatchObject({
      'content-security-policy': expect.stringContaining("default-src 'none'"),
      'x-robots-tag': expect.stringContaining('noindex'),
      'cache-control': 'no-store',
      'referrer-policy': 'no-referrer',
      'x-content-type-options': 'nosniff',
      'x-frame-options': 'DENY',
    });
    expect(headers.has('set-cookie')).toBe(false);
    expect(text).not.toContain('<script');
  }
});

test.each([true, false])('searches are limited for each visitor (behind a proxy: %s)', async (behindProxy) => {
  const { request } = await testSite({ behindProxy });
  const search = (from: string) => request('/search?q=ana', { headers: { 'x-forwarded-for': from } });
  for (let count = 0; count < RATES.search; count++)
    expect((await search(`10.0.0.${count}, 192.0.2.1`)).status).toBe(200);
  const refused = await search('10.9.9.9, 192.0.2.1');
  expect(refused).toMatchObject({ status: 429, text: expect.stringContaining('Please wait a minute') });
  expect(refused.headers.get('retry-after')).toMatch(/^\d+$/);
  expect((await search('192.0.2.2')).status).toBe(behindProxy ? 200 : 429);
});

test('no page reaches 30 KB with its stylesheet, whatever the records hold', async () => {
  const { node, request, send, find } = await testSite();
  const long = '"名'.repeat(300);
  const huge = '<名'.repeat(20_000);
  const people = Array.from({ length: 12 }, (_, at) =>
    aPerson(`x.org/${'i'.repeat(400)}${at}`, {
      full_name: `Ilka Varga ${long}`,
      description: huge,
      ...Object.fromEntries(
        ['alternate_names', 'home_city', 'home_state', 'home_neighborhood', 'source_name', 'author_name'].map(
          (field) => [field, long],
        ),
      ),
    }),
  );
  const ids = people.map(({ person }) => person.person_record_id);
  const notes = [5, 9, 3000, 5, 20_000, 100, 100].map((size, at) =>
    aNote(`x.org/n${at}`, ids[0] as string, {
      text: `news${at} ${huge.slice(0, size)}`,
      author_name: long,
      last_known_location: long,
    }),
  );
  await imported(node, [...people, ...notes]);
  const q = `Ilka Varga ${'名'.repeat(189)}`;
  const pages = [await request(`/search?${new URLSearchParams({ q, town: '名', lang: 'ar' })}`)];
  await merge(node.registry, node.registry.centre, ids);
  const [path] = await find('Ilka Varga');
  for (let from: string | undefined = '0'; from; from = pages.at(-1)?.text.match(/from=(\d+)#news/)?.[1])
    pages.push(await request(`${path}?lang=ar&from=${from}&${new URLSearchParams({ q, name: q })}`));
  for (const at of notes.keys()) expect(pages.map(({ text }) => text).join('')).toContain(`news${at}`);
  const answers = Object.fromEntries(
    ['full_name', 'description', 'text', 'home_city', 'author_name'].map((field) => [field, '名'.repeat(5000)]),
  );
  pages.push(await send(`/report?${new URLSearchParams({ name: q, lang: 'ar', intent: 'inform' })}`, answers));
  for (const { text } of pages) expect(Buffer.byteLength(text + STYLESHEET)).toBeLessThan(30_000);
});

test('the language follows the browser until one is chosen, and then travels in the links', async () => {
  const { request } = await testSite();
  const languageOf = (header?: string) => preferredWording(header).language;
  expect([undefined, 'de,fr;q=0.8,en;q=0.9', 'ES-mx', 'ar;q=0,fr;q=x', ';;,'].map(languageOf)).toEqual([
    'en',
    'en',
    'es',
    'en',
    'en',
  ]);
  const headers = { 'accept-language': 'fr-CA,fr;q=0.9' };
  expect((await request('/?lang=zz', { headers })).text).toContain('Je cherche quelqu’un');
  const { text } = await request('/?lang=ar', { headers });
  expect(text).toContain('<html lang="ar" dir="rtl">');
  expect(text).toContain('/search?lang=ar&amp;intent=safe');
});
