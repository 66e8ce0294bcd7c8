import { fork } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { TcpclConnection } from '../../main/liberouter/link/tcpcl-connection.ts';
import { Station } from '../../main/liberouter/station.ts';
import { CONTROL_DESTINATION, decodeBundle } from '../../main/liberouter/wire/bundle.ts';
import { CONTROL, controlBundle, decodeControls } from '../../main/liberouter/wire/control.ts';
import { openNode } from '../../main/node/node.ts';
import { chunksOf } from '../../shared/collections.ts';
import { parseRouterAddress } from '../../shared/router-address.ts';
import { connectApp } from '../support/api-client.ts';
import { startRealRouter } from '../support/real-router.ts';
import { samplePayloads } from '../support/wire-samples.ts';
import type { Benchmark, Figure } from './benchmark.ts';

const USUAL_COUNT = 10_000;
/** With the round trip, this gives the thousand bundles a second that SCAMPI serves over loopback. */
const STOCK_PAUSE_MS = 0.7;

/** Asks for everything, acknowledges each segment at once, and keeps nothing. */
function discard(url: string, eid: string, count: number) {
  const { host, port } = parseRouterAddress(url);
  const began = performance.now();
  return new Promise<number>((resolve, reject) => {
    const ids: string[] = [];
    let hasTime = false;
    let left = count;
    const connection: TcpclConnection = new TcpclConnection(
      connect(port, host),
      eid,
      {
        contact() {},
        closed: (error) =>
          left === 0 ? resolve((performance.now() - began) / 1000) : reject(error ?? new Error('The router hung up.')),
        bundle(bytes) {
          const { destination, payload } = decodeBundle(bytes);
          if (destination !== CONTROL_DESTINATION) return void (--left === 0 && connection.socket.destroy());
          for (const control of decodeControls(payload)) {
            hasTime ||= control.type === CONTROL.time;
            if (control.type === CONTROL.vector) for (const { id } of control.entries.slice(0, count)) ids.push(id);
          }
          for (const chunk of chunksOf(hasTime ? ids.splice(0) : [], 20_000)) {
            connection.write(
              controlBundle(eid, Date.now(), {
                type: CONTROL.request,
                requests: chunk.map((id) => ({ id, priority: 100 })),
              }),
            );
          }
        },
      },
      2 ** 27,
    );
  });
}

/** Until the last record is signed and on disk. */
async function store(url: string, dataDir: string, count: number) {
  await using node = await openNode({ dataDir });
  const station = await Station.open(node);
  const began = performance.now();
  const visit = station.dial(parseRouterAddress(url));
  while (visit.report.received.persons < count) {
    if (station.visits.size === 0) throw new Error((await visit.ended).failure?.message);
    await sleep(10);
  }
  const seconds = (performance.now() - began) / 1000;
  await station.close();
  return seconds;
}

async function compare(router: string, url: string, dir: string, count: number): Promise<Figure> {
  for (const round of [1, 2]) await discard(url, `dtn://warm-up-${round}`, Math.min(count, USUAL_COUNT));
  // A router's JVM goes on getting faster, so the baseline is the mean of a run before and a run after.
  const before = await discard(url, 'dtn://before', count);
  const value = await store(url, join(dir, router), count);
  const baseline = (before + (await discard(url, 'dtn://after', count))) / 2;
  return {
    what: `storing ${count.toLocaleString('en')} phone bundles from ${router}`,
    value,
    unit: 's',
    baseline: { what: 'a client that discards them', value: baseline },
    target: { text: 'at most 1.5 times as long', met: value <= 1.5 * baseline },
  };
}

async function fromSimulatedRouter(name: string, dir: string, count: number, pauseMs: number) {
  const child = fork(join(import.meta.dirname, 'router-process.ts'), [String(count), String(pauseMs)]);
  const [url] = await once(child, 'message');
  return compare(name, url, dir, count).finally(() => child.disconnect());
}

async function fromRealRouter(jar: string, dir: string, count: number) {
  mkdirSync(join(dir, 'router'));
  await using router = await startRealRouter(jar, join(dir, 'router'));
  {
    using app = connectApp(router.apiUrl);
    await Promise.all(Array.from(samplePayloads(count), ({ id, records }) => app.publish(id, records)));
  }
  return await compare('the real router', router.url, dir, count);
}

export const benchmark: Benchmark = {
  async run({ scale, dir }) {
    const count = Math.round(USUAL_COUNT * scale);
    const jar = process.env.PEOPLE_FINDER_ROUTER_JAR;
    const usual = Math.min(count, USUAL_COUNT);
    // Filling the real router takes time that grows faster than its size, so only the unpaced router is scaled up.
    const stock = jar
      ? await fromRealRouter(jar, dir, usual)
      : await fromSimulatedRouter("a simulated router slowed to the real one's pace", dir, usual, STOCK_PAUSE_MS);
    return [stock, await fromSimulatedRouter('a simulated router at full speed', dir, count, 0)];
  },
};
