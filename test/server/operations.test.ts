import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { runWithLease } from '../../main/server/background.ts';
import { feature as operations } from '../../main/server/features/operations.ts';
import { MAX_BODY_BYTES } from '../../main/server/http-app.ts';
import { createLog } from '../../main/server/log.ts';
import { revokeCentre } from '../../main/server/revoke-centre.ts';
import { ensureRoot } from '../../main/server/root.ts';
import { chooseTls } from '../../main/server/serve.ts';
import { readServerKey } from '../../main/server/server-keys.ts';
import { joinServer } from '../../main/sync/join.ts';
import { Failure } from '../../shared/failure.ts';
import { runCli } from '../support/cli.ts';
import { sync, testCentre, testLink, testServer } from '../support/deployment.ts';
import { tempDir, testNode } from '../support/nodes.ts';
import { startServerProcess } from '../support/server-process.ts';

test('from the command line: serve, invite, join, sync, list, revoke and shut down', async () => {
  const [serverDir, centreDir] = [tempDir(), tempDir()];
  const server = await startServerProcess(serverDir);
  onTestFinished(async () => void (await server.stop('SIGKILL')));
  const { stdout: invitation } = await runCli(serverDir, [
    'server',
    'invite',
    '--name',
    'Rojales',
    '--url',
    server.url,
  ]);
  expect(invitation).toMatch(/^pf1\.[\w-]+\n$/);
  expect(await runCli(centreDir, ['join', invitation])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('"Rojales"'),
  });
  expect(JSON.parse((await runCli(centreDir, ['sync', '--json'])).stdout)).toMatchObject([
    { url: server.url, refused: 0, error: null },
  ]);

  expect((await runCli(serverDir, ['server', 'revoke', 'Rojales'])).code).toBe(0);
  expect(await runCli(centreDir, ['sync'])).toMatchObject({ code: 1, stderr: expect.stringContaining('revoked') });
  expect(await server.stop()).toBe(0);
  const events = server
    .log()
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line).msg);
  expect(events).toEqual(expect.arrayContaining(['listening', 'centre joined', 'centre disconnected', 'stopped']));
});

describe('HTTP', () => {
  const trial = {
    routes(app) {
      app.get('/people/:name', (request) => {
        throw new Error(`No luck with\n    at ${request.params.name}`);
      });
      app.post('/echo', (request) => ({ length: request.body.length, from: request.ip }));
    },
  };

  test('logs and metrics hold no name, query or address', async () => {
    const lines: string[] = [];
    const log = createLog('debug', { write: (line) => lines.push(line) });
    const { url } = await testServer({ features: [trial, operations], log });
    const answer = await fetch(`${url}/people/Rosa?key=Vidal`);
    await fetch(`${url}/Vidal`);
    const metrics = await (await fetch(`${url}/metrics`)).text();
    const logged = lines.join('');
    expect(answer.status).toBe(500);
    expect(logged).toContain('"route":"/people/:name"');
    expect(metrics).toContain('route="/people/:name",status="500"');
    expect(logged + metrics + (await answer.text())).not.toMatch(/Rosa|Vidal|127\.0/);
  });

  test('metrics are not for whoever comes through a proxy, unless they have the token', async () => {
    const { url } = await testServer();
    const status = async (headers) => (await fetch(`${url}/metrics`, { headers })).status;
    expect(await status({ 'x-forwarded-for': '192.0.2.1' })).toBe(403);
    vi.stubEnv('PEOPLE_FINDER_METRICS_TOKEN', 'for-the-dashboard');
    onTestFinished(() => void vi.unstubAllEnvs());
    expect([await status({}), await status({ authorization: 'Bearer for-the-dashboard' })]).toEqual([403, 200]);
  });

  test('limits size, and the rate of each address that the proxy reports', async () => {
    const { url } = await testServer({ features: [trial, operations], requestsPerMinute: 3, behindProxy: true });
    const post = (from: string, bytes = 1) =>
      fetch(`${url}/echo`, { method: 'POST', body: 'x'.repeat(bytes), headers: { 'x-forwarded-for': from } });
    expect(await (await post('203.0.113.9, 192.0.2.1', MAX_BODY_BYTES)).json()).toEqual({
      length: MAX_BODY_BYTES,
      from: '192.0.2.1',
    });
    const statuses = [];
    for (const from of ['192.0.2.1', '192.0.2.1', '192.0.2.1', '192.0.2.2']) statuses.push((await post(from)).status);
    expect(statuses).toEqual([200, 200, 429, 200]);
    // The server may hang up before the whole body has been sent.
    expect(
      await post('192.0.2.3', 20 * MAX_BODY_BYTES).then(
        ({ status }) => status,
        () => 413,
      ),
    ).toBe(413);
  });
});

describe('TLS', () => {
  async function isTrusted(url: string, ca: string) {
    const socket = connect({
      host: '127.0.0.1',
      port: Number(new URL(url).port),
      servername: 'finder.example.org',
      ca,
    });
    await once(socket, 'secureConnect');
    socket.destroy();
    return socket.authorized;
  }

  test('is on beyond loopback, under the root, and an idle sync still costs under 4 KB', async () => {
    const { node } = await testServer();
    for (const flags of [{ host: '127.0.0.1' }, { host: '0.0.0.0', behindProxy: true }])
      expect(await chooseTls(node, flags)).toBeUndefined();
    const flags = { host: '0.0.0.0', tlsName: ['finder.example.org'] };
    const tls = await chooseTls(node, flags);
    expect(await chooseTls(node, flags)).toEqual(tls);
    const server = await testServer({ node, tls });
    const { root } = await ensureRoot(node);
    expect(await isTrusted(server.url, root.pem)).toBe(true);

    const link = await testLink(server.url);
    const centre = await testCentre(server, { url: link.url });
    await sync(centre);
    link.bytes = { up: 0, down: 0 };
    const { bytesSent, bytesReceived } = await sync(centre);
    expect(link.bytes.up + link.bytes.down).toBeLessThan(4000);
    expect((bytesSent + bytesReceived) / (link.bytes.up + link.bytes.down)).toBeCloseTo(1, 0);

    const further = await testServer({ node: centre, tls: await chooseTls(centre, flags) });
    expect(await isTrusted(further.url, root.pem)).toBe(true);
  });

  test("takes the operator's own certificate", async () => {
    const node = await testNode();
    const [tlsCert, tlsKey] = ['cert.pem', 'key.pem'].map((name) => join(node.dataDir, name));
    const elsewhere = await testNode();
    writeFileSync(tlsCert, elsewhere.identity.certificate.pem);
    writeFileSync(tlsKey, node.identity.privateKey.export({ type: 'pkcs8', format: 'pem' }));
    await expect(chooseTls(node, { host: '::', tlsCert, tlsKey })).rejects.toMatchObject({ code: 'bad-tls-files' });
    await expect(chooseTls(node, { host: '::', tlsCert })).rejects.toMatchObject({ code: 'usage' });
    writeFileSync(tlsKey, elsewhere.identity.privateKey.export({ type: 'pkcs8', format: 'pem' }));
    const server = await testServer({ node, tls: await chooseTls(node, { host: '::', tlsCert, tlsKey }) });
    expect(await sync(await testCentre(server))).toMatchObject({ url: expect.stringMatching(/^https:/) });
  });
});

test.each(['disk-read-only', 'database-refused'])(
  '%s is answered with 503, and its details stay here',
  async (code) => {
    const fail = async () => {
      throw new Failure(code, 'At /var/lib/people-finder');
    };
    const server = await testServer({ features: [{ routes: (app) => void app.get('/write', fail) }] });
    const response = await fetch(`${server.url}/write`);
    expect([response.status, await response.json()]).toEqual([
      503,
      { error: code, message: 'The server could not answer. Try again soon.' },
    ]);
  },
);

test('with its root key locked a server syncs, but enrols and revokes nobody', async () => {
  onTestFinished(() => void vi.unstubAllEnvs());
  const unlock = (passphrase?: string) => vi.stubEnv('PEOPLE_FINDER_ROOT_PASSPHRASE', passphrase);
  const server = await testServer();
  const centre = await testCentre(server, { name: 'Rojales' });
  unlock('heron lantern orchard');
  const invitation = await server.invite();
  expect((await readServerKey(server.node.store.read, 'root')).private_key).not.toContain('PRIVATE KEY');

  unlock();
  const newcomer = await testNode();
  await sync(centre);
  await expect(joinServer(newcomer, invitation)).rejects.toMatchObject({ code: 'root-locked' });
  await expect(revokeCentre(server.node, 'Rojales')).rejects.toMatchObject({ code: 'root-locked' });
  unlock('heron lantern orchard');
  await joinServer(newcomer, invitation);
});

test('work that must run alone passes to another process when its holder dies', async () => {
  const { store } = await testNode();
  await store.write((tx) => tx.insertRows('leases', [{ name: 'background-work', holder: 'a dead process', beat: 7 }]));
  const working = new Set<AbortController>();
  const start = () => {
    const stopping = new AbortController();
    const work = async (signal: AbortSignal) => {
      working.add(stopping);
      await once(signal, 'abort');
      working.delete(stopping);
    };
    return { stopping, ended: runWithLease(store, work, stopping.signal, 20) };
  };
  const rivals = [start(), start()];
  for (let round = 0; round < 2; round++) {
    await expect.poll(() => working.size, { timeout: 30_000 }).toBe(1);
    const holder = rivals.find(({ stopping }) => working.has(stopping));
    holder.stopping.abort();
    await holder.ended;
  }
  expect(await store.read.selectFrom('leases').selectAll().execute()).toEqual([]);
});
