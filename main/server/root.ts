import { createPrivateKey, type KeyObject } from 'node:crypto';
import { Failure } from '../../shared/failure.ts';
import { NEVER } from '../../shared/time.ts';
import { DEFAULT_CENTRE_NAME } from '../node/identity.ts';
import { type Node, renameCentre } from '../node/node.ts';
import { addAnchor, publishCertificate, removeAnchor } from '../registry/authority-actions.ts';
import { requestScrub, scrubIfRequested } from '../store/scrubbing.ts';
import { certificateUnder, homeRoot, type Membership, readMembership } from '../sync/membership.ts';
import {
  type Authority,
  type Certificate,
  createAuthority,
  issueCertificate,
  readCertificate,
} from '../trust/certificates.ts';
import { generatePrivateKey } from '../trust/keys.ts';
import { checkNewPassphrase } from '../trust/passphrase.ts';
import { sealKey, unsealKey } from '../trust/sealed-key.ts';
import { readServerKey, writeServerKey } from './server-keys.ts';

const ROOT_NAME = 'People Finder root';
const SERVER_NAME = 'Central server';
const PASSPHRASE_VARIABLE = 'PEOPLE_FINDER_ROOT_PASSPHRASE';

/** Makes the node a server: the first of a deployment gets the root authority, and one that has joined another does not. */
export async function ensureRoot(node: Node): Promise<Membership> {
  const membership = (await readMembership(node)) ?? (await foundDeployment(node));
  await sealRootIfAsked(node);
  return membership;
}

/** Each step can be repeated, so a crash or a second process halfway does no harm. */
async function foundDeployment(node: Node): Promise<Membership> {
  if (!(await readServerKey(node.store.read, 'root'))) {
    const privateKey = await generatePrivateKey(3072);
    const certificate = createAuthority({ name: ROOT_NAME, role: 'root', privateKey, now: node.clock.now() }).pem;
    const private_key = await storedForm(privateKey);
    await node.store.write(async (tx) => {
      if (!(await readServerKey(tx.db, 'root'))) await writeServerKey(tx, 'root', { private_key, certificate });
    });
  }
  const root = await openRoot(node);
  if (node.identity.certificate.name === DEFAULT_CENTRE_NAME) await renameCentre(node, SERVER_NAME);
  await addAnchor(node.registry, root.certificate.pem);
  const certificate = await certifyCentre(node, root, node.identity.certificate, node.identity.certificate.name);
  await node.store.write((tx) => homeRoot.write(tx, root.certificate.fingerprint));
  return { root: root.certificate, certificate };
}

/** Certifies the key that a centre already signs with, so that its earlier work counts. Once is enough. */
export async function certifyCentre(node: Node, root: Authority, own: Certificate, name: string): Promise<Certificate> {
  const existing = await certificateUnder(node.store.read, own.fingerprint, root.certificate);
  if (existing) return existing;
  const terms = { name, publicKey: own.publicKey, notBefore: root.certificate.notBefore, notAfter: NEVER };
  const certificate = issueCertificate(root, { ...terms, role: 'centre' });
  await publishCertificate(node.registry, certificate.pem);
  return certificate;
}

export async function openRoot(node: Node): Promise<Authority> {
  const stored = await readServerKey(node.store.read, 'root');
  if (!stored) {
    throw new Failure(
      'no-root',
      'This server does not hold the root authority. Only the first server enrols and revokes centres.',
    );
  }
  const passphrase = process.env[PASSPHRASE_VARIABLE];
  const privateKey = isSealed(stored.private_key)
    ? passphrase && (await unsealKey(stored.private_key, passphrase))
    : createPrivateKey(stored.private_key);
  if (!privateKey) {
    throw new Failure(
      'root-locked',
      `The server's root key is locked: ${PASSPHRASE_VARIABLE} is ${passphrase ? 'wrong' : 'not set'} there.`,
    );
  }
  return { privateKey, certificate: readCertificate(stored.certificate) };
}

/** A root that has enrolled nobody gives way when its server joins another. One that has would strand its centres. */
export async function checkRootUnused(node: Node): Promise<void> {
  const used = await node.store.read
    .selectFrom('invitations')
    .select('id')
    .where('used_by', 'is not', null)
    .executeTakeFirst();
  if (used && (await readServerKey(node.store.read, 'root'))) {
    throw new Failure(
      'already-a-root',
      'This server has enrolled centres under a root of its own, so it cannot join another. Exchange records with "server partner" instead.',
    );
  }
}

export async function retireRoot(node: Node): Promise<void> {
  const stored = await readServerKey(node.store.read, 'root');
  if (!stored) return;
  await removeAnchor(node.registry, readCertificate(stored.certificate).fingerprint);
  await node.store.write(async ({ db }) => {
    await db.deleteFrom('server_keys').where('name', 'in', ['root', 'tls']).execute();
    await db.deleteFrom('invitations').execute();
  });
}

async function sealRootIfAsked({ store }: Node): Promise<void> {
  const stored = await readServerKey(store.read, 'root');
  if (!stored || isSealed(stored.private_key) || !process.env[PASSPHRASE_VARIABLE]) return;
  const private_key = await storedForm(createPrivateKey(stored.private_key));
  await store.write(async (tx) => {
    await writeServerKey(tx, 'root', { ...stored, private_key });
    await requestScrub(tx);
  });
  await scrubIfRequested(store);
}

async function storedForm(privateKey: KeyObject): Promise<string> {
  const passphrase = process.env[PASSPHRASE_VARIABLE];
  if (!passphrase) return privateKey.export({ type: 'pkcs8', format: 'pem' }).toString();
  checkNewPassphrase(passphrase);
  return sealKey(privateKey, passphrase);
}

function isSealed(stored: string): boolean {
  return !stored.startsWith('-----');
}
