import { connect } from 'node:net';
import { onTestFinished, vi } from 'vitest';
import { type NetworkOptions, RouterNetwork } from '../../main/liberouter/network.ts';
import { SimulatedPhone } from '../../main/liberouter/simulated/phone.ts';
import { type SimulatedOptions, SimulatedRouter } from '../../main/liberouter/simulated/router.ts';
import type { StationOptions } from '../../main/liberouter/station.ts';
import { syncOnce } from '../../main/liberouter/sync-once.ts';
import type { Node } from '../../main/node/node.ts';
import { type Note, type Person, toPfifTime } from '../../pfif/model.ts';
import { parseRouterAddress } from '../../shared/router-address.ts';

/** Every wait on a link is counted in ticks, so this makes them all ten times shorter. */
const FAST = { tickMs: 10, isSingleThreaded: true };
/** As the product runs. */
export const USUAL_PACE = { tickMs: 100, isSingleThreaded: false };

export const phoneId = (local: number | string) => `scampi-people-finder/${local}`;

export function phonePerson(local: number | string, fields: Partial<Person> = {}): Person {
  const source_date = toPfifTime(Date.now() - 7_200_000);
  return { person_record_id: phoneId(local), source_date, full_name: `Oda Lindqvist ${local}`, age: '52', ...fields };
}

export function phoneNote(local: number | string, person: number | string, fields: Partial<Note> = {}): Note {
  return {
    note_record_id: phoneId(`n${local}`),
    person_record_id: phoneId(person),
    source_date: toPfifTime(Date.now() - 3_600_000),
    author_name: 'Tove',
    text: 'Not seen since the flood.',
    status: 'believed_missing',
    ...fields,
  };
}

/** A simulated router with one phone beside it, closed when the current test ends. */
export async function testRouter(options?: SimulatedOptions) {
  const router = await SimulatedRouter.start(options);
  onTestFinished(() => router.close());
  return Object.assign(router, { phone: new SimulatedPhone(router) });
}

export function exchange(node: Node, url: string, options: StationOptions = {}) {
  return syncOnce(node, parseRouterAddress(url), { ...FAST, ...options });
}

/** A console's links, listening on loopback only. `url` is where a listening one can be dialled. */
export async function testNetwork(node: Node, options: NetworkOptions = {}) {
  const network = new RouterNetwork(node, { ...FAST, listenHost: '127.0.0.1', ...options });
  onTestFinished(() => network.close());
  await network.start();
  return Object.assign(network, { url: `tcpcl://127.0.0.1:${network.links.listening?.port}` });
}

/** A bare socket to one of the test's own listeners. */
export function dialIn(url: string) {
  const socket = connect(Number(new URL(url).port), '127.0.0.1').on('error', () => undefined);
  onTestFinished(() => void socket.destroy());
  return socket;
}

export function eventually<T>(check: () => T | Promise<T>) {
  return vi.waitFor(check, { timeout: 60_000, interval: 20 });
}
