import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Node } from '../../main/node/node.ts';
import { registerPerson } from '../../main/registry/author-actions.ts';
import { lastBatchSeq, logDigest } from '../../main/registry/log-reader.ts';
import type { BatchRow } from '../../main/store/tables.ts';
import { Links } from '../../main/sync/links.ts';
import { Bell } from '../../main/sync/waiting.ts';
import type { Benchmark } from './benchmark.ts';
import { startDeployment } from './deployment.ts';
import { copyRegister, usualPersons } from './invented-register.ts';

const CENTRES = 50;
const REGISTRATION_GAP_MS = 400;
const CURRENT_WITHIN_MS = 5000;
const PATIENCE_MS = 600_000;

/** Fifty full copies would fill the disk. Each centre gets the backlog's batch index alone, which is all that sync consults. */
async function seedIndex({ store }: Node, backlog: BatchRow[]) {
  await store.write(async (tx) => {
    const last = await lastBatchSeq(tx.db);
    await tx.insertRows(
      'batches',
      backlog.map((batch, index) => ({ ...batch, seq: last + index + 1 })),
    );
  });
}

async function until(condition: () => Promise<boolean>, everyMs: number) {
  for (const deadline = performance.now() + PATIENCE_MS; !(await condition()); await sleep(everyMs)) {
    if (performance.now() > deadline) throw new Error('The centres never became current.');
  }
}

/** Looks after each write only, since polling would slow the thread that the centres share. */
async function arrival({ store, registry }: Node, id: string) {
  const written = new Bell();
  const stop = registry.onChange(written.ring);
  const deadline = AbortSignal.timeout(PATIENCE_MS);
  while (!(await store.read.selectFrom('persons').select('num').where('id', '=', id).executeTakeFirst())) {
    deadline.throwIfAborted();
    await written.wait(PATIENCE_MS, deadline);
  }
  stop();
}

/** Every centre registers a person; the figure is how long until the last of the others has stored it. The centres share one thread. */
export const benchmark: Benchmark = {
  async run(setting) {
    await using stack = new AsyncDisposableStack();
    const persons = usualPersons(setting.scale);
    await copyRegister(setting, join(setting.dir, 'server'));
    const { node: server, enrol } = await startDeployment(stack, setting.dir);
    const backlog = await server.store.read.selectFrom('batches').selectAll().where('priority', '=', 1).execute();
    const centres = await Promise.all(Array.from({ length: CENTRES }, (_, index) => enrol(`centre-${index}`)));
    for (const centre of centres) await seedIndex(centre, backlog);

    const agree = async () =>
      new Set(await Promise.all([server, ...centres].map(({ store }) => logDigest(store.read)))).size === 1;
    for (const centre of centres) {
      const stopping = new AbortController();
      stack.adopt(new Links(centre).run(stopping.signal), (running) => {
        stopping.abort();
        return running;
      });
    }
    await until(agree, 1000);
    await sleep(2000);

    async function spread({ registry }: Node, index: number) {
      await sleep(index * REGISTRATION_GAP_MS);
      const started = performance.now();
      const { id } = await registerPerson(registry, registry.centre, { person: { full_name: `New arrival ${index}` } });
      for (const centre of centres) await arrival(centre, id);
      return performance.now() - started;
    }
    const times = (await Promise.all(centres.map(spread))).sort((a, b) => a - b);
    await until(agree, 100);
    const slowest = times.at(-1) ?? 0;
    return [
      {
        what: `a new person reaches all ${CENTRES} centres of a server with ${persons.toLocaleString('en')} persons, median`,
        value: times[CENTRES >> 1],
        unit: 'ms',
      },
      {
        what: 'slowest',
        value: slowest,
        unit: 'ms',
        target: { text: 'current within 5 s', met: slowest <= CURRENT_WITHIN_MS },
      },
    ];
  },
};
