export { inventDuplicate, misspell, VARIATIONS, type Variation } from '../../main/demo/invented-duplicates.ts';
export { inventNote } from '../../main/demo/invented-notes.ts';
export {
  type InventedPerson,
  type InventionOptions,
  inventPeople,
  inventPersons,
} from '../../main/demo/invented-people.ts';
export { createRandom, type Random } from '../../main/demo/random.ts';
export { SHELTERS, TOWNS } from '../../main/demo/region.ts';
