import { hash, randomBytes } from 'node:crypto';
import { Failure } from '../../shared/failure.ts';
import { DAY } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import { recordAudit } from '../registry/audit.ts';
import type { Database } from '../store/store.ts';
import { checkServerUrl, SECRET_BYTES, writeInvitation } from '../sync/invitation.ts';
import { certificateUnder, homeRoot } from '../sync/membership.ts';
import { type Certificate, createAuthority } from '../trust/certificates.ts';
import { certifyCentre, ensureRoot, openRoot } from './root.ts';

const SHORT_ID_LENGTH = 12;

export interface InvitationTerms {
  /** What the centre will be called everywhere. */
  name: string;
  url: string;
  validForMs?: number;
}

export interface OpenInvitation {
  id: string;
  name: string;
  expires: string;
}

/** Only the hash of its secret is kept, so a copy of the database holds no usable invitation. */
export async function createInvitation(
  node: Node,
  terms: InvitationTerms,
): Promise<{ invitation: string; expires: string }> {
  const url = checkServerUrl(terms.url);
  const now = node.clock.now();
  // A name that no certificate can carry is refused now, and not when the centre comes to join.
  const { name } = createAuthority({ name: terms.name, role: 'centre', privateKey: node.identity.privateKey, now });
  await ensureRoot(node);
  const secret = randomBytes(SECRET_BYTES).toString('hex');
  const row = { id: hash('sha256', secret), name, expires_at: now + (terms.validForMs ?? 7 * DAY), used_by: null };
  await node.store.write((tx) => tx.insertRows('invitations', [row]));
  const root = await homeRoot.read(node.store.read);
  return {
    invitation: writeInvitation({ root, server: node.registry.centre.fingerprint, secret, url }),
    expires: new Date(row.expires_at).toISOString(),
  };
}

export async function listInvitations({ store, clock }: Node): Promise<OpenInvitation[]> {
  const rows = await store.read
    .selectFrom('invitations')
    .selectAll()
    .where('used_by', 'is', null)
    .where('expires_at', '>', clock.now())
    .orderBy('expires_at')
    .execute();
  return rows.map(({ id, name, expires_at }) => ({
    id: id.slice(0, SHORT_ID_LENGTH),
    name,
    expires: new Date(expires_at).toISOString(),
  }));
}

export async function cancelInvitation(node: Node, shortId: string): Promise<void> {
  if (!(await listInvitations(node)).some(({ id }) => id === shortId)) {
    throw new Failure('not-found', `No open invitation has the id ${shortId}.`);
  }
  await node.store.write(({ db }) =>
    db.deleteFrom('invitations').where('id', 'like', `${shortId}%`).where('used_by', 'is', null).execute(),
  );
}

/**
 * Spends an invitation on a centre that has proved its key, and gives the root's certificate for that key.
 * The same key may come again, since the link may have been cut before the answer reached it.
 */
export async function redeemInvitation(
  node: Node,
  secret: string,
  own: Certificate,
  root: Certificate,
): Promise<Certificate> {
  const id = hash('sha256', secret);
  const check = (db: Database): Promise<string> => checkInvitation(db, id, own.fingerprint, node.clock.now());
  const name = await check(node.store.read);
  const existing = await certificateUnder(node.store.read, own.fingerprint, root);
  // Opened before the invitation is spent, so that it stays good if the root is locked or elsewhere.
  const issuer = existing ?? (await openRoot(node));
  await node.store.write(async ({ db }) => {
    await check(db);
    await db.updateTable('invitations').set({ used_by: own.fingerprint }).where('id', '=', id).execute();
  });
  if ('pem' in issuer) return issuer;
  const certificate = await certifyCentre(node, issuer, own, name);
  await recordAudit(node.registry, { action: 'joined', actor: own, subject: certificate.serial });
  return certificate;
}

async function checkInvitation(db: Database, id: string, fingerprint: string, now: number): Promise<string> {
  const invitation = await db.selectFrom('invitations').selectAll().where('id', '=', id).executeTakeFirst();
  const refuse = (code: string, cause: string): Failure =>
    new Failure(code, `${cause} Ask the server's operator for a new one.`);
  if (!invitation) throw refuse('invitation-unknown', 'The server does not know this invitation.');
  if (invitation.used_by !== null && invitation.used_by !== fingerprint) {
    throw refuse('invitation-used', 'This invitation has already been used.');
  }
  if (invitation.expires_at <= now) throw refuse('invitation-expired', 'This invitation has expired.');
  return invitation.name;
}
