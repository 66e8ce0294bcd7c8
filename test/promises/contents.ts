import type { Node } from '../../main/node/node.ts';
import { readPhoto } from '../../main/photos/photo-store.ts';
import { streamCases } from '../../main/registry/cases.ts';
import { logDigest } from '../../main/registry/log-reader.ts';
import { listPlaces } from '../../main/registry/place-actions.ts';

/** What a user would miss if a folder did not open whole. */
export async function contentsOf({ registry, store }: Node) {
  const cases = (await Array.fromAsync(streamCases(registry, 'staff'))).flat().sort((a, b) => (a.id < b.id ? -1 : 1));
  const people = cases.map(async ({ ids, records, notes, status, restricted, photos }) => ({
    ids,
    status,
    restricted,
    records: records.map(({ person, remarks, provenance }) => ({
      person,
      remarks,
      trust: provenance.trust,
      by: provenance.signature?.by.name,
    })),
    notes: notes.map(({ note, deathPending }) => ({ note, deathPending })),
    photoBytes: await Promise.all(photos.map(async ({ hash }) => (await readPhoto(store.read, hash))?.length)),
  }));
  const contents = {
    digest: await logDigest(store.read),
    people: await Promise.all(people),
    places: await listPlaces(registry),
  };
  return JSON.parse(JSON.stringify(contents, (key, value) => (key === 'entry_date' ? undefined : value)));
}
