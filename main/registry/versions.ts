import { fieldsOf, idOf, isPlaceholder, type Note, type Person } from '../../pfif/model.ts';
import type { Origin, TrustLevel } from '../../shared/case.ts';
import { compareText } from '../../shared/collections.ts';
import { hasRole } from '../../shared/roles.ts';
import { addsNothingTo } from './copies.ts';
import type { Body } from './entry-kinds.ts';
import { bySigning, type Fact, factsOfKind } from './facts.ts';
import { isOwner, isPhoneId } from './ids.ts';
import { inForce } from './powers.ts';
import type { Rules, VersionFact } from './rules.ts';
import type { Standing } from './trust-graph.ts';

type VersionKind = 'person' | 'note';
type RecordOf<K extends VersionKind> = K extends 'person' ? Person : Note;

/** One copy of a person or note, from a signer who may supply it. */
export interface Version<K extends VersionKind = VersionKind> {
  fact: Fact;
  body: Body<K>;
  record: RecordOf<K>;
  standing: Standing;
  setAside: 'withdrawn' | 'blocked' | undefined;
}

export interface Choice<K extends VersionKind> {
  version: Version<K>;
  trust: TrustLevel;
  vouch: Fact | undefined;
  conflict: boolean;
}

export function versionsOf<K extends VersionKind>(facts: readonly Fact[], kind: K, rules: Rules): Version<K>[] {
  const versions: Version[] = [];
  for (const fact of factsOfKind(facts, kind) as VersionFact[]) {
    const { body } = fact;
    const standing = rules.trust.judge(fact.batch);
    if (!body || !standing || !maySupply(standing, body.origin, fact.id)) continue;
    if (idOf(body) !== fact.id) continue;
    versions.push({ fact, body, record: fieldsOf(body), standing, setAside: rules.setAside(fact) });
  }
  return versions as Version<K>[];
}

function maySupply({ signatory }: Standing, origin: Origin, id: string): boolean {
  if (origin === 'import') return hasRole(signatory.role, 'caseworker');
  if (origin !== 'staff' && !hasRole(signatory.role, 'centre')) return false;
  return origin === 'phone' || isOwner(signatory.fingerprint, id);
}

/** A record's home outranks its copies. Between a phone's copy and an imported one, the id tells which is the original. */
export function rankOfOrigin(origin: Origin, id: string): number {
  if (origin === 'staff') return 5;
  if (origin === 'public') return 4;
  return isPhoneId(id) === (origin === 'phone') ? 3 : 2;
}

export function rankOf({ body, fact, standing, setAside }: Version): number {
  if (setAside) return 0;
  return standing.revoked ? 1 : rankOfOrigin(body.origin, fact.id);
}

export function isPlaceholderVersion({ record }: Version): boolean {
  return 'full_name' in record && isPlaceholder(record);
}

/** Picks the version that stands. The result depends on the set of entries alone. */
export function chooseVersion<K extends VersionKind>(
  versions: readonly Version<K>[],
  facts: readonly Fact[],
  { trust }: Rules,
): Choice<K> | undefined {
  // Only a record's home, heard through a trusted import, can delete it with a placeholder.
  const usable = versions.filter(
    (each) => !isPlaceholderVersion(each) || (each.body.origin === 'import' && rankOf(each) > 1),
  );
  const topRank = Math.max(...usable.map(rankOf));
  const rivals = usable.filter((each) => rankOf(each) === topRank).sort((a, b) => bySigning(a.fact, b.fact));
  const [earliest] = rivals;
  if (!earliest) return undefined;

  const { origin } = earliest.body;
  const vouches = inForce(facts, 'vouch', trust);
  const vouchFor = (version: Version): Fact | undefined =>
    vouches.find(({ body }) => body?.version === version.fact.hash);
  if (topRank > 1 && (origin === 'staff' || origin === 'import')) {
    const version = latestOf(rivals);
    if (origin === 'staff') return { version, trust: 'signed', vouch: undefined, conflict: false };
    const vouch = rivals
      .filter((each) => addsNothingTo(version.record, each.record))
      .map(vouchFor)
      .find(Boolean);
    return { version, trust: vouch ? 'vouched' : 'clone', vouch, conflict: false };
  }

  const vouched = vouches.map(({ body }) => rivals.find(({ fact }) => fact.hash === body?.version)).find(Boolean);
  const version = vouched ?? fullestOf(rivals)[0] ?? earliest;
  const settled = new Set(inForce(facts, 'settle', trust).flatMap(({ body }) => body?.versions ?? []));
  const seen = [version, ...rivals.filter(({ fact }) => settled.has(fact.hash))];
  const conflict = rivals.some(
    (each) => !seen.some((other) => each === other || addsNothingTo(each.record, other.record)),
  );
  return { version, trust: vouched ? 'vouched' : 'unauthenticated', vouch: vouchFor(version), conflict };
}

/** Drops each copy that only lacks what another has. */
function fullestOf<V extends Version>(versions: readonly V[]): readonly V[] {
  if (versions.length === 1) return versions;
  return versions.filter(
    ({ record }) =>
      !versions.some((other) => addsNothingTo(record, other.record) && !addsNothingTo(other.record, record)),
  );
}

/** `versions` are in order of signing, and there is at least one. */
function latestOf<V extends Version>(versions: readonly V[]): V {
  const latest = versions
    .map(({ record }) => record.source_date)
    .sort(compareText)
    .at(-1);
  const tied = versions.filter(({ record }) => record.source_date === latest);
  const standing = tied[0]?.body.origin === 'import' ? fullestOf(tied) : tied;
  return (tied.findLast(isPlaceholderVersion) ?? standing.at(-1) ?? tied[0]) as V;
}
