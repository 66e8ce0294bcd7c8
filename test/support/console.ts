import { randomUUID } from 'node:crypto';
import { onTestFinished } from 'vitest';
import { type EngineOptions, startEngine } from '../../main/console/engine.ts';
import type { Node } from '../../main/node/node.ts';
import type { StaffSigner } from '../../main/trust/keys.ts';
import {
  type Endpoint,
  INPUT_HEADER,
  type InputOf,
  type OutputOf,
  SECRET_HEADER,
  SESSION_HEADER,
} from '../../shared/api/contract.ts';
import { Failure } from '../../shared/failure.ts';
import type { Role } from '../../shared/roles.ts';
import { testNode, testStaff } from './nodes.ts';

/** Calls an engine over HTTP as the screens do. A refusal is thrown as its `Failure`. */
export function apiClient({ origin, secret }: { origin: string; secret: string }, token?: string) {
  async function post(endpoint: Endpoint, headers: Record<string, string>, body: string | Uint8Array) {
    const response = await fetch(`${origin}/api/${endpoint.name}`, {
      method: 'POST',
      headers: { [SECRET_HEADER]: secret, ...(token && { [SESSION_HEADER]: token }), ...headers },
      body,
    });
    if (response.ok) return response;
    const { failure } = await response.json();
    throw new Failure(failure.code, failure.message);
  }
  const json = { 'content-type': 'application/json' };
  return {
    async call<E extends Endpoint<'call'>>(endpoint: E, input?: InputOf<E>): Promise<OutputOf<E>> {
      return (await (await post(endpoint, json, JSON.stringify({ input }))).json()).output;
    },
    async upload<E extends Endpoint<'upload'>>(
      endpoint: E,
      input: InputOf<E>,
      file: string | Uint8Array,
    ): Promise<OutputOf<E>> {
      const headers = {
        'content-type': 'application/octet-stream',
        [INPUT_HEADER]: encodeURIComponent(JSON.stringify({ input })),
      };
      return (await (await post(endpoint, headers, file)).json()).output;
    },
    download<E extends Endpoint<'download'>>(endpoint: E, input?: InputOf<E>) {
      return post(endpoint, json, JSON.stringify({ input }));
    },
  };
}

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
