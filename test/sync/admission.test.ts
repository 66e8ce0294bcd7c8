import { describe, expect, test } from 'vitest';
import { addAnchor, publishCertificate } from '../../main/registry/authority-actions.ts';
import { loadCase } from '../../main/registry/cases.ts';
import { cancelInvitation, listInvitations } from '../../main/server/invitations.ts';
import { revokeCentre } from '../../main/server/revoke-centre.ts';
import { listCentres } from '../../main/sync/centres.ts';
import { checkServerUrl, MAX_INVITATION_LENGTH, readInvitation, writeInvitation } from '../../main/sync/invitation.ts';
import { joinServer } from '../../main/sync/join.ts';
import { readMembership } from '../../main/sync/membership.ts';
import { listServers, updatePeer } from '../../main/sync/peers.ts';
import { DAY } from '../../shared/time.ts';
import { addPersons, stayLinked, sync, testCentre, testLink, testServer } from '../support/deployment.ts';
import { testClock, testNode } from '../support/nodes.ts';

describe('who gets nothing', () => {
  test("a stranger who knows the address and the server's certificates", async () => {
    const server = await testServer();
    const [id] = await addPersons(server.node, 1, 1);
    const { root, certificate } = await readMembership(server.node);
    const stranger = await testNode();
    await addAnchor(stranger.registry, root.pem);
    await publishCertificate(stranger.registry, certificate.pem);
    await stranger.store.write((tx) =>
      updatePeer(tx, certificate.fingerprint, () => ({ url: server.url, certificate: certificate.pem })),
    );
    const [planted] = await addPersons(stranger, 1, 2);

    await expect(sync(stranger)).rejects.toMatchObject({ code: 'unknown-centre' });
    const guessed = writeInvitation({ ...readInvitation(await server.invite()), secret: '0'.repeat(32) });
    await expect(joinServer(stranger, guessed)).rejects.toMatchObject({ code: 'invitation-unknown' });
    expect(await stranger.store.read.selectFrom('entries').select('id').where('id', '=', id).execute()).toEqual([]);
    expect(await server.node.store.read.selectFrom('entries').select('id').where('id', '=', planted).execute()).toEqual(
      [],
    );
  });

  test("someone who names a centre's key without holding it", async () => {
    const server = await testServer();
    const centre = await testCentre(server);
    centre.identity = { ...centre.identity, privateKey: (await testNode()).identity.privateKey };
    await expect(sync(centre)).rejects.toMatchObject({ code: 'unknown-centre' });
  });

  test('the second of two centres that race for one invitation; the first may ask again', async () => {
    const server = await testServer();
    const invitation = await server.invite();
    const rivals = [await testNode(), await testNode()];
    const outcomes = await Promise.allSettled(rivals.map((node) => joinServer(node, invitation)));
    const winner = outcomes.findIndex(({ status }) => status === 'fulfilled');
    expect(outcomes[1 - winner]).toMatchObject({ reason: { code: 'invitation-used' } });
    expect(await listServers(rivals[1 - winner].store.read)).toEqual([]);
    await joinServer(rivals[winner], invitation);
    expect(await listCentres(server.node)).toHaveLength(1);
  });

  test('an expired or a cancelled invitation', async () => {
    const clock = testClock();
    const server = await testServer({ node: await testNode({ clock }) });
    const late = await testNode();
    const expired = await server.invite();
    clock.advance(7 * DAY);
    const cancelled = await server.invite();
    await cancelInvitation(server.node, (await listInvitations(server.node))[0].id);
    await expect(joinServer(late, expired)).rejects.toMatchObject({ code: 'invitation-expired' });
    await expect(joinServer(late, cancelled)).rejects.toMatchObject({ code: 'invitation-unknown' });
  });

  test('a revoked centre, on a link that is up, on a new one, or with a new invitation', async () => {
    const server = await testServer();
    const centre = await testCentre(server, { name: 'Stolen laptop' });
    const [before] = await addPersons(centre, 1, 1);
    const { links } = stayLinked(centre);
    const activity = () => links.activityOf(server.node.registry.centre.fingerprint);
    await expect.poll(activity, { timeout: 30_000 }).toMatchObject({ state: 'connected' });

    await revokeCentre(server.node, 'Stolen laptop');
    const [secret] = await addPersons(server.node, 1, 2);
    const [after] = await addPersons(centre, 1, 3);
    await expect
      .poll(activity, { timeout: 30_000 })
      .toMatchObject({ state: 'refused', problem: { code: 'centre-revoked' } });
    await expect(sync(centre)).rejects.toMatchObject({ code: 'centre-revoked' });
    await expect(joinServer(centre, await server.invite())).rejects.toMatchObject({ code: 'centre-revoked' });

    expect(await loadCase(centre.registry, secret, 'staff')).toBeUndefined();
    expect(await loadCase(server.node.registry, after, 'staff')).toBeUndefined();
    expect(await loadCase(server.node.registry, before, 'staff')).toBeDefined();
    expect(await listCentres(server.node)).toMatchObject([{ name: 'Stolen laptop', revoked: true }]);
  });

  test('another server at the same address, even one under the same root', async () => {
    const server = await testServer();
    const link = await testLink(server.url);
    const centre = await testCentre(server, { url: link.url });
    const unused = await server.invite('Another', link.url);
    const impostor = await testServer({ node: await testCentre(server) });
    link.targetPort = Number(new URL(impostor.url).port);
    await expect(sync(centre)).rejects.toMatchObject({ code: 'wrong-server' });
    await expect(joinServer(await testNode(), unused)).rejects.toMatchObject({ code: 'wrong-server' });
  });
});

test('a server cannot join itself, nor leave a root that has centres', async () => {
  const [server, other] = [await testServer(), await testServer()];
  await expect(joinServer(server.node, await server.invite())).rejects.toMatchObject({ code: 'joins-itself' });
  await testCentre(server);
  await expect(joinServer(server.node, await other.invite())).rejects.toMatchObject({ code: 'already-a-root' });
});

test('centres carry their work over to a server that was set up afresh', async () => {
  const lost = await testServer();
  const link = await testLink(lost.url);
  const centre = await testCentre(lost, { url: link.url });
  const [id] = await addPersons(centre, 1, 1);
  await sync(centre);
  const fresh = await testServer();
  link.targetPort = Number(new URL(fresh.url).port);
  await joinServer(centre, await fresh.invite('Again', link.url));
  expect(await listServers(centre.store.read)).toHaveLength(1);
  await sync(centre);
  expect(await loadCase(fresh.node.registry, id, 'staff')).toBeDefined();
});

describe('an invitation as people pass it on', () => {
  const invitation = {
    root: 'a'.repeat(64),
    server: 'b'.repeat(64),
    secret: 'c'.repeat(32),
    url: 'https://finder.example.org/sur',
  };
  const text = writeInvitation(invitation);

  test.each([
    ['wrapped and quoted by a mail program', text.replace(/.{60}/g, '$&\r\n> ')],
    ['in quotation marks after a greeting', `Here it is: “${text}”.`],
    ['with direction marks and soft hyphens', `\ufeff\u200f${text.replace(/.{20}/g, '$&\u00ad')}\n`],
    ['capitalised by a phone', `P${text.slice(1)}`],
    ['padded up to the limit', text.padEnd(MAX_INVITATION_LENGTH)],
  ])('%s', (_how, pasted) => expect(readInvitation(pasted)).toEqual(invitation));

  test.each([text.slice(0, -3), text.replace('qqq', 'qrq'), 'pf1.', 'pf1.AA', '', text.padEnd(1e7)])(
    'a damaged one is refused (%#)',
    (pasted) => {
      expect(() => readInvitation(pasted)).toThrow(expect.objectContaining({ code: 'bad-invitation' }));
    },
  );

  test('only loopback may go without TLS', () => {
    expect(checkServerUrl('ws://localhost:8750/')).toBe('http://localhost:8750');
    expect(checkServerUrl('wss://finder.example.org')).toBe('https://finder.example.org');
    for (const url of [
      'http://finder.example.org',
      'http://127.0.0.1.example.org',
      'ftp://x',
      'https://a:b@x.example',
      'finder',
    ]) {
      expect(() => checkServerUrl(url)).toThrow(expect.objectContaining({ code: 'bad-address' }));
    }
  });
});
