import { once } from 'node:events';
import { describe, expect, test } from 'vitest';
import { WebSocket } from 'ws';
import { MAX_HANDSHAKES, MAX_LINKS_PER_CENTRE } from '../../main/server/features/sync.ts';
import { MAX_OPEN_CALLS } from '../../main/sync/calls.ts';
import { MAX_FRAME_BYTES, MAX_STRANGER_MESSAGE_BYTES } from '../../main/sync/channel.ts';
import { exchangeWith } from '../../main/sync/connect.ts';
import { dial } from '../../main/sync/dial.ts';
import { SYNC_PATH } from '../../main/sync/key-exchange.ts';
import { listServers } from '../../main/sync/peers.ts';
import { MAX_LISTED } from '../../main/sync/protocol.ts';
import { addPersons, signIn, sync, testCentre, testLink, testServer } from '../support/deployment.ts';

const brief = { handshakeMs: 700, frameMs: 700, answerMs: 700 };

describe('a link is given up', () => {
  test.each([
    ['it never answers', { fault: () => ({ kind: 'stall', afterBytes: 0 }) }, 'server-unreachable'],
    [
      'it stalls in the middle',
      { fault: (way) => way === 'down' && { kind: 'stall', afterBytes: 3000 } },
      'link-stalled',
    ],
    ['it trickles', { bitsPerSecond: 20_000 }, 'link-stalled'],
  ])('when %s', async (_how, conditions, code) => {
    const server = await testServer();
    const link = await testLink(server.url);
    const centre = await testCentre(server, { url: link.url });
    await addPersons(server.node, 500, 1);
    link.conditions = conditions;
    await expect(sync(centre, { patience: { ...brief, handshakeMs: 2000, answerMs: 60_000 } })).rejects.toMatchObject({
      code,
    });
  });

  test('when the peer keeps it alive but answers nothing', async () => {
    const server = await testServer({ patience: { ...brief, handshakeMs: 30_000, frameMs: 60_000 } });
    const { ended } = await signIn(await testCentre(server), server.url);
    expect(await ended).toMatchObject({ code: 'link-stalled', message: 'The other side stopped answering.' });
  });

  test('when a stranger says nothing', async () => {
    const server = await testServer({ patience: { ...brief, frameMs: 60_000 } });
    await expect((await dial(server.url, {})).next()).rejects.toMatchObject({ code: 'link-stalled' });
  });
});

test('a stranger may send only small, well-formed messages', async () => {
  const server = await testServer();
  const answerTo = async (head: object, bytes: number) => {
    const channel = await dial(server.url, {});
    void channel.send(head, Buffer.alloc(bytes));
    return channel.next().catch((error) => error.message);
  };
  expect(await answerTo({ version: 1 }, MAX_STRANGER_MESSAGE_BYTES - 100)).toMatch(/no usable key/);
  expect(await answerTo({ version: 1 }, 10 * MAX_STRANGER_MESSAGE_BYTES)).toMatch(/is over 32768 bytes/);
  expect(await answerTo({ version: 2 }, 32)).toMatch(/Upgrade the older side/);

  const socket = new WebSocket(server.url.replace('http', 'ws') + SYNC_PATH).on('error', () => undefined);
  await once(socket, 'open');
  socket.send(Buffer.alloc(MAX_FRAME_BYTES + 1));
  await new Promise((resolve) => socket.on('close', resolve));
  expect((await fetch(`${server.url}/healthz`)).status).toBe(200);
});

test('a centre that breaks the protocol loses its link, and an unknown call does not', async () => {
  const server = await testServer();
  const centre = await testCentre(server);
  const misdeeds: [object, Buffer, RegExp][] = [
    [{ call: 'parcel', n: 1, left: 0 }, Buffer.from('not a parcel'), /A parcel was refused/],
    [{ call: 'offer', n: 1 }, Buffer.alloc(32 * (MAX_LISTED + 1)), /wrong length/],
    [{ call: 'ranges', n: 1, depth: 1 }, Buffer.alloc(18, 0xff), /range does not exist/],
    [{ call: 'piece', n: 1, offset: -1 }, Buffer.alloc(32), /bad "offset"/],
    [{ re: 999 }, Buffer.alloc(0), /not made/],
  ];
  for (const [head, body, reason] of misdeeds) {
    const { channel, ended } = await signIn(centre, server.url);
    void channel.send(head, body);
    expect((await ended).message).toMatch(reason);
  }

  const { channel, heard, ended } = await signIn(centre, server.url);
  void channel.send({ call: 'from-a-later-release', n: 1 });
  await expect.poll(() => heard, { timeout: 30_000 }).toContainEqual({ re: 1, unknown: true });
  // Pieces wait behind the server's offer, which is never answered here.
  await expect.poll(() => heard, { timeout: 30_000 }).toContainEqual({ call: 'offer', n: 1 });
  for (let n = 2; n <= MAX_OPEN_CALLS; n++) void channel.send({ call: 'piece', n, offset: 0 });
  void channel.send({ call: 'offer', n: 100 }, Buffer.alloc(32 * MAX_LISTED));
  await expect.poll(() => heard, { timeout: 30_000 }).toContainEqual({ re: 100 });
  for (let n = 200; n < 1000; n++) void channel.send({ call: 'piece', n, offset: 0 });
  expect((await ended).message).toMatch(/too much without waiting/);
});

test('silent strangers cannot crowd a centre out', async () => {
  const server = await testServer();
  const centre = await testCentre(server);
  const crowd = (count: number) => Promise.all(Array.from({ length: count }, () => dial(server.url, {})));
  const first = await crowd(MAX_HANDSHAKES);
  expect(first.some(({ signal }) => signal.aborted)).toBe(false);
  await crowd(MAX_HANDSHAKES);
  await expect(first[0].next()).rejects.toThrow(/too many connections/);
  expect(await sync(centre)).toMatchObject({ refused: 0 });
});

test("a centre's oldest link gives way to one too many", async () => {
  const server = await testServer();
  const centre = await testCentre(server);
  const [row] = await listServers(centre.store.read);
  const sessions = [];
  for (let count = 0; count <= MAX_LINKS_PER_CENTRE; count++) sessions.push(await exchangeWith(centre, row));
  expect(await sessions[0].ended).toMatchObject({ message: expect.stringContaining('too many connections') });
  expect(sessions.filter(({ signal }) => !signal.aborted)).toHaveLength(MAX_LINKS_PER_CENTRE);
  await Promise.all(sessions.map((session) => session.close()));
});
