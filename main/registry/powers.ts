import type { Decision } from '../../shared/case.ts';
import { hasRole } from '../../shared/roles.ts';
import { KIND_RULES, type Kind, type Right } from './entry-kinds.ts';
import { bySigning, type Fact, type FactOf, factsOfKind } from './facts.ts';
import { isOwner } from './ids.ts';
import type { Standing, TrustGraph } from './trust-graph.ts';

/** `id` is what the act is about; `undoneSigner` signed the entry that the act would undo. */
export function holdsRight(
  { signatory }: Standing,
  rights: readonly Right[],
  id: string,
  undoneSigner?: string,
): boolean {
  return rights.some((right) => {
    if (right === 'owner') return isOwner(signatory.fingerprint, id);
    return right === 'signer' ? signatory.fingerprint === undoneSigner : hasRole(signatory.role, right);
  });
}

/** The entries of one kind that their signers had the right to make, undone or not, oldest first. */
export function rightful<K extends Kind>(facts: readonly Fact[], kind: K, trust: TrustGraph): FactOf<K>[] {
  const rule = KIND_RULES[kind];
  return factsOfKind(facts, kind)
    .filter((fact) => {
      const standing = trust.judge(fact.batch);
      return standing && (!standing.revoked || rule.survivesRevocation) && holdsRight(standing, rule.madeBy, fact.id);
    })
    .sort(bySigning);
}

/** The entries that rightfully undo this one. */
export function undoingsOf(fact: Fact, facts: readonly Fact[], trust: TrustGraph): Fact[] {
  return factsOfKind(facts, 'undo').filter((undo) => {
    if (undo.id !== fact.id || !undo.body?.entries.includes(fact.hash)) return false;
    const standing = trust.judge(undo.batch);
    const { undoneBy } = KIND_RULES[fact.kind as Kind];
    return standing && !standing.revoked && holdsRight(standing, undoneBy, fact.id, fact.batch.signer);
  });
}

/** The entries of one kind that have effect, oldest first. */
export function inForce<K extends Kind>(facts: readonly Fact[], kind: K, trust: TrustGraph): FactOf<K>[] {
  if (!facts.some((fact) => fact.kind === kind)) return [];
  return rightful(facts, kind, trust).filter((fact) => undoingsOf(fact, facts, trust).length === 0);
}

/** For an entry whose signer is known. */
export function decisionOf(fact: Fact, trust: TrustGraph): Decision {
  const by = trust.judge(fact.batch)?.signatory;
  if (!by) throw new Error(`The signer of entry ${fact.hash} is unknown.`);
  const reason = (fact.body as { reason?: string } | undefined)?.reason;
  return { entry: fact.hash, by, at: fact.batch.signedAt, ...(reason ? { reason } : {}) };
}
