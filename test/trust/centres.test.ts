import { X509Certificate } from 'node:crypto';
import { expect, test } from 'vitest';
import type { Node } from '../../main/node/node.ts';
import { registerPerson } from '../../main/registry/author-actions.ts';
import { keepHouse } from '../../main/registry/housekeeping.ts';
import { ensureRoot } from '../../main/server/root.ts';
import { distrustCentre, listCentres, readCentreFile, trustCentre } from '../../main/trust/centres.ts';
import { chainPemOf, listCertifiedKeys } from '../../main/trust/certified-keys.ts';
import { adoptWorkOf, revokeCertificate } from '../../main/trust/revoking.ts';
import { groupedFingerprint } from '../../shared/api/certificates.ts';
import { DAY, HOUR } from '../../shared/time.ts';
import { deliver, testClock, testNode, testStaff } from '../support/nodes.ts';
import { seen } from '../support/records.ts';

const fileOf = (node: Node) => Buffer.from(node.identity.certificate.pem);
const fingerprintOf = (node: Node) => node.registry.centre.fingerprint;
const register = async (node: Node, full_name: string, signer = node.registry.centre) =>
  (await registerPerson(node.registry, signer, { person: { full_name } })).id;

async function twoCentres() {
  const clock = testClock();
  const [north, south] = [await testNode({ clock }), await testNode({ clock })];
  const id = await register(north, 'Ilka Varga', await testStaff(north, 'volunteer'));
  await deliver(north, south);
  return { north, south, id, clock, trust: (typed = fingerprintOf(north)) => trustCentre(south, fileOf(north), typed) };
}

test("a centre's records count once its fingerprint has been compared, and not before", async () => {
  const { north, south, id, trust } = await twoCentres();
  await expect(trust(fingerprintOf(south))).rejects.toMatchObject({ code: 'fingerprint-differs' });
  await expect(trust(fingerprintOf(north).slice(0, 19))).rejects.toMatchObject({ code: 'fingerprint-too-short' });
  await expect(trustCentre(south, fileOf(south), fingerprintOf(south))).rejects.toMatchObject({
    code: 'not-a-centre-file',
  });
  expect(await seen(south, id)).toBeUndefined();
  await trust(groupedFingerprint(fingerprintOf(north).slice(0, 20)).replaceAll('0', 'O'));
  expect((await seen(south, id))?.authenticated).toBe(true);
});

test("a centre's file is read however it was saved, and a staff certificate is not taken for one", async () => {
  const node = await testNode();
  const { pem, fingerprint } = node.identity.certificate;
  const saved = [
    Buffer.from(`\uFEFFHello,\r\n${pem.replaceAll('\n', '\r\n')}`),
    Buffer.from(`\uFEFF${pem}`, 'utf16le'),
    new X509Certificate(pem).raw,
  ];
  for (const file of saved) expect(readCentreFile(file).fingerprint).toBe(fingerprint);
  await testStaff(node, 'coordinator');
  const chain = await chainPemOf(node, (await listCertifiedKeys(node))[0]?.serial ?? '');
  expect(() => readCentreFile(Buffer.from(chain))).toThrow(/not a centre's file/);
});

test('setting a centre aside erases nothing, and can be undone', async () => {
  const { north, south, id, clock, trust } = await twoCentres();
  await trust();
  await distrustCentre(south, fingerprintOf(north), { keepRecords: false });
  expect(await seen(south, id)).toBeUndefined();
  clock.advance(20 * DAY);
  await keepHouse(south.registry);
  await trust();
  expect((await seen(south, id))?.person.full_name).toBe('Ilka Varga');
});

test("ending trust can keep a centre's records so far, and is then for good", async () => {
  const { north, south, id, trust } = await twoCentres();
  await trust();
  await distrustCentre(south, fingerprintOf(north), { keepRecords: true });
  const later = await register(north, 'Tomas Brandt');
  await deliver(north, south);
  expect((await seen(south, id))?.authenticated).toBe(true);
  expect((await seen(south, later))?.authenticated).toBe(false);
  expect((await listCentres(south)).trusted).toEqual([]);
  await expect(trust()).rejects.toMatchObject({ code: 'certificate-revoked' });
});

test("a stolen key's work loses its standing from the given time, until it is adopted", async () => {
  const clock = testClock();
  const node = await testNode({ clock });
  const staff = await testStaff(node, 'volunteer');
  const before = await register(node, 'Ilka Varga', staff);
  clock.advance(HOUR);
  const after = await register(node, 'Tomas Brandt', staff);
  const serial = (await listCertifiedKeys(node))[0]?.serial ?? '';
  await revokeCertificate(node, serial, { distrustSince: clock.now() });
  expect([(await seen(node, before))?.authenticated, (await seen(node, after))?.authenticated]).toEqual([true, false]);
  expect(await listCertifiedKeys(node)).toMatchObject([{ state: 'revoked', distrusted: 1 }]);
  expect(await adoptWorkOf(node, serial, node.registry.centre)).toBe(1);
  expect((await seen(node, after))?.authenticated).toBe(true);
});

test("only the server that holds the root revokes another centre's staff", async () => {
  const { south, trust } = await twoCentres();
  await trust();
  const serial = (await listCertifiedKeys(south))[0]?.serial ?? '';
  await expect(revokeCertificate(south, serial, {})).rejects.toMatchObject({ code: 'not-allowed' });
  await ensureRoot(south);
  await revokeCertificate(south, serial, {});
  expect(await listCertifiedKeys(south)).toMatchObject([{ serial, state: 'revoked' }]);
});
