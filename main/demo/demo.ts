import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { type Centre, type CentreOptions, startCentre } from '../console/centre.ts';
import { printError } from '../console/engine.ts';
import { openNode } from '../node/node.ts';
import { createInvitation } from '../server/invitations.ts';
import { startServer } from '../server/server.ts';
import { joinServer } from '../sync/join.ts';
import { inventPeople } from './invented-people.ts';
import { asFromPhone, DEMO_CENTRE, seedCentre } from './seed.ts';
import { DemoTruck } from './truck.ts';

const AT_THE_CENTRE = 3000;
const STILL_TO_ARRIVE = 600;

/** An invented flood: a centre, its server, a shelter and a truck. `dataDir` is a throwaway folder, which the caller removes. */
export async function startDemo({ dataDir, ...options }: CentreOptions): Promise<Centre> {
  const folders = { centre: join(dataDir, 'demo-centre'), server: join(dataDir, 'demo-server') };
  // Where a crash left them, the demo starts over.
  for (const folder of Object.values(folders)) await rm(folder, { recursive: true, force: true });
  const invention = {
    count: AT_THE_CENTRE + STILL_TO_ARRIVE,
    duplicateShare: 0.03,
    notesPerPerson: 1.3,
    now: Date.now(),
  };
  const people = [...inventPeople(invention)];

  await using parts = new AsyncDisposableStack();
  const serverNode = parts.use(await openNode({ dataDir: folders.server }));
  let siteUrl: string;
  {
    await using node = await openNode({ dataDir: folders.centre });
    const [server] = await Promise.all([
      startServer({ node: serverNode }),
      seedCentre(node, people.slice(0, AT_THE_CENTRE)),
    ]);
    siteUrl = parts.use(server).url;
    await joinServer(node, (await createInvitation(serverNode, { name: DEMO_CENTRE, url: siteUrl })).invitation);
  }
  const truck = parts.use(await DemoTruck.start());
  const flags = { demo: true, demoSite: siteUrl, routers: [truck.url] };
  const centre = parts.use(await startCentre({ ...options, dataDir: folders.centre, flags }));
  truck.drive(
    people.slice(AT_THE_CENTRE).map((person, index) => asFromPhone(person, AT_THE_CENTRE + index)),
    () => centre.engine.host.service('routers').exchangeNow(),
    options.reportError ?? printError,
  );

  const running = parts.move();
  const close = (): Promise<void> => running.disposeAsync();
  return {
    get engine() {
      return centre.engine;
    },
    failed: centre.failed,
    close,
    [Symbol.asyncDispose]: close,
  };
}
