import { type Coordinates, kilometresBetween } from '../../../shared/places.ts';
import { Term } from './vocabulary.ts';

/** Homes this close may be one place under two names: a village and its municipality. */
const NEAR_KILOMETRES = 10;
const MEANINGS_PER_NAME = 8;

/** The places that a folded name may mean, the likeliest first. */
export type Atlas = (foldedName: string) => readonly Coordinates[];

export class Town extends Term {
  /** Folded, with the spaces that `text` lacks. */
  name = '';
  #found: { atlas: Atlas; spots: readonly Coordinates[] } | undefined;

  /** Where a name is ambiguous, any meaning will do: two namesakes are seldom neighbours by chance. */
  isNear(other: Town, atlas: Atlas): boolean {
    const others = other.#spotsIn(atlas);
    return this.#spotsIn(atlas).some((spot) =>
      others.some((there) => kilometresBetween(spot, there) <= NEAR_KILOMETRES),
    );
  }

  #spotsIn(atlas: Atlas): readonly Coordinates[] {
    if (this.#found?.atlas !== atlas) this.#found = { atlas, spots: atlas(this.name).slice(0, MEANINGS_PER_NAME) };
    return this.#found.spots;
  }
}
