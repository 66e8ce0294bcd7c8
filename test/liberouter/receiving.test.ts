import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { ticksBeforeRedial } from '../../main/liberouter/dialler.ts';
import { listenOn } from '../../main/liberouter/link/sockets.ts';
import { phoneNoteOf, phonePersonOf } from '../../main/liberouter/phone/from-records.ts';
import { writePhonePayload } from '../../main/liberouter/phone/java-writer.ts';
import { PHONE_SERVICE } from '../../main/liberouter/services.ts';
import { encodeFrame, encodeGreeting } from '../../main/liberouter/wire/api.ts';
import { LARGEST_BUNDLE } from '../../main/liberouter/wire/tcpcl.ts';
import type { Node } from '../../main/node/node.ts';
import { countRecords } from '../../main/registry/people-query.ts';
import { listQuarantine } from '../../main/registry/quarantine.ts';
import { DAY } from '../../shared/time.ts';
import { tempDir, testClock, testNode } from '../support/nodes.ts';
import { seen } from '../support/records.ts';
import {
  eventually,
  exchange,
  phoneId,
  phoneNote,
  phonePerson,
  testNetwork,
  testRouter,
  USUAL_PACE,
} from '../support/routers.ts';
import { announcementOf } from '../support/wire-samples.ts';

const records = (bytes: Buffer) => new Map([['records', bytes]]);
const counts = (node: Node) => countRecords(node.store.read, node.clock.now());
const reasons = async (node: Node) => (await listQuarantine(node.store.read)).map(({ reason }) => reason).join('\n');

async function shelter(count: number) {
  const router = await testRouter();
  for (let n = 1; n <= count; n++) router.phone.register(phonePerson(n), [phoneNote(n, n)]);
  return router;
}

async function serverThatSays(bytes: Buffer) {
  const server = createServer((socket) =>
    socket
      .on('error', () => undefined)
      .resume()
      .write(bytes),
  );
  onTestFinished(() => void server.close());
  return listenOn(server, 0, '127.0.0.1');
}

describe.each(['url', 'apiUrl'] as const)('over %s', (link) => {
  test('phone records arrive as unauthenticated, and a second exchange changes nothing', async () => {
    const [node, router] = [await testNode(), await testRouter()];
    router.phone.register(phonePerson(1, { home_street: '3 Kiln Lane', age: undefined }), [phoneNote(1, 1)]);
    router.publish('Demo', records(Buffer.from('not ours')));

    const first = await exchange(node, router[link]);
    expect(first).toMatchObject({ failure: undefined, received: { bundles: 1, persons: 1, notes: 1, refused: 0 } });
    const found = await seen(node, phoneId(1));
    expect(found).toMatchObject({
      status: 'believed_missing',
      authenticated: false,
      person: { home_street: '3 Kiln Lane' },
    });
    expect(found?.person.age).toBeUndefined();
    expect(found?.records[0]?.provenance.signature?.source).toBe(router.eid);

    const revision = await node.registry.revision();
    expect((await exchange(node, router[link])).received.bundles).toBe(0);
    expect(await node.registry.revision()).toBe(revision);

    router.phone.addNote(phoneNote(2, 1, { status: 'believed_alive', source_date: new Date().toISOString() }));
    expect((await exchange(node, router[link])).received).toMatchObject({ bundles: 1, persons: 0, notes: 1 });
    expect(await seen(node, phoneId(1))).toMatchObject({ status: 'believed_alive', records: [{ conflict: false }] });
    expect(router.held.size).toBe(2);
  });

  test('a running console gets live arrivals, and comes back after the cable is pulled', async () => {
    const [node, router] = [await testNode(), await shelter(1)];
    const network = await testNetwork(node, { routers: [router[link]] });
    await eventually(() => expect(network.links.visits[0]?.quiet).toBe(true));
    router.phone.register(phonePerson(2));
    await eventually(async () => expect((await counts(node)).persons).toBe(2));
    router.setReachable(false);
    await eventually(() => expect(network.links.routers[0]?.isLinked).toBe(false));
    router.phone.register(phonePerson(3));
    router.setReachable(true);
    await eventually(async () => expect((await counts(node)).persons).toBe(3));
    expect((await network.status()).pastVisits).toHaveLength(1);
  });
});

describe("a stock router's faults", () => {
  test('a cut in mid-transfer keeps what had arrived', async () => {
    const [node, router] = [await testNode(), await shelter(30)];
    router.faults.cutAfter = 12;
    const network = await testNetwork(node, { routers: [router.url], ...USUAL_PACE });
    await eventually(async () => expect((await network.status()).pastVisits).toHaveLength(1));
    await network.close();
    const [visit] = (await network.status()).pastVisits;
    expect(visit).toMatchObject({
      received: { persons: 12 },
      left: { incoming: 18 },
      failure: { code: 'router-closed' },
    });
    expect((await counts(node)).persons).toBeGreaterThanOrEqual(12);
  });

  test('a queue that stalls after a cut is restarted, under the same name', async () => {
    const [node, router] = [await testNode(), await shelter(30)];
    Object.assign(router.faults, { cutAfter: 12, stallAfterCut: true });
    expect(await exchange(node, router.url)).toMatchObject({ failure: undefined, received: { persons: 30 } });
    expect(new Set(router.traffic.served).size).toBe(router.traffic.served.length);
    expect(router.peers.size).toBe(1);
    expect(router.traffic.received).toEqual([]);
  });

  test('no request goes out before the time message is acknowledged', async () => {
    const [node, router] = [await testNode(), await shelter(3)];
    await exchange(node, router.url, USUAL_PACE);
    expect([...router.peers.values()].map(({ offered }) => offered.size)).toEqual([0]);
    expect(router.traffic.served).toHaveLength(3);
  });

  test('a bundle that is listed and never sent is a failure that costs only itself', async () => {
    const [node, router] = [await testNode(), await shelter(3)];
    router.faults.withholds = new Set([...router.held.keys()].slice(0, 1));
    const report = await exchange(node, router.url, { tickMs: 4 });
    expect(report).toMatchObject({ received: { persons: 2 }, failure: { code: 'router-stalled' } });
  });

  test('a vector over a megabyte is read, and only live bundles of our services are asked for', async () => {
    const [node, router] = [await testNode(), await shelter(1)];
    for (let n = 0; n < 7000; n++) router.publish('Demo', new Map());
    const expired = router.phone.register(phonePerson(2));
    Object.assign(router.held.get(expired)?.entry ?? {}, { expiryMs: Date.now() - 1000 });
    const report = await exchange(node, router.url);
    expect(report).toMatchObject({ routerBundles: 7002, received: { persons: 1, turnedAway: 1 } });
    expect(router.traffic.served).toHaveLength(1);
  });

  test("a laptop whose clock is years ahead still takes the router's records", async () => {
    const clock = testClock(new Date(Date.now() + 900 * DAY).toISOString());
    const [node, router] = [await testNode({ clock }), await shelter(2)];
    expect((await exchange(node, router.url)).received.persons).toBe(2);
  });
});

test('it dials often after a contact, and backs off when nothing is there', () => {
  expect([1, 2, 3, 4, 5, 500].map((misses) => ticksBeforeRedial(misses, false))).toEqual([10, 20, 40, 80, 150, 150]);
  expect([0, 60, 61, 5000].map((misses) => ticksBeforeRedial(misses, true))).toEqual([10, 10, 20, 150]);
});

describe('bad input', () => {
  test('each bad bundle is quarantined once with its cause, and harms nothing else', async () => {
    const [node, router] = [await testNode(), await shelter(2)];
    const good = writePhonePayload({ person: phonePersonOf(phonePerson(7)), notes: [] });
    router.publish(PHONE_SERVICE, records(good.subarray(0, 900)));
    router.publish(
      PHONE_SERVICE,
      records(Buffer.from(good.toString('latin1').replace('java.util.LinkedList', 'java.util.Properties'), 'latin1')),
    );
    router.publish(PHONE_SERVICE, new Map([['photo', Buffer.alloc(10)]]));
    router.publish(PHONE_SERVICE, records(Buffer.alloc(LARGEST_BUNDLE + 1)));
    const truncated = router.held.get(router.publish(PHONE_SERVICE, records(good)));
    if (truncated) router.plant(truncated.entry, truncated.bytes.subarray(0, 500));
    const nameless = phoneNoteOf(phoneNote(8, 8));
    Object.assign(nameless.metadata ?? {}, { recordID: null });
    const notes = [null, nameless, phoneNoteOf(phoneNote(9, 8))];
    router.publish(PHONE_SERVICE, records(writePhonePayload({ person: phonePersonOf(phonePerson(8)), notes })));
    router.phone.register(phonePerson(9, { person_record_id: 'elsewhere.example/9' }));

    const report = await exchange(node, router.url);
    expect(report).toMatchObject({ failure: undefined, received: { persons: 3, notes: 3, refused: 7 } });
    expect(report.problems.map(({ where }) => where)).toEqual(
      Array(7).fill(expect.stringMatching(/^bundle [0-9A-F]{40}/)),
    );
    const causes = await reasons(node);
    expect(causes).toMatch(/phone record, byte \d+: cut short/);
    expect(causes).toMatch(/byte \d+: the Java class "java.util.Properties" is not a People Finder class/);
    expect(causes).toMatch(/no binary item "records"/);
    expect(causes).toMatch(/more than the limit of 16777216/);
    expect(causes).toMatch(/bundle, byte \d+: cut short/);
    expect(causes).toMatch(/no note_record_id/);
    expect(causes).toMatch(/domain elsewhere.example/);
    await exchange(node, router.url);
    expect(router.traffic.served).toHaveLength(9);
  });

  test('a bundle that one router sent damaged is still taken from another', async () => {
    const [node, whole, damaged] = [await testNode(), await shelter(1), await testRouter()];
    for (const { entry, bytes } of whole.held.values()) damaged.plant(entry, bytes.subarray(0, 500));
    expect((await exchange(node, damaged.url)).received).toMatchObject({ persons: 0, refused: 1 });
    expect((await exchange(node, whole.url)).received).toMatchObject({ persons: 1, refused: 0 });
  });

  test('a large item is read from a file only under the folder that the operator named', async () => {
    const [node, filesDir] = [await testNode(), tempDir()];
    const router = await testRouter({ filesDir });
    router.phone.register(
      phonePerson(1),
      Array.from({ length: 120 }, (_, n) => phoneNote(n, 1)),
    );
    expect((await exchange(node, router.apiUrl)).problems[0]?.message).toMatch(/no folder is allowed/);
    expect((await exchange(node, `${router.apiUrl}?files=${tempDir()}`)).problems[0]?.message).toMatch(
      /which is outside/,
    );
    expect((await exchange(node, `${router.apiUrl}?files=${filesDir}`)).received).toMatchObject({
      persons: 1,
      notes: 120,
    });
  });

  test('a path that climbs out of the folder is not read', async () => {
    const [node, allowed, other] = [await testNode(), tempDir(), tempDir()];
    writeFileSync(join(other, 'item'), writePhonePayload({ person: phonePersonOf(phonePerson(1)), notes: [] }));
    const port = await serverThatSays(
      Buffer.concat([
        encodeGreeting('router'),
        encodeFrame({ kind: 'deliver', service: PHONE_SERVICE, appTag: 'tag', persistent: false }),
        encodeFrame({ kind: 'file', key: 'records', path: `${allowed}/../../${other}/item` }),
        encodeFrame({ kind: 'end' }),
      ]),
    );
    expect((await exchange(node, `scampi://127.0.0.1:${port}?files=${allowed}`)).received).toMatchObject({
      persons: 0,
      refused: 1,
    });
  });

  test('the wrong port, a mute one and a closed one each get their own message', async () => {
    const [node, router] = [await testNode(), await testRouter()];
    const failureAt = async (url: string) => (await exchange(node, url, { tickMs: 4 })).failure?.message;
    const announcement = announcementOf('x', 7895);
    expect(await failureAt(router.apiUrl.replace('scampi', 'tcpcl'))).toMatch(/does not speak TCPCL/);
    expect(await failureAt(router.url.replace('tcpcl', 'scampi'))).toMatch(/not the SCAMPI API/);
    expect(await failureAt(`127.0.0.1:${await serverThatSays(announcement)}`)).toMatch(/announcer. Use its port 7895/);
    expect(await failureAt(`127.0.0.1:${await serverThatSays(Buffer.alloc(0))}`)).toMatch(/Nothing answers/);
    await router.close();
    expect(await failureAt(router.url)).toMatch(/Nothing listens/);
  });
});
