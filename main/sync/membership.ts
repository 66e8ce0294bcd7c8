import { z } from 'zod';
import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { type Body, readBody } from '../registry/entry-kinds.ts';
import { defineSetting } from '../store/settings.ts';
import type { Database } from '../store/store.ts';
import { type Certificate, isIssuedBy, readCertificate } from '../trust/certificates.ts';

/** The fingerprint of the root that this node founded, or last joined. */
export const homeRoot = defineSetting('home-root', z.string(), '');

export interface Membership {
  root: Certificate;
  /** The root's certificate for this node's key. */
  certificate: Certificate;
}

/** Under the given root, or else the home root. */
export async function readMembership(
  { store, registry }: Node,
  rootFingerprint?: string,
): Promise<Membership | undefined> {
  const root = await readRoot(store.read, rootFingerprint ?? (await homeRoot.read(store.read)));
  const certificate = root && (await certificateUnder(store.read, registry.centre.fingerprint, root));
  return certificate && { root, certificate };
}

/** A root that this node trusts. */
export async function readRoot(db: Database, fingerprint: string): Promise<Certificate | undefined> {
  const anchor = await db.selectFrom('anchors').select('pem').where('fingerprint', '=', fingerprint).executeTakeFirst();
  const certificate = anchor && readCertificate(anchor.pem);
  return certificate?.role === 'root' ? certificate : undefined;
}

export function isCentreUnder(certificate: Certificate, root: Certificate): boolean {
  return root.role === 'root' && certificate.role === 'centre' && isIssuedBy(certificate, root.publicKey);
}

/** The root's certificate for a centre's key, if the log has one. */
export async function certificateUnder(
  db: Database,
  fingerprint: string,
  root: Certificate,
): Promise<Certificate | undefined> {
  const entries = await db
    .selectFrom('entries')
    .select('body')
    .where('id', '=', fingerprint)
    .where('kind', '=', 'certificate')
    .execute();
  for (const { body } of entries) {
    try {
      const certificate = readCertificate(
        (readBody('certificate', body ?? '') as Body<'certificate'> | undefined)?.pem ?? '',
      );
      if (certificate.fingerprint === fingerprint && isCentreUnder(certificate, root)) return certificate;
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
    }
  }
  return undefined;
}

/** Asked before anything is sent to a peer or taken from it, so a revocation also ends links that are up. */
export async function checkPeer({ registry, clock }: Node, fingerprint: string): Promise<void> {
  const standing = (await registry.trust()).standingOf(fingerprint, clock.now());
  if (standing?.signatory.role !== 'centre') throw unknownCentre();
  if (standing.revoked)
    throw new Failure('centre-revoked', `"${standing.signatory.name}" has been revoked, and may no longer sync.`);
}

export function unknownCentre(): Failure {
  return new Failure('unknown-centre', 'This centre has not joined that server. Ask its operator for an invitation.');
}
