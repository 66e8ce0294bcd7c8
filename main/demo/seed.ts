import type { MarkedRecord } from '../../pfif/model.ts';
import { DEMO_PASSPHRASE } from '../../shared/api/accounts.ts';
import { type Node, renameCentre } from '../node/node.ts';
import { registerPerson } from '../registry/author-actions.ts';
import { intake } from '../registry/intake.ts';
import { namePlace } from '../registry/place-actions.ts';
import { DEFAULT_DOMAIN } from '../registry/settings.ts';
import { vouch } from '../registry/staff-actions.ts';
import { createAccount } from '../trust/accounts.ts';
import type { InventedPerson } from './invented-people.ts';
import { SHELTERS } from './region.ts';

export const DEMO_CENTRE = 'Orihuela coordination centre';

const STAFF = [
  { name: 'Demo coordinator', role: 'coordinator' },
  { name: 'Demo caseworker', role: 'caseworker' },
  { name: 'Demo volunteer', role: 'volunteer' },
] as const;
const REGISTERED_AT_THE_DESK = 60;
const VOUCHED_FOR = 25;

/** Under ids of the form that the phone app makes. `number` must differ for each person. */
export function asFromPhone(invented: InventedPerson, number: number): InventedPerson {
  const id = `${DEFAULT_DOMAIN}/7${String(number).padStart(11, '0')}`;
  return {
    ...invented,
    person: { ...invented.person, person_record_id: id, source_name: 'Shelter phone' },
    notes: invented.notes.map((note, index) => ({
      ...note,
      note_record_id: `${id}${index + 1}`,
      person_record_id: id,
    })),
  };
}

const recordsOf = (people: readonly InventedPerson[]): MarkedRecord[] =>
  people.flatMap(({ person, notes }) => [{ person }, ...notes.map((note) => ({ note }))]);

/** Fills a new centre as four days of work would have: staff, shelters, and people from every kind of source. */
export async function seedCentre(node: Node, people: readonly InventedPerson[]): Promise<void> {
  const { registry } = node;
  await renameCentre(node, DEMO_CENTRE);
  const accounts = await Promise.all(
    STAFF.map((staff) => createAccount(node, { ...staff, passphrase: DEMO_PASSPHRASE })),
  );
  const [, caseworker = registry.centre, volunteer = registry.centre] = accounts.map(({ signer }) => signer);
  for (const { name, latitude, longitude } of SHELTERS)
    await namePlace(registry, caseworker, { name, latitude, longitude, shelter: true });

  const earlier = people.slice(0, -REGISTERED_AT_THE_DESK);
  const fromPartner = earlier.filter(({ household }) => household % 3 === 0);
  const fromPhones = earlier.filter(({ household }) => household % 3 !== 0).map(asFromPhone);
  await intake(registry, recordsOf(fromPartner), {
    origin: 'import',
    source: 'partner:Invented registry',
    signer: caseworker,
  });
  await intake(registry, recordsOf(fromPhones), { origin: 'phone', source: 'dtn://demo-shelter' });
  for (const { person } of fromPhones.slice(0, VOUCHED_FOR)) await vouch(registry, caseworker, person.person_record_id);

  for (const [index, { person, notes }] of people.slice(-REGISTERED_AT_THE_DESK).entries()) {
    const restricted = Number(person.age) < 18 && index % 3 === 0 ? 'A child who is alone' : undefined;
    const unsigned = { author_name: undefined, source_name: undefined };
    await registerPerson(registry, index % 2 ? volunteer : caseworker, {
      person: { ...person, ...unsigned },
      note: { ...notes[0], ...unsigned },
      restricted,
    });
  }
}
