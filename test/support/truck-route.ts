import { expect } from 'vitest';
import type { SimulatedPhone } from '../../main/liberouter/simulated/phone.ts';
import type { Node } from '../../main/node/node.ts';
import { addNote, registerPerson } from '../../main/registry/author-actions.ts';
import { countRecords } from '../../main/registry/people-query.ts';
import { countQuarantined } from '../../main/registry/quarantine.ts';
import { sumOf, type VisitReport } from '../../shared/router-visit.ts';
import { digestsOf, sync, testCentre, testLink, testServer } from './deployment.ts';
import { seen } from './records.ts';
import { phoneId, phoneNote, phonePerson } from './routers.ts';

/** The routers of a deployment: one in each of two shelters, and one on a truck that meets one node at a time. */
export interface Route {
  phones: [SimulatedPhone, SimulatedPhone];
  /** Afterwards the shelter's phone has read what its router holds. */
  stopAtShelter(shelter: 0 | 1): Promise<void>;
  stopAtCentre(centre: Node): Promise<VisitReport>;
}

/** Drives the truck round two shelters and two centres, of which only the near one can reach the server at first. */
export async function driveRoute({ phones, stopAtShelter, stopAtCentre }: Route) {
  const server = await testServer();
  const satellite = await testLink(server.url);
  const near = await testCentre(server, { name: 'Near centre' });
  const far = await testCentre(server, { name: 'Far centre', url: satellite.url });
  await sync(far);
  await sync(near);
  await sync(far);
  satellite.conditions.fault = () => ({ kind: 'cut', afterBytes: 0 });

  const [sought, child, neighbour] = [phoneId(1), phoneId(2), phoneId(3)];
  phones[0].register(phonePerson(1, { full_name: 'Amal Haddad' }), [phoneNote(1, 1)]);
  phones[0].register(phonePerson(2, { full_name: 'Sami Haddad', age: '7' }), [phoneNote(2, 2)]);
  phones[1].register(phonePerson(3, { full_name: 'Rosa Pastor' }), [phoneNote(3, 3, { status: 'is_note_author' })]);
  const register = async ({ registry }: Node, full_name: string, restricted?: string) =>
    (await registerPerson(registry, registry.centre, { person: { full_name, age: '41' }, restricted })).id;
  const walkIn = await register(near, 'Vicent Llopis');
  const atRisk = await register(far, 'Protected Witness', 'at risk');

  async function lap() {
    const reports: VisitReport[] = [];
    await stopAtShelter(0);
    await stopAtShelter(1);
    for (const centre of [near, far]) reports.push(await stopAtCentre(centre));
    expect(reports.map(({ failure }) => failure)).toEqual([undefined, undefined]);
    return reports;
  }
  await lap();
  await expect(sync(far)).rejects.toThrow();
  expect((await seen(far, walkIn))?.authenticated).toBe(true);
  const found = {
    author_name: 'Far desk',
    status: 'believed_alive',
    last_known_location: 'Hill school',
    text: 'Safe and well.',
  } as const;
  for (const id of [sought, child]) await addNote(far.registry, far.registry.centre, id, found);
  await stopAtCentre(far);
  await lap();

  expect(phones[0].notesOf(sought).at(-1)?.status).toMatchObject({
    status: 'This person is alive',
    lastKnownLocation: 'Hill school',
    text: 'Safe and well.',
  });
  expect(phones[0].notesOf(child).at(-1)?.status).toMatchObject({
    status: 'This person is alive',
    lastKnownLocation: null,
  });
  await sync(near);
  expect((await seen(server.node, sought))?.status).toBe('believed_alive');
  expect((await seen(server.node, atRisk))?.restricted).toBe(true);

  phones[0].republish(sought);
  satellite.conditions.fault = undefined;
  for (const centre of [far, near]) await sync(centre);
  await lap();
  const idle = await lap();
  expect(
    idle.map(({ received, handedOver }) => received.persons + received.notes + received.batches + sumOf(handedOver)),
  ).toEqual([0, 0]);

  expect(await digestsOf(near, far, server.node)).toHaveLength(1);
  for (const node of [near, far, server.node]) {
    expect(await countRecords(node.store.read, node.clock.now())).toMatchObject({ persons: 5, notes: 5 });
    expect(await countQuarantined(node.store.read)).toBe(0);
    expect((await seen(node, sought))?.records[0]?.conflict).toBe(false);
  }
  for (const phone of phones) {
    expect([...phone.persons.keys()].sort()).toEqual([sought, child, neighbour, walkIn].sort());
    expect([sought, child, neighbour, walkIn].map((id) => phone.notesOf(id).length)).toEqual([2, 2, 1, 0]);
  }
}
