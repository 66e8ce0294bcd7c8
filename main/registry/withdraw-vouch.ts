import { Failure } from '../../shared/failure.ts';
import type { Signer } from '../trust/keys.ts';
import { act } from './acting.ts';
import { inForce } from './powers.ts';
import type { Registry } from './registry.ts';

/** Makes a person or note unauthenticated again. Whoever vouched may, and so may a coordinator. */
export function withdrawVouch(registry: Registry, signer: Signer, id: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    const { view } = actor.ledger;
    await view.load([id]);
    const vouches = inForce(view.factsOf(id), 'vouch', view.rules.trust);
    if (vouches.length === 0) throw new Failure('not-found', `No one has vouched for ${id}.`);
    await actor.undo(vouches);
  });
}
