import { randomBytes } from 'node:crypto';
import { tidyText, toOneLine } from '../../pfif/values.ts';
import { Failure } from '../../shared/failure.ts';
import type { OwnPlace } from '../../shared/places.ts';
import type { Signer } from '../trust/keys.ts';
import { act, notFound } from './acting.ts';
import { standingEntries } from './decisions.ts';
import { inForce } from './powers.ts';
import type { Registry } from './registry.ts';

export async function listPlaces(registry: Registry): Promise<OwnPlace[]> {
  return (await standingEntries(registry, 'place')).map(({ id, body }) => ({ id, ...body }));
}

export function namePlace(registry: Registry, signer: Signer, place: Omit<OwnPlace, 'id'>): Promise<string> {
  return act(registry, signer, async (actor) => {
    const name = toOneLine(tidyText(place.name));
    if (!name) throw new Failure('invalid-input', 'A place needs a name.');
    const id = `place ${randomBytes(12).toString('hex')}`;
    await actor.sign({ kind: 'place', id, body: { ...place, name } });
    return id;
  });
}

export function removePlace(registry: Registry, signer: Signer, id: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    const { view } = actor.ledger;
    await view.load([id]);
    const named = inForce(view.factsOf(id), 'place', view.rules.trust);
    if (named.length === 0) throw notFound(id);
    await actor.undo(named);
  });
}
