import type { HiddenReason } from '../../shared/case.ts';
import { NEVER, SECOND } from '../../shared/time.ts';
import type { Fact } from './facts.ts';
import { inForce, rightful, undoingsOf } from './powers.ts';
import type { Rules } from './rules.ts';
import { type Choice, chooseVersion, isPlaceholderVersion, type Version, versionsOf } from './versions.ts';

/** What the log says of one person record, before merging. */
export interface PersonState {
  id: string;
  facts: readonly Fact[];
  versions: Version<'person'>[];
  /** Undefined while no version counts: erased, or waiting for a certificate. */
  choice: Choice<'person'> | undefined;
  restrictions: Fact[];
  /** Why it is hidden whatever the date. */
  removal: { reason: HiddenReason; at: number; decision?: Fact } | undefined;
  /** A clone, whose home alone sets its dates. */
  keptElsewhere: boolean;
  /** The latest extension; 0 if there is none. */
  extendedTo: number;
  expiresAt: number;
  /** Moves on with an extension or a restoration, so that other registries take the record again. */
  sourceDate: number;
}

export function resolvePerson(id: string, facts: readonly Fact[], rules: Rules): PersonState {
  const versions = versionsOf(facts, 'person', rules);
  const choice = chooseVersion(versions, facts, rules);
  const version = choice?.version;
  const keptElsewhere = version?.body.origin === 'import' && version.body.keepUntil === undefined;
  const extensions = keptElsewhere ? [] : inForce(facts, 'extend', rules.trust);
  const extendedTo = Math.max(0, ...extensions.map(({ body }) => body?.until ?? 0));
  const renewals = keptElsewhere || facts.length === 1 ? [] : [...extensions, ...restorationsOf(facts, rules)];
  return {
    id,
    facts,
    versions,
    choice,
    restrictions: inForce(facts, 'restrict', rules.trust),
    removal: removalOf(facts, version, rules),
    keptElsewhere,
    extendedTo,
    expiresAt: Math.max(extendedTo, version ? statedExpiryOf(version, versions) : 0),
    sourceDate: Math.max(
      version ? Date.parse(version.record.source_date) : 0,
      // Two seconds on, to pass a placeholder that was itself dated a second after its record.
      ...renewals.map(({ batch }) => Math.min(batch.signedAt - (batch.signedAt % SECOND) + 2 * SECOND, NEVER)),
    ),
  };
}

export function isLive(state: PersonState, now: number): boolean {
  return state.choice !== undefined && !state.removal && state.expiresAt > now;
}

function statedExpiryOf(version: Version<'person'>, versions: readonly Version<'person'>[]): number {
  const { body, record } = version;
  if (body.keepUntil === undefined) return record.expiry_date ? Date.parse(record.expiry_date) : NEVER;
  // Each centre that received it promised to keep it for its own retention period.
  return Math.max(...versions.map((each) => each.body.keepUntil ?? 0));
}

function restorationsOf(facts: readonly Fact[], { trust }: Rules): Fact[] {
  return (['takedown', 'delete', 'restrict'] as const)
    .flatMap((kind) => rightful(facts, kind, trust))
    .flatMap((fact) => undoingsOf(fact, facts, trust));
}

function removalOf(
  facts: readonly Fact[],
  version: Version<'person'> | undefined,
  { trust }: Rules,
): PersonState['removal'] {
  const [takedown] = inForce(facts, 'takedown', trust);
  if (takedown) return { reason: 'taken-down', at: takedown.batch.signedAt, decision: takedown };
  const [deletion] = inForce(facts, 'delete', trust);
  if (deletion) return { reason: 'deleted', at: deletion.batch.signedAt, decision: deletion };
  if (version?.setAside) return { reason: version.setAside, at: version.fact.batch.signedAt };
  if (version && isPlaceholderVersion(version)) return { reason: 'deleted', at: version.fact.batch.signedAt };
  return undefined;
}
