export { inventDuplicate, misspell } from '../../main/demo/invented-duplicates.ts';
export {
  type InventedPerson,
  type InventionOptions,
  inventPeople,
  inventPersons,
} from '../../main/demo/invented-people.ts';
export { createRandom } from '../../main/demo/random.ts';
export { TOWNS } from '../../main/demo/region.ts';
