import { join } from 'node:path';
import { type Node, openNode } from '../../main/node/node.ts';
import { intake } from '../../main/registry/intake.ts';
import { createInvitation } from '../../main/server/invitations.ts';
import { joinServer } from '../../main/sync/join.ts';
import type { MarkedRecord } from '../../pfif/model.ts';
import { inventPeople } from '../support/invented-people.ts';
import { startServerProcess } from '../support/server-process.ts';

export const INVENTION = { notesPerPerson: 0, now: Date.now() };

export async function importPersons({ registry }: Node, count: number) {
  const records: MarkedRecord[] = [];
  const store = () => intake(registry, records.splice(0), { origin: 'import', source: 'import:benchmark' });
  for (const { person } of inventPeople({ ...INVENTION, count })) if (records.push({ person }) === 2000) await store();
  await store();
}

/** A server in a process of its own, holding `persons`, and a way to enrol centres with it. All end with the stack. */
export async function startDeployment(stack: AsyncDisposableStack, dir: string, persons = 0) {
  const node = stack.use(await openNode({ dataDir: join(dir, 'server') }));
  await importPersons(node, persons);
  const { url } = stack.adopt(await startServerProcess(node.dataDir), async (server) => void (await server.stop()));
  async function enrol(name: string, via = url) {
    const centre = stack.use(await openNode({ dataDir: join(dir, name) }));
    await joinServer(centre, (await createInvitation(node, { name, url: via })).invitation);
    return centre;
  }
  return { node, url, enrol };
}
