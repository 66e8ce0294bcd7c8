import type { Signatory } from '../../shared/case.ts';
import { hasRole } from '../../shared/roles.ts';
import { NEVER } from '../../shared/time.ts';
import type { Certificate } from '../trust/certificates.ts';
import { type BatchOrigin, bySigning, factsOfKind } from './facts.ts';
import { batchNameOf } from './ids.ts';
import { buildChains, type Chain, type ChainSources, isKept, newestOf } from './trust-chains.ts';

export interface Standing {
  signatory: Signatory;
  /** The work has no power: its key was revoked or had expired, and no coordinator has adopted it. */
  revoked: boolean;
  /** The only cause is that the certificate had run out. */
  lapsed: boolean;
}

export interface KnownKey {
  signatory: Signatory;
  /** The newest. */
  certificate: Certificate;
  certificates: Certificate[];
  /** Trusted by hand, or this node's own, rather than only certified. */
  anchored: boolean;
  /** The first revocation of this key itself. One of its centre shows in `standingOf`. */
  revocation?: { at: number; signer: string; by?: string; reason?: string };
}

/** Who is who, and whose work counts: a function of the anchors and the log's trust entries. */
export class TrustGraph {
  readonly #chains: Map<string, Chain[]>;
  readonly #adopted = new Set<string>();
  readonly #judged = new WeakMap<BatchOrigin, Standing | undefined>();

  constructor(sources: ChainSources) {
    this.#chains = buildChains(sources);
    const adoptions = factsOfKind(sources.facts, 'adopt').filter(({ batch }) => {
      const standing = this.#beforeAdoption(batch);
      return standing && !standing.revoked && hasRole(standing.signatory.role, 'coordinator');
    });
    for (const { id, body } of adoptions) for (const name of body?.batches ?? []) this.#adopted.add(`${id} ${name}`);
  }

  /** Undefined while no certificate leads to the signer. */
  judge(batch: BatchOrigin): Standing | undefined {
    if (this.#judged.has(batch)) return this.#judged.get(batch);
    let standing = this.#beforeAdoption(batch);
    if (standing?.revoked && this.#adopted.has(`${batch.signer} ${batchNameOf(batch.hash)}`)) {
      standing = { signatory: standing.signatory, revoked: false, lapsed: false };
    }
    this.#judged.set(batch, standing);
    return standing;
  }

  /** How new work by this key would stand. */
  standingOf(fingerprint: string, now: number): Standing | undefined {
    return this.#beforeAdoption({ hash: '', signer: fingerprint, signedAt: now });
  }

  signatory(fingerprint: string): Signatory | undefined {
    return this.standingOf(fingerprint, NEVER)?.signatory;
  }

  key(fingerprint: string): KnownKey | undefined {
    const chains = this.#chains.get(fingerprint) ?? [];
    const signatory = this.signatory(fingerprint);
    if (!chains[0] || !signatory) return undefined;
    const [first] = chains.flatMap((chain) => chain.revocations.map(({ fact }) => fact)).sort(bySigning);
    return {
      signatory,
      certificate: newestOf(chains[0]),
      certificates: [...new Set(chains.flatMap((chain) => chain.certificates))],
      anchored: chains.some((chain) => !chain.issuer),
      revocation: first && {
        at: first.batch.signedAt,
        signer: first.batch.signer,
        by: first.body?.by,
        reason: first.body?.reason,
      },
    };
  }

  keys(): KnownKey[] {
    return [...this.#chains.keys()].flatMap((fingerprint) => this.key(fingerprint) ?? []);
  }

  /** Leaf first, up to the root where there is one. Empty for an unknown key. */
  chainOf(fingerprint: string): Certificate[] {
    const path: Certificate[] = [];
    for (let chain = this.#chains.get(fingerprint)?.[0]; chain; chain = chain.issuer) path.push(newestOf(chain));
    return path;
  }

  /** The key itself, and the staff that it certified. */
  keysUnder(fingerprint: string): string[] {
    const staff = [...this.#chains].filter(([, chains]) =>
      chains.some(({ issuer }) => issuer?.certificates[0].fingerprint === fingerprint),
    );
    return [fingerprint, ...staff.map(([key]) => key)];
  }

  #beforeAdoption(batch: BatchOrigin): Standing | undefined {
    let best: Standing | undefined;
    for (const chain of this.#chains.get(batch.signer) ?? []) {
      const standing = standingAlong(chain, batch);
      if (!best || isBetter(standing, best)) best = standing;
    }
    return best;
  }
}

function isBetter(one: Standing, other: Standing): boolean {
  return one.revoked === other.revoked ? !hasRole(other.signatory.role, one.signatory.role) : other.revoked;
}

function standingAlong(chain: Chain, { hash, signer, signedAt }: BatchOrigin): Standing {
  const isAuthority = hasRole(chain.certificates[0].role, 'centre');
  // An authority never lapses, and work dated before a certificate starts still counts: clocks are wrong.
  const unexpired = chain.certificates.filter(({ notAfter }) => isAuthority || notAfter >= signedAt);
  const inForce = isAuthority
    ? undefined
    : (unexpired.findLast(({ notBefore }) => notBefore <= signedAt) ?? unexpired[0]);
  const { name, role } = inForce ?? newestOf(chain);
  const centre = isAuthority || !chain.issuer ? name : newestOf(chain.issuer).name;
  const kept = isKept(chain, hash);
  const expired = unexpired.length === 0;
  return { signatory: { fingerprint: signer, name, role, centre }, revoked: !kept || expired, lapsed: kept && expired };
}
