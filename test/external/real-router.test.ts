import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listenOn } from '../../main/liberouter/link/sockets.ts';
import { TcpclConnection } from '../../main/liberouter/link/tcpcl-connection.ts';
import { readPhonePayload } from '../../main/liberouter/phone/java-reader.ts';
import { RECORDS_ITEM } from '../../main/liberouter/services.ts';
import { ownName } from '../../main/liberouter/settings.ts';
import { SimulatedPhone } from '../../main/liberouter/simulated/phone.ts';
import { decodeBundle } from '../../main/liberouter/wire/bundle.ts';
import { decodeControls } from '../../main/liberouter/wire/control.ts';
import { type BinaryItems, decodeItems } from '../../main/liberouter/wire/message.ts';
import type { Node } from '../../main/node/node.ts';
import { addNote, registerPerson } from '../../main/registry/author-actions.ts';
import { sumOf } from '../../shared/router-visit.ts';
import { connectApp } from '../support/api-client.ts';
import { startBadLink } from '../support/bad-link.ts';
import { addPersons, digestsOf } from '../support/deployment.ts';
import { externalPath } from '../support/external.ts';
import { tempDir, testNode, trustEachOther } from '../support/nodes.ts';
import { type RealRouter, startRealRouter } from '../support/real-router.ts';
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
import { driveRoute } from '../support/truck-route.ts';
import { announcementOf } from '../support/wire-samples.ts';

const jar = externalPath('PEOPLE_FINDER_ROUTER_JAR', 'the checks against the real router');
const phoneApp = externalPath('PEOPLE_FINDER_PHONE_APP', "the check with the phone app's data model");
const visit = (node: Node, url: string, options = {}) => exchange(node, url, { ...USUAL_PACE, ...options });

async function realRouter(dials?: number) {
  const router = await startRealRouter(jar, tempDir(), dials);
  onTestFinished(router.stop);
  return router;
}

const announcement = (nodeId: string, url: string, session: number) =>
  announcementOf(nodeId, Number(new URL(url).port), session);

function announcerOf(current: () => Buffer | undefined) {
  const announcer = createServer((socket) => {
    socket.on('error', () => undefined).end(current() ?? '');
  });
  onTestFinished(() => void announcer.close());
  return listenOn(announcer, 0, '127.0.0.1');
}

/** Follows the ids that a router has ever listed. */
function watchBundles({ ports }: RealRouter) {
  const seen = { nodeId: '', ids: new Set<string>() };
  const connection = new TcpclConnection(connect(ports.tcpcl, '127.0.0.1'), 'dtn://watcher', {
    contact: (eid) => Object.assign(seen, { nodeId: eid.replace('dtn://', '') }),
    bundle(bytes) {
      const entries = decodeControls(decodeBundle(bytes).payload).flatMap((control) =>
        'entries' in control ? control.entries : [],
      );
      for (const { id } of entries) seen.ids.add(id);
    },
    closed() {},
  });
  onTestFinished(() => connection.close());
  return seen;
}

/** A phone on a real router's API. */
function phoneOn(router: RealRouter) {
  const publishing: Promise<void>[] = [];
  const app = connectApp(router.apiUrl, (records) => phone.take(records));
  onTestFinished(app[Symbol.dispose]);
  const phone: SimulatedPhone = new SimulatedPhone({
    held: new Map(),
    publish(_service: string, items: BinaryItems, { appTag = '' } = {}) {
      publishing.push(app.publish(appTag, items.get(RECORDS_ITEM) as Buffer));
      return appTag;
    },
  });
  return Object.assign(phone, { published: () => Promise.all(publishing) });
}

async function register({ registry }: Node, full_name: string) {
  const { id } = await registerPerson(registry, registry.centre, { person: { full_name, age: '40' } });
  await addNote(registry, registry.centre, id, { author_name: 'Desk', text: 'Here 🎒', status: 'believed_alive' });
  return id;
}

describe.runIf(jar)('the real router', () => {
  test.each(['url', 'apiUrl'] as const)('is pulled from and published to over %s', async (link) => {
    const [router, node, other] = [await realRouter(), await testNode(), await testNode()];
    const url = link === 'url' ? router.url : `${router.apiUrl}?files=${router.dir}`;
    const phone = phoneOn(router);
    for (let n = 1; n < 100; n++) phone.register(phonePerson(n), [phoneNote(n, n)]);
    phone.register(
      phonePerson(100),
      Array.from({ length: 120 }, (_, n) => phoneNote(`long.${n}`, 100)),
    );
    await phone.published();
    await trustEachOther(node, other);
    await addPersons(node, 300, 1);
    const id = await register(node, 'Zoë 李');

    const first = await visit(node, url);
    expect(first).toMatchObject({
      failure: undefined,
      received: { persons: 100, notes: 219, refused: 0 },
      handedOver: { others: 301 },
    });
    const lateSubscriber = phoneOn(router);
    await eventually(() => expect(lateSubscriber.statusOf(id)).toBe('This person is alive'));

    lateSubscriber.republish(id);
    await lateSubscriber.published();
    const second = await visit(node, url);
    expect([second.received.bundles, second.received.notes, sumOf(second.handedOver)]).toEqual([1, 0, 0]);
    expect((await visit(other, url)).received.refused).toBe(0);
    await visit(node, url);
    expect(await digestsOf(node, other)).toHaveLength(1);
  });

  test('dials a listening node, and each gets what the other holds', async () => {
    const [node, shelter] = [await testNode(), await testRouter()];
    shelter.phone.register(phonePerson(1));
    const id = await register(node, 'Ines Roca');
    const relay = await testNetwork(node, { listen: 0, routers: [shelter.url], ...USUAL_PACE });
    const ours = announcement((await ownName(node.store)).replace('dtn://', ''), relay.url, 1);
    const phone = phoneOn(await realRouter(await announcerOf(() => ours)));
    phone.register(phonePerson(2));
    await eventually(() => expect([...phone.persons.keys()].sort()).toEqual([phoneId(1), phoneId(2), id].sort()));
    await eventually(() => expect(shelter.phone.refresh().persons.has(phoneId(2))).toBe(true));
  });

  test('serves as both shelters and as the truck on the whole route', { timeout: 600_000 }, async () => {
    const shelters = [await realRouter(), await realRouter()] as const;
    const phones = [phoneOn(shelters[0]), phoneOn(shelters[1])] as const;
    // The truck finds whichever shelter this announces, and reaches it through a link that is cut when it drives on.
    let inRange: Buffer | undefined;
    const truck = await realRouter(await announcerOf(() => inRange));
    const [onTruck, ...inShelters] = [truck, ...shelters].map(watchBundles);
    let stops = 0;
    await driveRoute({
      phones: [...phones],
      async stopAtShelter(index) {
        await phones[index].published();
        await eventually(() => expect(inShelters[index]?.nodeId).toBeTruthy());
        const link = await startBadLink(shelters[index].url.replace('tcpcl', 'http'));
        inRange = announcement(inShelters[index]?.nodeId ?? '', link.url, ++stops);
        await eventually(() => expect(link.bytes.down).toBeGreaterThan(0));
        await eventually(() => expect(onTruck?.ids).toEqual(inShelters[index]?.ids));
        await sleep(500);
        inRange = undefined;
        await link.close();
      },
      stopAtCentre: (centre) => visit(centre, truck.url),
    });
  });
});

test.runIf(phoneApp)(
  "Java reads what we publish with the phone app's data model, and writes back the same bytes",
  async () => {
    const [node, router, dir] = [await testNode(), await testRouter(), tempDir()];
    const id = await register(node, 'Zoë 李 𠮷');
    await addPersons(node, 50, 1);
    await exchange(node, router.url);
    const files = [...router.held.values()].map(({ id: name, payload }) => {
      writeFileSync(join(dir, name), decodeItems(payload).get(RECORDS_ITEM) as Buffer);
      return join(dir, name);
    });
    const source = fileURLToPath(new URL('../fixtures/liberouter/ReadPayloads.java', import.meta.url));
    const lines = execFileSync('java', ['-cp', phoneApp, source, ...files], { encoding: 'utf8' })
      .trim()
      .split('\n');
    expect(lines).toHaveLength(51);
    expect(lines).toContain(`${id}|Zoë 李 𠮷|This person is alive`);
    for (const file of files) {
      const [ours, javas] = [readFileSync(file), readFileSync(`${file}.java-bytes`)];
      expect(readPhonePayload(javas)).toEqual(readPhonePayload(ours));
      expect(javas.equals(ours)).toBe(true);
    }
  },
);
