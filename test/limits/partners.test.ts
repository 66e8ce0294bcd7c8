import { once } from 'node:events';
import { createServer } from 'node:http';
import type { AddressInfo } from 'node:net';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test, vi } from 'vitest';
import { registerPerson } from '../../main/registry/author-actions.ts';
import { askPartner } from '../../main/server/partners/partner-client.ts';
import { savePartner } from '../../main/server/partners/partner-list.ts';
import { exchangeWith } from '../../main/server/partners/schedule.ts';
import { readMarkup } from '../../pfif/markup.ts';
import { testNode } from '../support/nodes.ts';

const MEGABYTE = 1024 ** 2;
const packedMegabyte = gzipSync(Buffer.alloc(MEGABYTE, ' '));
const { signal } = new AbortController();

/** A partner whose every answer unpacks to `answer.megabytes`, from a thousandth of that on the wire. */
async function expandingPartner(direction: 'follow' | 'push') {
  const answer = { megabytes: 0 };
  const server = createServer((request, response) => {
    request.resume();
    response.writeHead(200, { 'content-encoding': 'gzip' });
    response.end(Buffer.concat(Array(answer.megabytes).fill(packedMegabyte)));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const node = await testNode();
  const partner = await savePartner(node, { name: 'other', url, key: 'secret', [direction]: true, everyMinutes: 5 });
  return { node, partner, answer };
}

test("a partner's feed page, unpacked", async () => {
  const { node, partner, answer } = await expandingPartner('follow');
  answer.megabytes = 64;
  expect((await askPartner(partner, { path: 'feeds/person' }, signal)).body.length).toBe(64 * MEGABYTE);
  answer.megabytes = 4000;
  expect((await exchangeWith(node, partner, signal)).error).toContain('larger than 64 MB');
});

test("a partner's write reply, unpacked", async () => {
  const { node, partner, answer } = await expandingPartner('push');
  await registerPerson(node.registry, node.registry.centre, { person: { full_name: 'Noor Saleh', age: '40' } });
  answer.megabytes = 1;
  expect((await exchangeWith(node, partner, signal)).error).toMatch(/api\/write: /);
  answer.megabytes = 4000;
  expect((await exchangeWith(node, partner, signal)).error).toContain('larger than 1 MB');
});

test('attributes of an XML tag', () => {
  const withAttributes = (count: number) => `<a${Array.from({ length: count }, (_, n) => ` b${n}=""`).join('')}></a>`;
  expect(readMarkup(withAttributes(200), 0)).toMatchObject({ type: 'start', name: 'a' });
  expect(() => readMarkup(withAttributes(5000), 0)).toThrow('is not a tag');
});

test("a partner's two minutes", async () => {
  const server = createServer((_, response) => response.write('<feed>'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/`;
  const node = await testNode();
  const partner = await savePartner(node, { name: 'other', url, follow: true, everyMinutes: 5 });
  const timeout = AbortSignal.timeout.bind(AbortSignal);
  const hurried = vi.spyOn(AbortSignal, 'timeout').mockImplementation((ms) => timeout(ms / 1000));
  onTestFinished(() => hurried.mockRestore());
  expect((await exchangeWith(node, partner, signal)).error).toContain('timeout');
  expect(hurried).toHaveBeenCalledWith(120_000);
});
