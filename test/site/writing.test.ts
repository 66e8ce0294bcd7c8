import { once } from 'node:events';
import { request as httpRequest } from 'node:http';
import { expect, test, vi } from 'vitest';
import * as publicSite from '../../main/console/features/public-site.ts';
import type { Node } from '../../main/node/node.ts';
import { MAX_PHOTO_UPLOAD_BYTES } from '../../main/photos/prepare.ts';
import { streamCases } from '../../main/registry/cases.ts';
import { standingEntries } from '../../main/registry/decisions.ts';
import { MAX_MESSAGE } from '../../main/server/site/forms.ts';
import { RATES } from '../../main/server/site/replies.ts';
import { MAX_FORM_BYTES } from '../../main/server/site/submission.ts';
import { publicSiteApi } from '../../shared/api/public-site.ts';
import { testConsole } from '../support/console.ts';
import { deliver, testNode, trustEachOther } from '../support/nodes.ts';
import { freePort } from '../support/postgres.ts';
import { aNote, aPerson, imported, seen } from '../support/records.ts';
import { aPhoto, testSite } from '../support/site.ts';

const everyone = async ({ registry }: Node) => (await Array.fromAsync(streamCases(registry, 'staff'))).flat();

async function siteWithIlka() {
  const site = await testSite();
  await imported(site.node, [aPerson('x.org/1'), aNote('x.org/n1', 'x.org/1')]);
  const [path] = await site.find('Ilka Varga');
  return { ...site, path: path as string };
}

test('"I am safe" makes one unauthenticated record however often Send is pressed, and it reaches a centre', async () => {
  const { node, request, send, find } = await testSite();
  const form = {
    full_name: ' Noor Haddad ',
    age: '٣٤',
    author_phone: '+34 600 111 222',
    last_known_location: 'Town hall',
    photo: await aPhoto(),
  };
  const [first, second] = await Promise.all([send('/report?intent=safe', form), send('/report?intent=safe', form)]);
  expect(first.status).toBe(303);
  expect([second.location, (await send('/report?intent=safe', form)).location]).toEqual([
    first.location,
    first.location,
  ]);
  const { text } = await request(first.location);
  expect(text).toMatch(/The record is saved.*Noor Haddad.*Safe, in their own words.*Not checked by staff/s);
  expect(text).not.toContain('600 111');
  expect(await find('نور حداد')).toHaveLength(1);

  const centre = await testNode({ clock: node.clock });
  await trustEachOther(node, centre);
  await deliver(node, centre);
  expect(await everyone(centre)).toMatchObject([
    {
      person: { full_name: 'Noor Haddad', age: '34' },
      status: 'is_note_author',
      authenticated: false,
      records: [{ provenance: { trust: 'unauthenticated', origin: 'public' } }],
      notes: [{ note: { phone_of_found_person: '+34 600 111 222' } }],
      photos: [{}],
    },
  ]);
});

test('a search comes before creating, even when the name is changed on the form', async () => {
  const { node, request, send } = await siteWithIlka();
  expect(await request('/report?intent=inform')).toMatchObject({ status: 302, location: '/search?intent=inform' });
  const form = { full_name: 'Ilka Warga', author_name: 'Her son', text: 'Please call' };
  const asked = await send('/report?name=Someone+Else', { ...form, searched: 'Someone Else' });
  expect(asked).toMatchObject({
    status: 422,
    text: expect.stringMatching(/Nothing has been saved.*Ilka Varga.*Please call/s),
  });
  expect(await everyone(node)).toHaveLength(1);
  expect((await send('/report?name=Someone+Else', { ...form, searched: 'Ilka Warga' })).status).toBe(303);
  expect((await everyone(node))[1]?.status).toBe('information_sought');
});

test('a record for staff only is restricted from its first moment', async () => {
  const { node, send, find } = await testSite();
  const { location } = await send('/report?intent=safe', { full_name: 'Noor Haddad', private: 'yes' });
  expect(location).toBe('/report/saved');
  expect(await everyone(node)).toMatchObject([{ restricted: true }]);
  expect(await find('Noor Haddad')).toEqual([]);
});

test('anyone can add a note or a photo; a death report waits for a coordinator', async () => {
  const { node, request, send, path } = await siteWithIlka();
  const alive = await send(`${path}/note`, { author_name: 'Omar', status: 'believed_alive', photo: await aPhoto() });
  expect((await request(alive.location)).text).toMatch(/Reported alive.*\/photo\//s);
  const body = new URLSearchParams({ author_name: 'Eva', status: 'believed_dead', text: 'Sad news' });
  const { text } = await request((await request(`${path}/note`, { method: 'POST', body })).location);
  expect(text).toContain('a coordinator will check it');
  expect(text).not.toMatch(/Sad news|Reported dead/);
  expect((await seen(node, 'x.org/1'))?.notes.at(-1)).toMatchObject({ deathPending: true });
});

test('abuse reports and takedown requests are filed for coordinators, and change nothing by themselves', async () => {
  const { node, request, send, path } = await siteWithIlka();
  const link = (await request(path)).text.match(/href="([^"]+type=abuse&amp;note=[^"]+)"/)?.[1] as string;
  await send(link.replace('&amp;', '&'), { message: 'This is a lie' });
  const { location } = await send(`${path}/request?type=takedown`, { contact: '600 111 222' });
  expect((await request(location)).text).toMatch(/Your request is saved.*Ilka Varga/s);
  const requests = (await standingEntries(node.registry, 'request')).map(({ id, body }) => ({ id, ...body }));
  expect(requests.sort((a, b) => a.type.localeCompare(b.type))).toEqual([
    { id: 'x.org/1', type: 'abuse', noteId: 'x.org/n1', message: 'This is a lie' },
    { id: 'x.org/1', type: 'takedown', message: '', contact: '600 111 222' },
  ]);
});

test('a faulty form comes back with what was typed and what is wrong, and saves nothing', async () => {
  const { node, send, path } = await siteWithIlka();
  const kept = { author_name: 'Omar', text: 'Keep <this>' };
  const faults: [Record<string, string | Buffer>, string][] = [
    [{ author_name: ' \0' }, 'This is needed.'],
    [{ author_phone: 'call me' }, 'Use digits'],
    [{ author_email: 'omar' }, 'has an @'],
    [{ status: 'is_note_author' }, 'Choose one of the answers.'],
    [{ last_known_location: 'x'.repeat(1_000_000) }, 'Use at most 100 characters.'],
    [{ photo: Buffer.from('<svg xmlns="http://www.w3.org/2000/svg"/>') }, 'This is not a JPEG'],
    [{ photo: Buffer.alloc(MAX_PHOTO_UPLOAD_BYTES + 100) }, 'Choose one under 25 MB.'],
  ];
  for (const [fault, message] of faults) {
    const { status, text } = await send(`${path}/note`, { ...kept, ...fault });
    expect([status, text.includes(message), text.includes('Keep &lt;this&gt;')], message).toEqual([422, true, true]);
  }
  expect((await send(`${path}/note`, { author_name: 'Omar' })).text).toContain('Write a message');
  expect((await send(`${path}/note`, { ...kept, text: 'x'.repeat(MAX_MESSAGE + 1) })).status).toBe(422);
  expect((await seen(node, 'x.org/1'))?.notes).toHaveLength(1);
  expect((await send(`${path}/note`, { ...kept, text: 'x'.repeat(MAX_MESSAGE) })).status).toBe(303);
});

test('what is not a form of this site, too large or too frequent is refused with a page', async () => {
  const { node, request, send, path } = await siteWithIlka();
  const post = (type: string, body: string) =>
    request(`${path}/note`, { method: 'POST', headers: { 'content-type': type }, body });
  const form = { author_name: 'Omar', text: 'Hello' };
  const refusals = [
    await post('application/json', JSON.stringify(form)),
    await post('multipart/form-data; boundary=x', '--x\r\nbroken'),
    await post('multipart/form-data', 'no boundary'),
    await post('application/x-www-form-urlencoded', `text=${'x'.repeat(MAX_FORM_BYTES)}`),
    await send(`${path}/note`, form, { 'sec-fetch-site': 'cross-site' }),
  ];
  expect(refusals.map(({ status }) => status)).toEqual([415, 400, 400, 413, 403]);
  for (const { text } of refusals) expect(text).toContain('Nothing was saved');
  expect((await seen(node, 'x.org/1'))?.notes).toHaveLength(1);

  for (let count = 0; count < RATES.write; count++) expect((await send('/report', {})).status).toBe(422);
  expect((await send('/report', {})).status).toBe(429);
});

test('an upload far past the limit is refused before it is sent', async () => {
  const { url, path } = await siteWithIlka();
  const headers = { 'content-type': 'multipart/form-data; boundary=x', 'content-length': 100 * MAX_PHOTO_UPLOAD_BYTES };
  const upload = httpRequest(`${url}${path}/note`, { method: 'POST', headers });
  upload.flushHeaders();
  const [response] = await once(upload, 'response');
  upload.destroy();
  expect(response.statusCode).toBe(413);
});

test('a console serves the site, and nothing else, on its public port', async () => {
  vi.stubEnv('PEOPLE_FINDER_LISTEN_HOST', '127.0.0.1');
  const centre = await testConsole({ features: [publicSite], flags: { routers: [], demo: false, publicPort: 0 } });
  const coordinator = await centre.signIn('coordinator');
  const { port } = await coordinator.call(publicSiteApi.state);
  const get = (at: number | undefined, path: string) => fetch(`http://127.0.0.1:${at}${path}`);
  await imported(centre.node, [aPerson('x.org/1')]);
  expect(await (await get(port, '/search?q=Elka+Warga')).text()).toContain('Ilka Varga');
  expect(await (await get(port, '/poster')).text()).toContain(`<h1>http://127.0.0.1:${port}</h1>`);
  for (const path of ['/api/people.page', '/feeds/person', '/metrics'])
    expect((await get(port, path)).status).toBe(404);

  const taken = Number(new URL(centre.engine.origin).port);
  await expect(coordinator.call(publicSiteApi.serve, { port: taken })).rejects.toMatchObject({
    code: 'public-port-unusable',
  });
  const chosen = await freePort();
  await coordinator.call(publicSiteApi.serve, { port: chosen });
  await expect(get(port, '/')).rejects.toThrow();
  await centre.engine.close();
  await testConsole({ node: centre.node, features: [publicSite] });
  expect((await get(chosen, '/')).status).toBe(200);
});
