import type { Audience } from '../../shared/roles.ts';
import { attachPhoto } from '../registry/author-actions.ts';
import { loadCase, loadCases } from '../registry/cases.ts';
import type { Registry } from '../registry/registry.ts';
import type { Signer } from '../trust/keys.ts';
import { missingPhotos, readPhoto, storePhoto } from './photo-store.ts';
import type { Photo } from './prepare.ts';

const PAGE_SIZE = 500;

/** Attaches a prepared photo to a person, or to one of their notes, and stores it. */
export async function addPhoto(
  registry: Registry,
  signer: Signer,
  personId: string,
  photo: Photo,
  noteId?: string,
): Promise<void> {
  await attachPhoto(registry, signer, personId, photo.hash, noteId);
  await storePhoto(registry.store, photo);
}

/** A photo is seen only through a record that the audience may see. Undefined too while it has not yet arrived. */
export async function readVisiblePhoto(
  registry: Registry,
  personId: string,
  hash: string,
  audience: Audience,
): Promise<Buffer | undefined> {
  const visible = await loadCase(registry, personId, audience);
  return visible?.photos.some((photo) => photo.hash === hash) ? readPhoto(registry.store.read, hash) : undefined;
}

/** Pages through the hashes of photos that live records show and that have not arrived. */
export async function* awaitedPhotos(registry: Registry): AsyncGenerator<string[]> {
  for await (const page of missingPhotos(registry.store, PAGE_SIZE)) {
    const cases = await loadCases(registry, [...new Set(page.map(({ id }) => id))], 'staff');
    const shown = new Set([...cases.values()].flatMap(({ photos }) => photos.map(({ hash }) => hash)));
    const awaited = [...new Set(page.map(({ hash }) => hash))].filter((hash) => shown.has(hash));
    if (awaited.length > 0) yield awaited;
  }
}

export async function countAwaitedPhotos(registry: Registry): Promise<number> {
  let count = 0;
  for await (const page of awaitedPhotos(registry)) count += page.length;
  return count;
}
