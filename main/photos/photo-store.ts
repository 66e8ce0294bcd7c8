import { sql } from 'kysely';
import { z } from 'zod';
import { namedPhotoSql } from '../store/migrations/006-sync.ts';
import { pagesBy } from '../store/paging.ts';
import { defineSetting } from '../store/settings.ts';
import { type Database, type Store, selectIn, type Transaction } from '../store/store.ts';
import type { Photo } from './prepare.ts';

/** Grows with each photo stored, so that peers can be told to ask again. */
export const photosStored = defineSetting('photos-stored', z.int(), 0);

export async function readPhoto(db: Database, hash: string): Promise<Buffer | undefined> {
  return (await db.selectFrom('photos').select('bytes').where('hash', '=', hash).executeTakeFirst())?.bytes;
}

export async function heldPhotos(db: Database, hashes: Iterable<string>): Promise<Set<string>> {
  const rows = await selectIn(hashes, (chunk) =>
    db.selectFrom('photos').select('hash').where('hash', 'in', chunk).execute(),
  );
  return new Set(rows.map((row) => row.hash));
}

/** Keeps a photo that an entry names. Any other is dropped, since no erasure would ever reach it. */
export function storePhoto(store: Store, { hash, bytes }: Photo): Promise<void> {
  return store.write(async (tx) => {
    await tx.db.deleteFrom('photo_parts').where('hash', '=', hash).execute();
    if (!(await isNamed(tx, hash))) return;
    await tx.insertRows('photos', [{ hash, bytes }], { key: ['hash'], action: 'ignore' });
    await photosStored.write(tx, (await photosStored.read(tx.db)) + 1);
  });
}

export async function readPhotoPart(db: Database, hash: string): Promise<Buffer> {
  const row = await db.selectFrom('photo_parts').select('bytes').where('hash', '=', hash).executeTakeFirst();
  return row?.bytes ?? Buffer.alloc(0);
}

/** Keeps the start of a photo, to go on from after a cut. Empty bytes drop it. */
export function storePhotoPart(store: Store, hash: string, bytes: Buffer): Promise<void> {
  return store.write(async (tx) => {
    await tx.db.deleteFrom('photo_parts').where('hash', '=', hash).execute();
    if (bytes.length > 0 && (await isNamed(tx, hash))) await tx.insertRows('photo_parts', [{ hash, bytes }]);
  });
}

/** Pages through the photos that entries name and the store lacks, each with the person it is said to show. */
export function missingPhotos(store: Store, pageSize: number): AsyncGenerator<{ hash: string; id: string }[]> {
  const named = sql.raw<string>(namedPhotoSql(store.dialect));
  return pagesBy('hash', '', (after) =>
    store.read
      .selectFrom('entries')
      .select([named.as('hash'), 'id'])
      .where('kind', '=', sql.lit('photo'))
      .where(named, '>', after)
      .where(sql<boolean>`not exists (select 1 from photos where photos.hash = ${named})`)
      .orderBy(named)
      .limit(pageSize)
      .execute(),
  );
}

async function isNamed({ db, dialect }: Transaction, hash: string): Promise<boolean> {
  const entry = await db
    .selectFrom('entries')
    .select('seq')
    .where('kind', '=', sql.lit('photo'))
    .where(sql.raw(namedPhotoSql(dialect)), '=', hash)
    .limit(1)
    .executeTakeFirst();
  return entry !== undefined;
}
