import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { TcpclConnection } from '../../main/liberouter/link/tcpcl-connection.ts';
import { MOST_LISTED } from '../../main/liberouter/visit.ts';
import { CONTROL, controlBundle } from '../../main/liberouter/wire/control.ts';
import { addPhoto } from '../../main/photos/case-photos.ts';
import { readPhoto, readPhotoPart } from '../../main/photos/photo-store.ts';
import { MAX_STORED_PHOTO_BYTES, photoHash } from '../../main/photos/prepare.ts';
import { registerPerson } from '../../main/registry/author-actions.ts';
import { MAX_CONNECTIONS } from '../../main/server/http-app.ts';
import { MAX_OPEN_BYTES } from '../../main/sync/calls.ts';
import { packParcel } from '../../main/sync/parcel.ts';
import { signIn, sync, testCentre, testServer } from '../support/deployment.ts';
import { tempDir, testNode } from '../support/nodes.ts';
import { dialIn, eventually, testNetwork } from '../support/routers.ts';
import { startServerProcess } from '../support/server-process.ts';

test("a router's list is taken at its limit, and ends the link beyond it", async () => {
  const relay = await testNetwork(await testNode(), { listen: 0, tickMs: 100 });
  // One of our own nodes lists bare ids for what it does not serve, so none of these is asked for.
  const name = 'dtn://people-finder-talker';
  const talker = new TcpclConnection(dialIn(relay.url), name, { contact() {}, bundle() {}, closed() {} });
  const list = (from: number) => {
    const entries = Array.from({ length: MOST_LISTED }, (_, n) => ({ id: (from + n).toString(16).padStart(40, '0') }));
    talker.write(controlBundle(name, Date.now(), { type: CONTROL.vector, entries }));
  };
  list(0);
  await eventually(() => expect(relay.links.visits).toMatchObject([{ routerBundles: MOST_LISTED, quiet: true }]));
  list(MOST_LISTED);
  await eventually(async () =>
    expect((await relay.status()).pastVisits[0]?.failure?.message).toMatch(/lists more than/),
  );
});

test('unanswered calls may come to their limit in bytes, and end the link beyond it', async () => {
  const server = await testServer();
  const { channel, heard, ended } = await signIn(await testCentre(server), server.url);
  await eventually(() => expect(heard).toContainEqual({ call: 'offer', n: 1 }));
  // While the disk is busy, every parcel waits behind the first.
  const busy = Promise.withResolvers<void>();
  onTestFinished(() => busy.resolve());
  void server.node.store.write(() => busy.promise);
  const send = (n: number, body: Buffer) => channel.send({ call: 'parcel', n, left: 0 }, body);
  await send(1, await packParcel([]));
  const half = Buffer.alloc(MAX_OPEN_BYTES / 2 - 100);
  for (const n of [2, 3]) await send(n, half);
  void channel.send({ call: 'offer', n: 4 });
  await eventually(() => expect(heard).toContainEqual({ re: 4 }));
  for (const n of [5, 6]) await send(n, half);
  expect((await ended).message).toMatch(/too much without waiting/);
});

test('a photo at the limit comes over sync, and one far above is left after its first piece', async () => {
  const server = await testServer();
  const centre = await testCentre(server);
  const { registry } = server.node;
  const { id } = await registerPerson(registry, registry.centre, { person: { full_name: 'Rosa Vidal' } });
  const [largest, oversized] = [1, 20].map((times) => randomBytes(times * MAX_STORED_PHOTO_BYTES));
  for (const bytes of [largest, oversized])
    await addPhoto(registry, registry.centre, id, { hash: photoHash(bytes), bytes });

  const { photosReceived, bytesReceived } = await sync(centre);
  expect(photosReceived).toBe(1);
  expect(bytesReceived).toBeLessThan(1.1 * MAX_STORED_PHOTO_BYTES);
  expect((await readPhoto(centre.store.read, photoHash(largest)))?.equals(largest)).toBe(true);
  expect(await readPhoto(centre.store.read, photoHash(oversized))).toBeUndefined();
  expect(await readPhotoPart(centre.store.read, photoHash(oversized))).toHaveLength(0);
});

const { userLimits } = process.report.getReport() as { userLimits?: { open_files: { soft: number | 'unlimited' } } };
const hasEnoughFiles = !(Number(userLimits?.open_files.soft) < 1.1 * MAX_CONNECTIONS);
if (!hasEnoughFiles) process.stderr.write("Skipped the server's connections: this user may open too few files.\n");

test.runIf(hasEnoughFiles)('a server holds its limit of connections, drops any more, and recovers', async () => {
  const server = await startServerProcess(tempDir(), ['--log-level', 'silent']);
  onTestFinished(async () => void (await server.stop('SIGKILL')));
  const answers = (socket: Socket) =>
    new Promise((resolve) => {
      socket.once('data', () => resolve(true)).once('close', () => resolve(false));
      socket.write('GET /healthz HTTP/1.1\r\nHost: localhost\r\n\r\n');
    });
  const WAVE = 250;
  const held: Socket[] = [];
  while (held.length < MAX_CONNECTIONS) {
    const wave = Array.from({ length: WAVE }, () => dialIn(server.url));
    // Connections are accepted in order, so an answer on the last shows that the server holds them all.
    await Promise.all(wave.map((socket) => once(socket, 'connect')));
    expect(await answers(wave[WAVE - 1])).toBe(true);
    held.push(...wave);
  }
  for (let waves = 0; waves < MAX_CONNECTIONS / WAVE; waves++) {
    expect(await Promise.all(Array.from({ length: WAVE }, () => answers(dialIn(server.url))))).not.toContain(true);
  }
  expect(await answers(held[0])).toBe(true);
  for (const socket of held) socket.destroy();
  await eventually(async () => expect(await answers(dialIn(server.url))).toBe(true));
});
