import { createPublicKey, type KeyObject } from 'node:crypto';
import type { Account } from '../../shared/api/accounts.ts';
import { DEFAULT_VALIDITY_DAYS } from '../../shared/api/certificates.ts';
import { Failure } from '../../shared/failure.ts';
import { isStaffRole, type Role } from '../../shared/roles.ts';
import { type Node, renameCentre } from '../node/node.ts';
import { recordAudit } from '../registry/audit.ts';
import { publishCertificate } from '../registry/authority-actions.ts';
import { type Certificate, checkedName, isIssuedBy } from './certificates.ts';
import { endOf, stateOf } from './certified-keys.ts';
import { waitOf } from './guessing.ts';
import { certifyKey } from './issuing.ts';
import { generatePrivateKey, type Signer, type StaffSigner, signerOf } from './keys.ts';
import { checkNewPassphrase, newRecoveryCode, normaliseRecoveryCode } from './passphrase.ts';
import { readPkcs12 } from './pkcs12.ts';
import { sealKey } from './sealed-key.ts';

/** A recovery code has 100 random bits, so stretching it would add nothing. */
const RECOVERY_WORK = 10;

export interface OpenedAccount {
  signer: StaffSigner;
  recoveryCode: string;
}

export interface NewAccount {
  name: string;
  role: Role;
  passphrase: string;
  days?: number;
}

export async function needsSetup({ store }: Node): Promise<boolean> {
  return (await store.read.selectFrom('accounts').select('fingerprint').limit(1).executeTakeFirst()) === undefined;
}

export async function listAccounts(node: Node): Promise<Account[]> {
  const trust = await node.registry.trust();
  const now = node.clock.now();
  const rows = await node.store.read.selectFrom('accounts').select(['fingerprint', 'failures', 'failed_at']).execute();
  const accounts = rows.flatMap(({ fingerprint, ...guesses }): Account[] => {
    const key = trust.key(fingerprint);
    const signatory = trust.standingOf(fingerprint, now)?.signatory;
    if (!key || !signatory || !isStaffRole(signatory.role)) return [];
    const { name, role } = signatory;
    return [
      {
        fingerprint,
        name,
        role,
        state: stateOf(trust, fingerprint, now),
        expiresAt: endOf(key),
        waitMs: waitOf(guesses, now),
      },
    ];
  });
  return accounts.sort((a, b) => a.name.localeCompare(b.name));
}

/** Undefined unless the key may work right now. */
export async function staffSignerOf(node: Node, signer: Signer): Promise<StaffSigner | undefined> {
  const standing = (await node.registry.trust()).standingOf(signer.fingerprint, node.clock.now());
  if (!standing || standing.revoked) return undefined;
  const { name, role } = standing.signatory;
  return isStaffRole(role) ? { ...signer, name, role } : undefined;
}

export async function admitKey(node: Node, privateKey: KeyObject): Promise<StaffSigner> {
  const signer = signerOf(privateKey);
  const staff = await staffSignerOf(node, signer);
  if (staff) return staff;
  throw stateOf(await node.registry.trust(), signer.fingerprint, node.clock.now()) === 'expired'
    ? new Failure(
        'certificate-expired',
        "This certificate has expired. Ask a coordinator to renew it, and check this computer's date.",
      )
    : new Failure('certificate-revoked', 'This certificate has been revoked. Ask a coordinator for a new account.');
}

/** Stores the key under a passphrase and a new recovery code, in place of any earlier ones. Returns the code. */
export async function saveAccount(
  node: Node,
  { fingerprint, privateKey }: Signer,
  passphrase: string,
): Promise<string> {
  const recoveryCode = newRecoveryCode();
  const row = {
    fingerprint,
    sealed_key: await sealKey(privateKey, passphrase),
    recovery_key: await sealKey(privateKey, normaliseRecoveryCode(recoveryCode), RECOVERY_WORK),
    failures: 0,
    failed_at: 0,
  };
  await node.store.write((tx) => tx.insertRows('accounts', [row], { key: ['fingerprint'], action: 'update' }));
  return recoveryCode;
}

export async function createAccount(
  node: Node,
  account: NewAccount,
  by?: Signer,
): Promise<OpenedAccount & { certificate: Certificate }> {
  const { role, passphrase, days = DEFAULT_VALIDITY_DAYS } = account;
  const name = checkedName(account.name, role);
  checkNewPassphrase(passphrase);
  const namesakes = (await listAccounts(node)).filter((other) => other.name.toLowerCase() === name.toLowerCase());
  if (namesakes.some(({ state }) => state !== 'revoked')) {
    throw new Failure(
      'name-taken',
      `${name} already has an account here. Revoke that one first, or add something to the name that tells the two apart.`,
    );
  }
  const privateKey = await generatePrivateKey();
  const certificate = await certifyKey(node, { name, role, days }, createPublicKey(privateKey), by);
  const signer = { ...signerOf(privateKey), name, role };
  return { signer, certificate, recoveryCode: await saveAccount(node, signer, passphrase) };
}

export async function setUpCentre(
  node: Node,
  { centreName, ...first }: { centreName: string; name: string; passphrase: string },
): Promise<OpenedAccount> {
  if (!(await needsSetup(node))) throw new Failure('already-set-up', 'This centre is already set up. Sign in instead.');
  checkedName(first.name, 'coordinator');
  checkNewPassphrase(first.passphrase);
  await renameCentre(node, centreName);
  return createAccount(node, { ...first, role: 'coordinator' });
}

/** Gives the holder of a PKCS#12 file an account here, if its chain leads to an authority that this centre trusts. */
export async function loadKeyFile(node: Node, file: Buffer, passphrase: string): Promise<OpenedAccount> {
  const { privateKey, chain } = readPkcs12(file, passphrase);
  const [leaf] = chain;
  if (!isStaffRole(leaf.role))
    throw new Failure('bad-key-file', "This is an authority's key, not a member of staff's.");
  const issuer = chain.find(({ fingerprint }) => fingerprint === leaf.issuerFingerprint);
  if (issuer && !(await node.registry.trust()).key(issuer.fingerprint)) await publishIfTrusted(node, issuer);
  await publishIfTrusted(node, leaf);
  const signer = await admitKey(node, privateKey);
  const recoveryCode = await saveAccount(node, signer, passphrase);
  await recordAudit(node.registry, { actor: signer, action: 'key-file-loaded', subject: leaf.serial });
  return { signer, recoveryCode };
}

async function publishIfTrusted({ registry }: Node, certificate: Certificate): Promise<void> {
  const issuer = (await registry.trust()).key(certificate.issuerFingerprint)?.certificate;
  if (!issuer || isStaffRole(issuer.role) || !isIssuedBy(certificate, issuer.publicKey)) {
    throw new Failure(
      'unknown-issuer',
      'The centre that issued this key is not trusted here. Join the same server, or have a coordinator trust that centre, first.',
    );
  }
  await publishCertificate(registry, certificate.pem);
}
