// Does one job on a data folder and prints what it has acknowledged, until it is killed.
import { statSync, writeSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { importFiles } from '../../main/exchange/import.ts';
import { syncOnce as visitRouter } from '../../main/liberouter/sync-once.ts';
import { openNode } from '../../main/node/node.ts';
import { registerPerson } from '../../main/registry/author-actions.ts';
import { keepHouse } from '../../main/registry/housekeeping.ts';
import { countRecords } from '../../main/registry/people-query.ts';
import { migrate } from '../../main/store/migrate.ts';
import { openSqliteStore } from '../../main/store/sqlite-store.ts';
import { listServers } from '../../main/sync/peers.ts';
import { syncOnce } from '../../main/sync/sync-once.ts';
import { parseRouterAddress } from '../../shared/router-address.ts';
import { LATER_MIGRATIONS, weekLater } from './conditions.ts';

const [job = '', dataDir = '', argument = ''] = process.argv.slice(2);
const say = (line: string | number) => writeSync(1, `${line}\n`);

if (job === 'migrate') {
  say('started');
  await (await openNode({ dataDir })).close();
  const store = await openSqliteStore(`${dataDir}/people-finder.db`);
  await migrate(store, LATER_MIGRATIONS);
  say(1);
  await store.close();
} else if (job === 'serve') {
  // Loaded only here, since it would slow the start of every other job.
  const { startServer } = await import('../../main/server/server.ts');
  const { feature } = await import('../../main/server/features/sync.ts');
  const { port, persons } = JSON.parse(argument);
  await using node = await openNode({ dataDir });
  await using _server = await startServer({ node, port, features: [feature] });
  say('started');
  while ((await countRecords(node.store.read, node.clock.now())).persons < persons) await sleep(20);
} else {
  await using node = await openNode({ dataDir, clock: job === 'erase' ? weekLater : undefined });
  say('started');
  if (job === 'import') {
    await importFiles(node, [{ path: argument, name: 'people.xml', size: statSync(argument).size }], {
      onProgress: ({ records }) => say(records),
    });
  } else if (job === 'router') {
    say((await visitRouter(node, parseRouterAddress(argument), { tickMs: 20 })).received.persons);
  } else if (job === 'sync') {
    for (const server of await listServers(node.store.read)) {
      for (let round = 0; round < 3; round++) {
        say((await registerPerson(node.registry, node.registry.centre, { person: { full_name: 'At the desk' } })).id);
        await syncOnce(node, server);
      }
    }
  } else await keepHouse(node.registry);
}
