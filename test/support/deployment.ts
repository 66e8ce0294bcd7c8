import { once } from 'node:events';
import { onTestFinished } from 'vitest';
import type { Node, NodeOptions } from '../../main/node/node.ts';
import { intake } from '../../main/registry/intake.ts';
import { logDigest } from '../../main/registry/log-reader.ts';
import { feature as operations } from '../../main/server/features/operations.ts';
import { syncFeature } from '../../main/server/features/sync.ts';
import { createInvitation } from '../../main/server/invitations.ts';
import { type ServerOptions, startServer } from '../../main/server/server.ts';
import type { Patience } from '../../main/sync/channel.ts';
import { type DialOptions, dial } from '../../main/sync/dial.ts';
import { joinServer } from '../../main/sync/join.ts';
import { exchangeKeys } from '../../main/sync/key-exchange.ts';
import { Links, type LinksOptions } from '../../main/sync/links.ts';
import { readMembership } from '../../main/sync/membership.ts';
import { listServers } from '../../main/sync/peers.ts';
import { prove } from '../../main/sync/proof.ts';
import { syncOnce } from '../../main/sync/sync-once.ts';
import { createAuthority } from '../../main/trust/certificates.ts';
import { type LinkConditions, startBadLink } from './bad-link.ts';
import { inventPersons } from './invented-people.ts';
import { testNode } from './nodes.ts';
import { spareKey } from './spare-keys.ts';

/** A root of the real size takes up to a second to make. */
async function giveQuickRoot({ store, clock }: Node) {
  const { privateKey } = await spareKey();
  const certificate = createAuthority({ name: 'Test root', role: 'root', privateKey, now: clock.now() }).pem;
  const private_key = privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
  await store.write((tx) =>
    tx.insertRows('server_keys', [{ name: 'root', private_key, certificate }], { key: ['name'], action: 'ignore' }),
  );
}

/** A server with sync and operations only, stopped when the current test ends. */
export async function testServer({ patience, ...options }: Partial<ServerOptions> & { patience?: Patience } = {}) {
  const node = options.node ?? (await testNode());
  if (!(await readMembership(node))) await giveQuickRoot(node);
  const running = await startServer({ features: [syncFeature(patience), operations], ...options, node });
  onTestFinished(() => running.close());
  const invite = async (name = 'A centre', url = running.url) =>
    (await createInvitation(node, { name, url })).invitation;
  return { node, url: running.url, close: running.close, invite };
}

export type TestServer = Awaited<ReturnType<typeof testServer>>;

/** A new centre that has joined the server, at its own address unless `url` gives a link to it. */
export async function testCentre(
  server: TestServer,
  { name, url, ...options }: Partial<NodeOptions> & { name?: string; url?: string } = {},
) {
  const node = await testNode(options);
  await joinServer(node, await server.invite(name, url));
  return node;
}

export async function testLink(url: string, conditions?: LinkConditions) {
  const link = await startBadLink(url, conditions);
  onTestFinished(() => link.close());
  return link;
}

/** One exchange with the node's first server. */
export async function sync(node: Node, options?: DialOptions) {
  return syncOnce(node, (await listServers(node.store.read))[0], options);
}

/** Signs in as the centre, then leaves the protocol to the test. */
export async function signIn(node: Node, url: string) {
  const channel = await dial(url, {});
  const { transcript } = await exchangeKeys(channel, 'client');
  await channel.next();
  void channel.send({ key: node.registry.centre.fingerprint }, prove('client', transcript, node.identity.privateKey));
  const heard: object[] = [];
  channel.listen(1e6, ({ head }) => heard.push(head));
  const ended = once(channel.signal, 'abort').then(() => channel.signal.reason);
  return { channel, heard, ended };
}

/** Keeps a node linked, as a console does, until `stop` or the end of the test. */
export function stayLinked(node: Node, options: LinksOptions = {}) {
  const stopping = new AbortController();
  const links = new Links(node, { retry: { firstMs: 20, longestMs: 200 }, ...options });
  const running = links.run(stopping.signal);
  const stop = () => {
    stopping.abort();
    return running;
  };
  onTestFinished(stop);
  return { links, stop };
}

/** Imports invented persons, `perBatch` to a batch, and returns their ids. */
export async function addPersons(node: Node, count: number, seed: number, perBatch = 1000) {
  const persons = inventPersons(count, { seed, now: node.clock.now() });
  for (let start = 0; start < count; start += perBatch) {
    const records = persons.slice(start, start + perBatch).map((person) => ({ person }));
    await intake(node.registry, records, { origin: 'import', source: `import:${seed}` });
  }
  return persons.map((person) => person.person_record_id);
}

/** One value when all the nodes hold the same entries. */
export async function digestsOf(...nodes: Node[]) {
  return [...new Set(await Promise.all(nodes.map((node) => logDigest(node.store.read))))];
}
