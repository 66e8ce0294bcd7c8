import { z } from 'zod';
import { defineSetting } from '../store/settings.ts';
import { type Database, selectIn } from '../store/store.ts';
import { CertificateCache } from './certificate-cache.ts';
import type { Kind } from './entry-kinds.ts';
import { type FactOf, selectFacts, selectFactsOfKinds } from './facts.ts';
import { batchNameOf } from './ids.ts';
import { inForce } from './powers.ts';
import { TrustGraph } from './trust-graph.ts';

export const TRUST_KINDS: readonly Kind[] = ['certificate', 'revocation', 'adopt'];
export const SOURCE_KINDS: readonly Kind[] = ['withdraw', 'block'];

/** A random token that changes with the rules. A counter could repeat after a rollback or a restore. */
export const rulesVersion = defineSetting('rules-version', z.string(), '');

export type VersionFact = FactOf<'person'> | FactOf<'note'>;

/** What decides the power of every entry: whom this node trusts, and which sources were set aside. */
export interface Rules {
  trust: TrustGraph;
  /** Each source that anyone ever withdrew or blocked. */
  decidedSources: ReadonlySet<string>;
  blockedSources: ReadonlySet<string>;
  setAside(version: VersionFact): 'withdrawn' | 'blocked' | undefined;
}

export class RulesLoader {
  readonly #ownCentre: string;
  readonly #certificates = new CertificateCache();
  #cached: { version: string; rules: Rules } | undefined;

  constructor(ownCentre: string) {
    this.#ownCentre = ownCentre;
  }

  async load(db: Database): Promise<Rules> {
    const version = await rulesVersion.read(db);
    if (this.#cached?.version === version) return this.#cached.rules;
    const rules = await this.#build(db);
    if ((await rulesVersion.read(db)) === version) this.#cached = { version, rules };
    return rules;
  }

  async #build(db: Database): Promise<Rules> {
    const anchors = (await db.selectFrom('anchors').select('pem').execute()).map(({ pem }) => pem);
    const facts = await selectFactsOfKinds(db, TRUST_KINDS);
    const trust = new TrustGraph({ anchors, ownCentre: this.#ownCentre, facts, cache: this.#certificates });

    const sources = new Set((await selectFactsOfKinds(db, SOURCE_KINDS)).map(({ id }) => id));
    const aboutSources = await selectIn(sources, (ids) => selectFacts(db, (query) => query.where('id', 'in', ids)));
    const blockedSources = new Set(inForce(aboutSources, 'block', trust).map(({ id }) => id));
    const withdrawn = new Set(
      inForce(aboutSources, 'withdraw', trust).flatMap(({ id, body }) => body?.batches.map((name) => name + id) ?? []),
    );
    return {
      trust,
      decidedSources: sources,
      blockedSources,
      setAside({ body, batch }) {
        if (!body?.source || body.origin === 'staff' || !sources.has(body.source)) return undefined;
        if (body.origin === 'import' && withdrawn.has(batchNameOf(batch.hash) + body.source)) return 'withdrawn';
        return blockedSources.has(body.source) ? 'blocked' : undefined;
      },
    };
  }
}
