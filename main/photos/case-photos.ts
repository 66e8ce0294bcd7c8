import type { Audience } from '../../shared/roles.ts';
import { attachPhoto } from '../registry/author-actions.ts';
import { loadCase } from '../registry/cases.ts';
import type { Registry } from '../registry/registry.ts';
import type { Signer } from '../trust/keys.ts';
import { readPhoto, storePhoto } from './photo-store.ts';
import type { Photo } from './prepare.ts';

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
