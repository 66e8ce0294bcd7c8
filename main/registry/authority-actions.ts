import { Failure } from '../../shared/failure.ts';
import { hasRole } from '../../shared/roles.ts';
import { selectIn } from '../store/store.ts';
import { isIssuedBy, readCertificate } from '../trust/certificates.ts';
import type { Signer } from '../trust/keys.ts';
import { act } from './acting.ts';
import { factsOfKind } from './facts.ts';
import { batchNameOf } from './ids.ts';
import type { Ledger } from './ledger.ts';
import type { Registry } from './registry.ts';

/** Trusts a root's or a centre's self-signed certificate, on this node alone. */
export async function addAnchor(registry: Registry, pem: string): Promise<void> {
  const certificate = readCertificate(pem);
  if (!hasRole(certificate.role, 'centre') || !isIssuedBy(certificate, certificate.publicKey)) {
    throw new Failure(
      'bad-certificate',
      "Only a root's or a centre's own self-signed certificate can be trusted by hand.",
    );
  }
  const row = { fingerprint: certificate.fingerprint, pem: certificate.pem };
  if (await registry.store.read.selectFrom('anchors').select('pem').where('pem', '=', row.pem).executeTakeFirst())
    return;
  await registry.write(async (ledger) => {
    await ledger.tx.insertRows('anchors', [row], { key: ['fingerprint'], action: 'update' });
    ledger.anchorsChanged();
  });
}

/** All that only this anchor vouched for goes back to waiting. To keep a centre's past work, revoke it instead. */
export function removeAnchor(registry: Registry, fingerprint: string): Promise<void> {
  if (fingerprint === registry.centre.fingerprint) throw new Failure('not-allowed', 'A centre always trusts itself.');
  return registry.write(async (ledger) => {
    await ledger.tx.db.deleteFrom('anchors').where('fingerprint', '=', fingerprint).execute();
    ledger.anchorsChanged();
  });
}

/** Puts an issued certificate in the log, so that every node learns of it. `by` names who asked for it. */
export function publishCertificate(registry: Registry, pem: string, by?: string): Promise<void> {
  const certificate = readCertificate(pem);
  return registry.write(async (ledger) => {
    const id = certificate.fingerprint;
    await ledger.view.load([id]);
    if (factsOfKind(ledger.view.factsOf(id), 'certificate').some(({ body }) => body?.pem === certificate.pem)) return;
    await ledger.append(registry.centre, [[{ kind: 'certificate', id, body: { pem: certificate.pem, by } }]]);
  });
}

/** The batches held here of a key and, for a centre, of its staff. */
async function batchesUnder(
  ledger: Ledger,
  fingerprint: string,
): Promise<{ hash: string; signer: string; standing: string; received_at: number }[]> {
  return selectIn(ledger.view.rules.trust.keysUnder(fingerprint), (keys) =>
    ledger.tx.db
      .selectFrom('batches')
      .select(['hash', 'signer', 'standing', 'received_at'])
      .where('signer', 'in', keys)
      .execute(),
  );
}

export interface RevocationTerms {
  reason?: string;
  by?: string;
  /** Only the work that this node had received before this moment stays trusted. By default, all that it holds now. */
  distrustSince?: number;
}

/** `authority` is the key that issued the certificate, the root, or this centre for a centre trusted by hand. */
export function revokeKey(
  registry: Registry,
  authority: Signer,
  fingerprint: string,
  terms: RevocationTerms = {},
): Promise<void> {
  return act(registry, authority, async (actor) => {
    const { reason, by, distrustSince = Number.POSITIVE_INFINITY } = terms;
    const key = actor.ledger.view.rules.trust.key(fingerprint);
    if (!key) throw new Failure('not-found', `No certificate is known for the key ${fingerprint}.`);
    const isIssuer = key.certificates.some(({ issuerFingerprint }) => issuerFingerprint === authority.fingerprint);
    const trustedByHand = key.anchored && authority.fingerprint === registry.centre.fingerprint;
    const mayRevoke = isIssuer || trustedByHand || actor.standing.signatory.role === 'root';
    if (!mayRevoke || fingerprint === authority.fingerprint || key.signatory.role === 'root') {
      throw new Failure('not-allowed', 'Only the authority that issued a certificate, or the root, can revoke it.');
    }
    const kept = (await batchesUnder(actor.ledger, fingerprint)).filter((batch) => batch.received_at < distrustSince);
    await actor.sign({
      kind: 'revocation',
      id: fingerprint,
      body: { keeps: kept.map(({ hash }) => batchNameOf(hash)), reason, by },
    });
  });
}

/** A coordinator answers for the work, held here, that a revocation or an expiry left powerless. Returns how many batches. */
export function adoptWork(
  registry: Registry,
  signer: Signer,
  fingerprint: string,
  only?: readonly string[],
): Promise<number> {
  return act(registry, signer, async (actor) => {
    actor.require('coordinator');
    const powerless = (await batchesUnder(actor.ledger, fingerprint)).filter(
      ({ standing, hash }) => standing === 'revoked' && (only?.includes(hash) ?? true),
    );
    for (const [id, batches] of Map.groupBy(powerless, (batch) => batch.signer)) {
      await actor.sign({ kind: 'adopt', id, body: { batches: batches.map(({ hash }) => batchNameOf(hash)) } });
    }
    return powerless.length;
  });
}
