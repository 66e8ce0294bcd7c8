import type { Decision } from '../../shared/case.ts';
import type { Body, Kind } from './entry-kinds.ts';
import { bySigning, selectFactsOfKinds } from './facts.ts';
import { decisionOf, inForce } from './powers.ts';
import type { Registry } from './registry.ts';

export interface StandingEntry<K extends Kind> extends Decision {
  id: string;
  body: Body<K>;
}

/** Every entry of one kind that has effect and has not been erased, oldest first. For staff only. */
export async function standingEntries<K extends Exclude<Kind, 'person' | 'note'>>(
  registry: Registry,
  kind: K,
): Promise<StandingEntry<K>[]> {
  const trust = await registry.trust();
  const facts = await selectFactsOfKinds(registry.store.read, [kind, 'undo']);
  return [...Map.groupBy(facts, ({ id }) => id).values()]
    .flatMap((ofOneId) => inForce(ofOneId, kind, trust))
    .sort(bySigning)
    .flatMap((fact) => (fact.body ? [{ ...decisionOf(fact, trust), id: fact.id, body: fact.body }] : []));
}
