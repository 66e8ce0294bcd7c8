import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import * as accounts from '../../main/console/features/accounts.ts';
import * as audit from '../../main/console/features/audit.ts';
import * as certificates from '../../main/console/features/certificates.ts';
import { FREE_GUESSES, LONGEST_WAIT, waitOf } from '../../main/trust/guessing.ts';
import { generatePrivateKey } from '../../main/trust/keys.ts';
import { IDLE_GRACE, StaffSessions } from '../../main/trust/sessions.ts';
import { MAX_SMALL_FILE_BYTES } from '../../main/trust/small-file.ts';
import { accountsApi } from '../../shared/api/accounts.ts';
import { appApi } from '../../shared/api/app.ts';
import { auditApi } from '../../shared/api/audit.ts';
import { centresApi, certificatesApi } from '../../shared/api/certificates.ts';
import { DAY, MINUTE, SECOND } from '../../shared/time.ts';
import { apiClient, testConsole } from '../support/console.ts';
import { testClock, testNode, testStaff } from '../support/nodes.ts';
import { filesHolding } from '../support/records.ts';
import { signingRequestFor } from '../support/signing-request.ts';

// The real scrypt, made cheap. The commands' tests run it at full cost.
vi.mock('../../main/trust/passphrase.ts', async (original) => ({ ...(await original()), WORK_FACTOR: 6 }));

const passphrase = 'lantern olive quarry';

async function emptyConsole() {
  const clock = testClock();
  const centre = await testConsole({ node: await testNode({ clock }), features: [accounts, certificates, audit] });
  return { ...centre, clock, as: (token: string) => apiClient(centre.engine, token) };
}

async function setUp() {
  const centre = await emptyConsole();
  const { token, recoveryCode } = await centre.anyone.call(accountsApi.setUp, {
    centreName: 'مركز الشمال',
    name: 'Inés Roca',
    passphrase,
  });
  const coordinator = centre.as(token);
  const { fingerprint } = await coordinator.call(appApi.whoAmI);
  const keyOf = async (name: string) =>
    (await coordinator.call(certificatesApi.list)).find((key) => key.name === name) ?? expect.unreachable();
  const signInAs = async (who: string, typed = passphrase) =>
    centre.as((await centre.anyone.call(accountsApi.signIn, { fingerprint: who, passphrase: typed })).token);
  return { ...centre, coordinator, fingerprint, recoveryCode, keyOf, signInAs };
}

const refusal = (code: string) => expect.objectContaining({ code });

test('first run names the centre and makes a coordinator, once, and stores no secret in clear', async () => {
  const { anyone, coordinator, node, recoveryCode } = await setUp();
  expect(await coordinator.call(appApi.whoAmI)).toMatchObject({ name: 'Inés Roca', role: 'coordinator' });
  expect((await anyone.call(appApi.info)).centreName).toBe('مركز الشمال');
  await expect(anyone.call(accountsApi.setUp, { centreName: 'Mine', name: 'Other', passphrase })).rejects.toEqual(
    refusal('already-set-up'),
  );
  for (const secret of [passphrase, recoveryCode, recoveryCode.replaceAll('-', '')])
    expect(filesHolding(node.dataDir, secret)).toEqual([]);
  expect(statSync(join(node.dataDir, 'keys/centre.key')).mode & 0o077).toBe(0);
});

test('a refused first run changes nothing, and of two at once only one succeeds', async () => {
  const { anyone } = await emptyConsole();
  const attempt = (name: string, typed: string) =>
    anyone.call(accountsApi.setUp, { centreName: 'North', name, passphrase: typed });
  await expect(attempt('Ana', 'password1')).rejects.toEqual(refusal('weak-passphrase'));
  await expect(attempt(' ', passphrase)).rejects.toEqual(refusal('bad-name'));
  expect((await anyone.call(appApi.info)).centreName).not.toBe('North');
  await Promise.allSettled([attempt('Ana', passphrase), attempt('Bea', passphrase)]);
  expect((await anyone.call(accountsApi.gate)).accounts).toHaveLength(1);
});

test('locking ends the session, and the passphrase opens another however its accents are composed', async () => {
  const { coordinator, fingerprint, signInAs } = await setUp();
  await coordinator.call(accountsApi.changePassphrase, {
    current: passphrase,
    passphrase: 'cigüeña del río'.normalize('NFC'),
  });
  await coordinator.call(accountsApi.lock);
  await expect(coordinator.call(appApi.whoAmI)).rejects.toEqual(refusal('not-signed-in'));
  await expect(signInAs(fingerprint)).rejects.toEqual(refusal('wrong-passphrase'));
  expect((await (await signInAs(fingerprint, 'cigüeña del río '.normalize('NFD'))).call(appApi.whoAmI)).name).toBe(
    'Inés Roca',
  );
});

test('guesses are slowed, even when made at once, and each is in the audit', async () => {
  const { anyone, clock, coordinator, fingerprint, signInAs } = await setUp();
  const codes = await Promise.all(
    Array.from({ length: 20 }, (_, n) => signInAs(fingerprint, `guess ${n}`).catch(({ code }) => code)),
  );
  expect(codes.filter((code) => code === 'wrong-passphrase')).toHaveLength(FREE_GUESSES + 1);
  await expect(signInAs(fingerprint)).rejects.toEqual(refusal('too-many-guesses'));
  expect((await anyone.call(accountsApi.gate)).accounts[0]?.waitMs).toBe(5 * SECOND);
  clock.advance(5 * SECOND);
  await signInAs(fingerprint);
  expect((await anyone.call(accountsApi.gate)).accounts[0]?.waitMs).toBe(0);
  const { events } = await coordinator.call(auditApi.page, { topic: 'failed-sign-ins' });
  expect(events.map(({ actor }) => actor)).toEqual(Array(FREE_GUESSES + 1).fill('Inés Roca'));
  expect(waitOf({ failures: 5000, failed_at: 0 }, 0)).toBe(LONGEST_WAIT);
});

test('the recovery code works once, as handwritten, even during a wait, and signs other windows out', async () => {
  const { anyone, coordinator, fingerprint, recoveryCode, signInAs } = await setUp();
  for (let n = 0; n <= FREE_GUESSES; n++) await signInAs(fingerprint, 'wrong').catch(() => undefined);
  const code = recoveryCode.toLowerCase().replaceAll('-', ' ').replaceAll('0', 'o').replaceAll('1', 'l');
  const recover = () => anyone.call(accountsApi.recover, { fingerprint, code, passphrase: 'a quite new phrase' });
  expect((await recover()).recoveryCode).not.toBe(recoveryCode);
  await expect(recover()).rejects.toEqual(refusal('wrong-recovery-code'));
  await expect(coordinator.call(appApi.whoAmI)).rejects.toEqual(refusal('not-signed-in'));
  expect((await (await signInAs(fingerprint, 'a quite new phrase')).call(appApi.whoAmI)).fingerprint).toBe(fingerprint);
});

test('an idle session ends, and only a touch keeps it open', async () => {
  const clock = testClock();
  const node = await testNode({ clock });
  const sessions = new StaffSessions(node, clock);
  const signer = await testStaff(node, 'volunteer');
  const [busy, idle] = [sessions.open(signer), sessions.open(signer)];
  clock.advance(10 * MINUTE);
  sessions.touch(busy);
  expect(await sessions.resolve(idle)).toBeDefined();
  clock.advance(IDLE_GRACE + 1);
  expect(await sessions.resolve(idle)).toBeUndefined();
  expect(await sessions.resolve(busy)).toMatchObject({ role: 'volunteer' });
});

test('expiry is warned of and shuts the account until it is renewed; revocation shuts it at once and for good', async () => {
  const { clock, coordinator, keyOf, signInAs } = await setUp();
  const account = { name: 'Omar', role: 'volunteer', days: 30, passphrase } as const;
  await coordinator.call(certificatesApi.addAccount, account);
  await expect(coordinator.call(certificatesApi.addAccount, account)).rejects.toEqual(refusal('name-taken'));
  const { fingerprint, serial } = await keyOf('Omar');
  clock.advance(20 * DAY);
  expect((await keyOf('Omar')).state).toBe('expiring');
  clock.advance(11 * DAY);
  await expect(signInAs(fingerprint)).rejects.toEqual(refusal('certificate-expired'));

  await coordinator.call(certificatesApi.renew, { serial, days: 90, role: 'caseworker' });
  const omar = await signInAs(fingerprint);
  expect((await omar.call(appApi.whoAmI)).role).toBe('caseworker');
  await coordinator.call(certificatesApi.revoke, { serial, reason: 'Left' });
  await expect(omar.call(appApi.whoAmI)).rejects.toEqual(refusal('not-signed-in'));
  await expect(signInAs(fingerprint)).rejects.toEqual(refusal('certificate-revoked'));
  await expect(coordinator.call(certificatesApi.renew, { serial, days: 90 })).rejects.toEqual(
    refusal('certificate-revoked'),
  );
  await coordinator.call(certificatesApi.addAccount, account);
});

test('a lower role does not lapse back into the higher one, and no coordinator shuts themselves out', async () => {
  const { clock, coordinator, keyOf } = await setUp();
  await coordinator.call(certificatesApi.addAccount, { name: 'Bea', role: 'coordinator', days: 200, passphrase });
  await coordinator.call(certificatesApi.renew, { serial: (await keyOf('Bea')).serial, days: 7, role: 'volunteer' });
  clock.advance(30 * DAY);
  expect(await keyOf('Bea')).toMatchObject({ role: 'volunteer', state: 'valid' });
  const { serial } = await keyOf('Inés Roca');
  await expect(coordinator.call(certificatesApi.revoke, { serial, reason: 'x' })).rejects.toEqual(
    refusal('own-certificate'),
  );
  await expect(coordinator.call(certificatesApi.renew, { serial, days: 7, role: 'volunteer' })).rejects.toEqual(
    refusal('own-certificate'),
  );
});

test('a request is certified, renews its own key, and cannot take over that key under another name', async () => {
  const { coordinator, keyOf } = await setUp();
  const request = Buffer.from(signingRequestFor(await generatePrivateKey()));
  const handIn = (name: string, days: number) =>
    coordinator.upload(certificatesApi.issueFromRequest, { name, role: 'volunteer', days }, request);
  const [first, second] = [await handIn('Ana', 7), await handIn('Ana', 90)];
  expect(await keyOf('Ana')).toMatchObject({ serial: second.serial, earlierSerials: [first.serial], state: 'valid' });
  await expect(handIn('Someone else', 90)).rejects.toEqual(refusal('key-in-use'));
});

test('a key file signs in on another console only once that console trusts its centre', async () => {
  const [north, south] = [await setUp(), await setUp()];
  const bytesOf = async (response: Promise<Response>) => (await response).bytes();
  const file = await bytesOf(
    north.coordinator.download(certificatesApi.issueKeyFile, {
      name: '李娜',
      role: 'caseworker',
      days: 30,
      passphrase,
    }),
  );
  const load = (typed: string, content = file) =>
    south.anyone.upload(accountsApi.loadKeyFile, { passphrase: typed }, content);
  await expect(load(passphrase)).rejects.toEqual(refusal('unknown-issuer'));

  const { fingerprint } = (await north.coordinator.call(centresApi.list)).own;
  await south.coordinator.upload(
    centresApi.trust,
    { fingerprint },
    await bytesOf(north.coordinator.download(centresApi.ownFile)),
  );
  await expect(load('not the one')).rejects.toEqual(refusal('wrong-passphrase'));
  await expect(load(passphrase, Buffer.alloc(MAX_SMALL_FILE_BYTES))).rejects.toEqual(refusal('bad-key-file'));
  await expect(load(passphrase, Buffer.alloc(MAX_SMALL_FILE_BYTES * 100))).rejects.toEqual(refusal('file-too-large'));
  const who = await south.as((await load(passphrase)).token).call(appApi.whoAmI);
  expect(who).toMatchObject({ name: '李娜', role: 'caseworker' });
  expect(await south.keyOf('李娜')).toMatchObject({ hasAccount: true, issuedHere: false, canRevoke: false });
  await south.signInAs(who.fingerprint);
});
