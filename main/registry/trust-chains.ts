import { addTo, compareText } from '../../shared/collections.ts';
import { hasRole } from '../../shared/roles.ts';
import type { Certificate } from '../trust/certificates.ts';
import type { CertificateCache } from './certificate-cache.ts';
import { type Fact, type FactOf, factsOfKind } from './facts.ts';
import { batchNameOf } from './ids.ts';

export interface Revocation {
  fact: FactOf<'revocation'>;
  keeps: ReadonlySet<string>;
}

/**
 * One road from an anchor to a key. Each is judged alone, so a centre that certifies another centre's staff can add to
 * their rights but never take any away.
 */
export interface Chain {
  /** By one issuer, oldest first. */
  certificates: [Certificate, ...Certificate[]];
  /** Absent for an anchor. */
  issuer?: Chain;
  revocations: Revocation[];
}

export interface ChainSources {
  anchors: readonly string[];
  ownCentre: string;
  /** The certificate and revocation entries. */
  facts: readonly Fact[];
  cache: CertificateCache;
}

export function newestOf(chain: Chain): Certificate {
  return chain.certificates.at(-1) ?? chain.certificates[0];
}

/** Whether every revocation along the chain spares the batch. */
export function isKept(chain: Chain | undefined, batchHash: string): boolean {
  if (!chain) return true;
  return chain.revocations.every(({ keeps }) => keeps.has(batchNameOf(batchHash))) && isKept(chain.issuer, batchHash);
}

/** Every key that an anchor vouches for, with the roads to it. */
export function buildChains({ anchors, ownCentre, facts, cache }: ChainSources): Map<string, Chain[]> {
  const published = [...new Set(factsOfKind(facts, 'certificate').flatMap((fact) => fact.body?.pem ?? []))]
    .flatMap((pem) => cache.read(pem) ?? [])
    .sort((a, b) => a.notBefore - b.notBefore || a.notAfter - b.notAfter || compareText(a.serial, b.serial));
  const byIssuer = Map.groupBy(published, (certificate) => certificate.issuerFingerprint);
  const revocationsByKey = Map.groupBy(factsOfKind(facts, 'revocation'), (fact) => fact.id);
  const anchored = anchors.toSorted().flatMap((pem) => cache.read(pem) ?? []);
  const roots = new Set(anchored.filter(({ role }) => role === 'root').map(({ fingerprint }) => fingerprint));
  const chains = new Map<string, Chain[]>();

  function counts({ batch }: Fact, subject: Certificate, issuer: Chain | undefined): boolean {
    if (subject.role === 'root') return false;
    if (roots.has(batch.signer)) return true;
    // A centre that was trusted by hand answers to the centre that trusted it.
    if (!issuer) return batch.signer === ownCentre && subject.fingerprint !== ownCentre;
    return batch.signer === issuer.certificates[0].fingerprint && isKept(issuer, batch.hash);
  }

  function add(certificates: Chain['certificates'], issuer?: Chain): void {
    const [subject] = certificates;
    const revocations = (revocationsByKey.get(subject.fingerprint) ?? [])
      .filter((fact) => fact.body && counts(fact, subject, issuer))
      .map((fact) => ({ fact, keeps: new Set(fact.body?.keeps) }));
    const chain: Chain = { certificates, issuer, revocations };
    addTo(chains, subject.fingerprint, chain);
    if (!hasRole(subject.role, 'centre')) return;

    const issued = (byIssuer.get(subject.fingerprint) ?? []).filter(
      (each) =>
        (!hasRole(each.role, 'centre') || (each.role === 'centre' && subject.role === 'root')) &&
        cache.isIssuedBy(each, subject),
    );
    for (const sameKey of Map.groupBy(issued, (each) => `${each.fingerprint} ${each.role === 'centre'}`).values()) {
      add(sameKey as Chain['certificates'], chain);
    }
  }

  // Roots go first, so that a centre is known by its certified name.
  for (const role of ['root', 'centre']) for (const anchor of anchored) if (anchor.role === role) add([anchor]);
  return chains;
}
