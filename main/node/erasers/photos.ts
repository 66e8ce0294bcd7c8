import { chunksOf } from '../../../shared/collections.ts';
import type { Eraser } from '../../registry/eraser.ts';
import { MAX_IN_LIST } from '../../store/store.ts';

export const eraser: Eraser = async ({ db }, { photoHashes }) => {
  for (const hashes of chunksOf(photoHashes, MAX_IN_LIST)) {
    await db.deleteFrom('photos').where('hash', 'in', hashes).execute();
    await db.deleteFrom('photo_parts').where('hash', 'in', hashes).execute();
  }
};
