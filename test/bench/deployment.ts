import { join } from 'node:path';
import { openNode } from '../../main/node/node.ts';
import { createInvitation } from '../../main/server/invitations.ts';
import { joinServer } from '../../main/sync/join.ts';
import { startServerProcess } from '../support/server-process.ts';

/** A server in a process of its own, on the folder `server` in `dir`, and a way to enrol centres with it. All end with the stack. */
export async function startDeployment(stack: AsyncDisposableStack, dir: string) {
  const node = stack.use(await openNode({ dataDir: join(dir, 'server') }));
  const { url } = stack.adopt(await startServerProcess(node.dataDir), async (server) => void (await server.stop()));
  async function enrol(name: string, via = url) {
    const centre = stack.use(await openNode({ dataDir: join(dir, name) }));
    await joinServer(centre, (await createInvitation(node, { name, url: via })).invitation);
    return centre;
  }
  return { node, url, enrol };
}
