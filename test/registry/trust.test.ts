import { createPublicKey } from 'node:crypto';
import { expect, test } from 'vitest';
import type { Node } from '../../main/node/node.ts';
import { addNote, deletePerson, editPerson, registerPerson } from '../../main/registry/author-actions.ts';
import { addAnchor, adoptWork, publishCertificate, revokeKey } from '../../main/registry/authority-actions.ts';
import { linkIdOf, newOwnedId } from '../../main/registry/ids.ts';
import { logDigest } from '../../main/registry/log-reader.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { countWaiting } from '../../main/registry/people-query.ts';
import { restrict, takeDown } from '../../main/registry/staff-actions.ts';
import { type Authority, createAuthority, issueCertificate } from '../../main/trust/certificates.ts';
import { generatePrivateKey, signerOf } from '../../main/trust/keys.ts';
import { DAY, NEVER, YEAR } from '../../shared/time.ts';
import { allBatches, deliver, testClock, testNode, testStaff, trustEachOther } from '../support/nodes.ts';
import { aPerson, fromPhone, imported, seen, sendSigned } from '../support/records.ts';

async function centreWithRecord() {
  const clock = testClock();
  const node = await testNode({ clock });
  const author = await testStaff(node, 'caseworker', 'Amal');
  const { id } = await registerPerson(node.registry, author, { person: { full_name: 'Omar Haddad', age: '50' } });
  return { clock, node, author, id };
}

const edit = (id: string, full_name = 'Forged') => ({
  kind: 'person',
  id,
  body: { origin: 'staff', ...aPerson(id, { full_name, source_date: '2030-06-01T00:00:00Z' }) },
});

async function rootOver(...nodes: Node[]) {
  const privateKey = await generatePrivateKey();
  const root: Authority = {
    privateKey,
    certificate: createAuthority({ name: 'Root', role: 'root', privateKey, now: 0 }),
  };
  for (const [index, node] of nodes.entries()) {
    const { publicKey } = node.identity.certificate;
    await addAnchor(node.registry, root.certificate.pem);
    await publishCertificate(
      node.registry,
      issueCertificate(root, { name: `Centre ${index}`, role: 'centre', publicKey, notBefore: 0, notAfter: NEVER }).pem,
    );
  }
  return signerOf(privateKey);
}

test('an altered entry, header or id is refused, and so is a stripped revocation', async () => {
  const { node, author } = await centreWithRecord();
  await revokeKey(node.registry, node.registry.centre, author.fingerprint);
  const [, record, revocation] = await allBatches(node);
  const altered = (from: string, to: string) => JSON.parse(JSON.stringify(record).replaceAll(from, to));
  const { hash } = await node.store.read
    .selectFrom('entries')
    .select('hash')
    .where('kind', '=', 'revocation')
    .executeTakeFirstOrThrow();
  const stripped = { ...revocation, entries: [{ kind: 'revocation', id: author.fingerprint, hash }] };
  const receipts = await (await testNode()).registry.receive(
    [altered('Omar', 'Umar'), altered('\\"at\\":1', '\\"at\\":'), altered('scampi', 'other'), stripped, 7, record],
    'test',
  );
  expect(receipts.map(({ outcome }) => outcome)).toEqual([
    'refused',
    'refused',
    'refused',
    'refused',
    'refused',
    'stored',
  ]);
});

test('an unknown signer is powerless, and what a centre did before joining counts once the root certifies it', async () => {
  const { node, id } = await centreWithRecord();
  const other = await testNode({ clock: testClock() });
  await deliver(node, other);
  expect(await seen(other, id)).toBeUndefined();
  expect((await countWaiting(other.store.read)).forCertificate).toBe(2);

  await rootOver(node, other);
  await deliver(node, other);
  expect((await seen(other, id))?.records[0]?.provenance).toMatchObject({
    trust: 'signed',
    signature: { by: { name: 'Amal', centre: 'Centre 0' } },
  });
  expect((await countWaiting(other.store.read)).forCertificate).toBe(0);
});

test("only its author edits or deletes a record, and no key can claim another's id", async () => {
  const { node, author, id } = await centreWithRecord();
  const other = await testStaff(node, 'coordinator');
  await expect(editPerson(node.registry, other, id, { person: { full_name: 'X' } })).rejects.toMatchObject({
    code: 'not-owner',
  });
  await expect(deletePerson(node.registry, other, id)).rejects.toMatchObject({ code: 'not-owner' });
  const claimed = newOwnedId('scampi-people-finder', author.fingerprint);
  await sendSigned(node, other, [edit(id), { kind: 'delete', id, body: {} }, edit(claimed)]);
  await fromPhone(node, [aPerson(id, { full_name: 'From a phone', source_date: '2031-01-01T00:00:00Z' })]);
  await sendSigned(node, node.registry.centre, [{ ...edit(id), body: { ...edit(id).body, origin: 'phone' } }]);
  expect((await seen(node, id))?.person.full_name).toBe('Omar Haddad');
  expect(await seen(node, claimed)).toBeUndefined();

  await editPerson(node.registry, author, id, { person: { full_name: 'Omar Al Haddad' } });
  expect((await seen(node, id))?.person.full_name).toBe('Omar Al Haddad');
  await deletePerson(node.registry, author, id);
  expect(await seen(node, id)).toBeUndefined();
});

test("a volunteer's merge, takedown and import are refused here and powerless from a peer", async () => {
  const { node, id } = await centreWithRecord();
  const volunteer = await testStaff(node, 'volunteer');
  await imported(node, [aPerson('x.org/1')]);
  await expect(merge(node.registry, volunteer, [id, 'x.org/1'])).rejects.toMatchObject({ code: 'not-allowed' });
  await expect(takeDown(node.registry, volunteer, id, 'why')).rejects.toMatchObject({ code: 'not-allowed' });
  await sendSigned(node, volunteer, [
    { kind: 'same', id: linkIdOf(id, 'x.org/1'), body: {} },
    { kind: 'takedown', id, body: {} },
    { kind: 'person', id: 'x.org/2', body: { origin: 'import', ...aPerson('x.org/2') } },
  ]);
  expect((await seen(node, id))?.ids).toEqual([id]);
  expect(await seen(node, 'x.org/2')).toBeUndefined();

  await restrict(node.registry, volunteer, id, 'no consent');
  await expect(addNote(node.registry, volunteer, id, { text: 'x' })).rejects.toMatchObject({ code: 'not-found' });
});

test('a revoked key gains nothing by backdating; its new records show as unauthenticated until adopted', async () => {
  const { node, author, id, clock } = await centreWithRecord();
  await imported(node, [aPerson('x.org/1')]);
  await revokeKey(node.registry, node.registry.centre, author.fingerprint);
  await expect(addNote(node.registry, author, id, { text: 'x' })).rejects.toThrow('was revoked');
  const fresh = newOwnedId('scampi-people-finder', author.fingerprint);
  const powerless = [
    edit(id),
    { kind: 'delete', id, body: {} },
    { kind: 'same', id: linkIdOf(id, 'x.org/1'), body: {} },
  ];
  await sendSigned(node, author, powerless, clock.now() - DAY);
  const honest = await sendSigned(
    node,
    author,
    [edit(fresh, 'New Arrival'), { kind: 'restrict', id: fresh, body: {} }],
    clock.now() - DAY,
  );
  expect(await seen(node, id)).toMatchObject({ ids: [id], authenticated: true, person: { full_name: 'Omar Haddad' } });
  expect(await seen(node, fresh)).toMatchObject({ authenticated: false, restricted: true });

  expect(await adoptWork(node.registry, await testStaff(node, 'coordinator'), author.fingerprint, [honest.hash])).toBe(
    1,
  );
  expect((await seen(node, fresh))?.authenticated).toBe(true);
  expect(await seen(node, id)).toBeDefined();
});

test("a certificate's expiry voids no past work, and a renewal covers the gap", async () => {
  const { node, author, id, clock } = await centreWithRecord();
  await editPerson(node.registry, author, id, {
    person: { full_name: 'Omar Haddad', expiry_date: '2040-01-01T00:00:00Z' },
  });
  clock.advance(2 * YEAR);
  expect((await seen(node, id))?.authenticated).toBe(true);
  await expect(addNote(node.registry, author, id, { text: 'x' })).rejects.toThrow('has expired');
  const terms = {
    name: 'Amal',
    role: 'caseworker',
    publicKey: createPublicKey(author.privateKey),
    notBefore: clock.now(),
    notAfter: NEVER,
  } as const;
  await publishCertificate(node.registry, issueCertificate(node.identity, terms).pem);
  await addNote(node.registry, author, id, { text: 'x' });
  expect((await seen(node, id))?.notes).toHaveLength(1);
});

test("a centre cannot revoke or demote another's staff, and the root's revocation of a centre covers its staff", async () => {
  const { node, author, id, clock } = await centreWithRecord();
  const other = await testNode({ clock });
  const root = await rootOver(node, other);
  await deliver(node, other);
  const terms = {
    name: 'Hijacked',
    role: 'volunteer',
    publicKey: createPublicKey(author.privateKey),
    notBefore: clock.now(),
    notAfter: NEVER,
  } as const;
  await publishCertificate(other.registry, issueCertificate(other.identity, terms).pem);
  await sendSigned(other, other.registry.centre, [{ kind: 'revocation', id: author.fingerprint, body: { keeps: [] } }]);
  expect((await seen(other, id))?.records[0]?.provenance).toMatchObject({
    trust: 'signed',
    signature: { by: { name: 'Amal' } },
  });

  await revokeKey(other.registry, root, node.registry.centre.fingerprint);
  await takeDown(node.registry, await testStaff(node, 'coordinator'), id, 'by a thief');
  await revokeKey(node.registry, node.registry.centre, author.fingerprint, { distrustSince: 0 });
  await deliver(node, other);
  expect((await seen(other, id))?.authenticated).toBe(true);
});

test('kinds and fields that this release does not know are kept and passed on', async () => {
  const { node, author, id, clock } = await centreWithRecord();
  const other = await testNode({ clock });
  await trustEachOther(node, other);
  const richer = { kind: 'person', id, body: { ...edit(id, 'Omar H.').body, dialect: 'Levantine' } };
  await sendSigned(node, author, [{ kind: 'iris-scan', id, body: { code: 5 } }, richer]);
  await deliver(node, other);
  expect((await deliver(node, other)).every(({ outcome }) => outcome === 'known')).toBe(true);
  expect(await logDigest(other.store.read)).toBe(await logDigest(node.store.read));
  expect(JSON.stringify(await allBatches(other))).toMatch(/iris-scan.*Levantine/);
  expect((await seen(other, id))?.person.full_name).toBe('Omar H.');
});
