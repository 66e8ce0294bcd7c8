import { randomUUID } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { type EngineOptions, startEngine } from '../../main/console/engine.ts';
import type { Node } from '../../main/node/node.ts';
import type { StaffSigner } from '../../main/trust/keys.ts';
import type { Role } from '../../shared/roles.ts';
import { apiClient } from './console-client.ts';
import { testNode, testStaff } from './nodes.ts';

export { apiClient };

/** A running engine, on a new node unless one is given, stopped when the current test ends. */
export async function testConsole({ node: given, ...options }: EngineOptions & { node?: Node } = {}) {
  const node = given ?? (await testNode());
  const engine = await startEngine(node, { port: 0, ...options });
  onTestFinished(() => engine.close());

  const staffByToken = new Map<string, StaffSigner>();
  const accounts = engine.host.findService('sessions');
  engine.host.provide('sessions', {
    ...accounts,
    resolve: (token) => staffByToken.get(token) ?? accounts?.resolve(token),
  });

  /** A newly certified member of staff with a session, skipping the slow passphrase. */
  async function signIn(role: Role, name = `A ${role}`) {
    const signer = { ...(await testStaff(node, role, name)), name, role };
    const token = randomUUID();
    staffByToken.set(token, signer);
    return { signer, token, ...apiClient(engine, token), endSession: () => staffByToken.delete(token) };
  }
  return { node, engine, signIn, anyone: apiClient(engine) };
}

export type TestConsole = Awaited<ReturnType<typeof testConsole>>;
