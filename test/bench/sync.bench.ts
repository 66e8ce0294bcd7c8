import assert from 'node:assert/strict';
import { join } from 'node:path';
import { logDigest } from '../../main/registry/log-reader.ts';
import { listServers } from '../../main/sync/peers.ts';
import { syncOnce } from '../../main/sync/sync-once.ts';
import { type LinkConditions, startBadLink } from '../support/bad-link.ts';
import { inventPeople, inventPersons } from '../support/invented-people.ts';
import type { Benchmark } from './benchmark.ts';
import { startDeployment } from './deployment.ts';
import { storePeople } from './invented-register.ts';
import { measureCli } from './measured-cli.ts';
import { loadPouchDb, pushWithPouchDb } from './pouchdb.ts';

const USUAL_COUNT = 10_000;
const INVENTION = { notesPerPerson: 0, now: Date.now() };
const SATELLITE = { bitsPerSecond: 256_000, roundTripMs: 600 };

async function push(stack: AsyncDisposableStack, dir: string, count: number, conditions: LinkConditions) {
  const deployment = await startDeployment(stack, dir);
  const link = stack.adopt(await startBadLink(deployment.url), (each) => each.close());
  const centre = await deployment.enrol('sender', link.url);
  await storePeople(centre, inventPeople({ ...INVENTION, count }));
  const [server] = await listServers(centre.store.read);
  link.conditions = conditions;
  async function measure() {
    link.bytes = { up: 0, down: 0 };
    const started = performance.now();
    await syncOnce(centre, server);
    return { seconds: (performance.now() - started) / 1000, bytes: link.bytes.up + link.bytes.down };
  }
  const first = await measure();
  assert.equal(await logDigest(centre.store.read), await logDigest(deployment.node.store.read));
  return { ...first, again: measure, deployment };
}

/** The slow link and PouchDB get at most 10,000 persons. PEOPLE_FINDER_BENCH_FULL=1 waits for PouchDB on the slow link too. */
export const benchmark: Benchmark = {
  async run({ scale, dir }) {
    await using stack = new AsyncDisposableStack();
    const count = Math.round(USUAL_COUNT * scale);
    const sample = Math.min(count, USUAL_COUNT);
    const fast = await push(stack, join(dir, 'fast'), count, {});
    const idle = await fast.again();
    const newcomer = await fast.deployment.enrol('newcomer');
    const pull = measureCli(newcomer.dataDir, ['sync']);
    assert.ok(pull.result[0].received >= count);
    const slow = await push(stack, join(dir, 'slow'), sample, SATELLITE);

    const pouchDb = loadPouchDb();
    const persons = inventPersons(sample, INVENTION);
    const waits = process.env.PEOPLE_FINDER_BENCH_FULL === '1';
    const pouch = pouchDb && (await pushWithPouchDb(pouchDb, persons, dir, waits ? SATELLITE : {}));
    const pouchBytes = pouch && (pouch.bytes * count) / sample;
    const pouchSeconds = pouch && (waits ? pouch.seconds : (pouch.bytesUp * 8) / SATELLITE.bitsPerSecond);
    const many = (number: number) => `${number.toLocaleString('en')} persons`;
    return [
      {
        what: `bytes to push ${many(count)}`,
        value: fast.bytes / 1e6,
        unit: 'MB',
        ...(pouchBytes && {
          baseline: { what: sample < count ? 'PouchDB, scaled up from 10,000' : 'PouchDB', value: pouchBytes / 1e6 },
          target: { text: 'at most one sixth', met: fast.bytes * 6 <= pouchBytes },
        }),
      },
      {
        what: `time to push ${many(sample)} at 256 kbit/s with a 600 ms round trip`,
        value: slow.seconds,
        unit: 's',
        ...(pouchSeconds && {
          baseline: {
            what: waits ? 'PouchDB' : 'the least that PouchDB needs, from its upstream bytes alone',
            value: pouchSeconds,
          },
          target: { text: 'at least 6 times as fast', met: slow.seconds * 6 <= pouchSeconds },
        }),
      },
      {
        what: 'a sync with nothing new',
        value: idle.bytes,
        unit: 'bytes',
        target: { text: 'under 4 KB', met: idle.bytes < 4000 },
      },
      { what: `"sync" pulls ${many(count)} over loopback`, value: pull.seconds, unit: 's' },
      { what: 'its peak memory', value: pull.megabytes, unit: 'MB' },
    ];
  },
};
