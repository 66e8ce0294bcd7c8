import { awaitedPhotos } from '../photos/case-photos.ts';
import { readPhoto, readPhotoPart, storePhoto, storePhotoPart } from '../photos/photo-store.ts';
import { MAX_STORED_PHOTO_BYTES, photoHash } from '../photos/prepare.ts';
import type { Registry } from '../registry/registry.ts';
import type { Database } from '../store/store.ts';
import type { Calls } from './calls.ts';
import { NO_BYTES, unpackFlags } from './message.ts';
import { CALLS, packHashes } from './protocol.ts';
import { inParallel } from './waiting.ts';

export const PIECE_BYTES = 16 * 1024;
const PHOTOS_IN_FLIGHT = 4;

interface PhotoHooks {
  beforePiece(hash: string, offset: number): Promise<void>;
  onFetched(): void;
}

/** Fetches the photos of live records that this node lacks and the peer has. */
export async function fetchPhotos(registry: Registry, calls: Calls, hooks: PhotoHooks): Promise<void> {
  for await (const wanted of awaitedPhotos(registry)) {
    const held = unpackFlags((await calls.ask(CALLS.photos, {}, packHashes(wanted))).body, wanted.length);
    await inParallel(
      wanted.filter((_, index) => held[index]),
      PHOTOS_IN_FLIGHT,
      async (hash) => {
        const start = await readPhotoPart(registry.store.read, hash);
        const fetchFrom = (part: Buffer): Promise<boolean> => fetchPhoto(registry, calls, hash, part, hooks);
        // A start that another peer supplied may be what spoils the hash.
        if ((await fetchFrom(start)) || (start.length > 0 && (await fetchFrom(NO_BYTES)))) hooks.onFetched();
      },
    );
  }
}

async function fetchPhoto(
  { store }: Registry,
  calls: Calls,
  hash: string,
  start: Buffer,
  hooks: PhotoHooks,
): Promise<boolean> {
  let bytes = start;
  for (;;) {
    await hooks.beforePiece(hash, bytes.length);
    const { head, body } = await calls.ask(CALLS.piece, { offset: bytes.length }, packHashes([hash]));
    bytes = Buffer.concat([bytes, body]);
    if (bytes.length >= head.size || head.size > MAX_STORED_PHOTO_BYTES || body.length < PIECE_BYTES) break;
    await storePhotoPart(store, hash, bytes);
  }
  const isWhole = bytes.length <= MAX_STORED_PHOTO_BYTES && photoHash(bytes) === hash;
  await (isWhole ? storePhoto(store, { hash, bytes }) : storePhotoPart(store, hash, NO_BYTES));
  return isWhole;
}

/** Answers a `piece` call. A photo that is not here has the size 0. */
export async function readPiece(
  db: Database,
  hash: string,
  offset: number,
): Promise<{ head: { size: number }; body: Buffer }> {
  const photo = (await readPhoto(db, hash)) ?? NO_BYTES;
  return { head: { size: photo.length }, body: photo.subarray(offset, offset + PIECE_BYTES) };
}
