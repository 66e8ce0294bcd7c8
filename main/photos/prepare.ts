import { createHash } from 'node:crypto';
import type { Readable } from 'node:stream';
import type { Sharp } from 'sharp';
import { Failure } from '../../shared/failure.ts';

export const PHOTO_MEDIA_TYPE = 'image/jpeg';
export const MAX_PHOTO_UPLOAD_BYTES = 25 * 1024 * 1024;
const MAX_PHOTO_PIXELS = 120_000_000;
/** Enough to recognise a face, and small enough for a satellite link. */
export const PHOTO_SIDE = 800;
const THUMBNAIL_SIDE = 160;
/** Well above what any picture of `PHOTO_SIDE` comes to. Peers may send nothing larger. */
export const MAX_STORED_PHOTO_BYTES = 1024 * 1024;

export interface Photo {
  /** SHA-256 of the bytes, in hex. */
  hash: string;
  bytes: Buffer;
}

export function photoHash(bytes: Buffer): string {
  return createHash('sha256').update(bytes).digest('hex');
}

/** Redraws a picture upright and small. Only its pixels carry over, so no location, time or camera data does. */
export async function preparePhoto(original: Uint8Array): Promise<Photo> {
  checkUploadSize(original.length);
  const bytes = await redraw(original, PHOTO_SIDE);
  return { hash: photoHash(bytes), bytes };
}

/** Collects an upload, and gives up as soon as it is too large. */
export async function readUpload(body: Readable): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  // Destroying the stream would take the socket with it, and the refusal could not be sent.
  for await (const chunk of body.iterator({ destroyOnReturn: false })) {
    size += chunk.length;
    checkUploadSize(size);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}

function checkUploadSize(bytes: number): void {
  if (bytes <= MAX_PHOTO_UPLOAD_BYTES) return;
  throw new Failure('photo-too-large', `A photo can be at most ${MAX_PHOTO_UPLOAD_BYTES / 1024 / 1024} MB.`);
}

export function makeThumbnail(photo: Buffer): Promise<Buffer> {
  return redraw(photo, THUMBNAIL_SIDE);
}

async function redraw(original: Uint8Array, side: number): Promise<Buffer> {
  const open = await opener();
  try {
    return await open(original)
      .resize(side, side, { fit: 'inside', withoutEnlargement: true })
      .flatten({ background: 'white' })
      .jpeg({ quality: 72, mozjpeg: true })
      .timeout({ seconds: 30 })
      .toBuffer();
  } catch (error) {
    if (error instanceof Error && error.message.includes('pixel limit')) {
      throw new Failure('photo-too-large', `A photo can have at most ${MAX_PHOTO_PIXELS / 1e6} million pixels.`);
    }
    throw new Failure('not-a-photo', 'This file is not a whole JPEG, PNG, WebP or GIF picture.', { cause: error });
  }
}

let loading: Promise<(bytes: Uint8Array) => Sharp> | undefined;

/** Loaded on first use, since most commands never meet a photo. */
function opener(): Promise<(bytes: Uint8Array) => Sharp> {
  loading ??= import('sharp').then(({ default: sharp }) => {
    // Strangers upload photos, so only the plain decoders are left on: no SVG, for one.
    sharp.block({ operation: ['VipsForeignLoad'] });
    sharp.unblock({ operation: ['Jpeg', 'Png', 'Webp', 'Nsgif'].map((format) => `VipsForeignLoad${format}Buffer`) });
    sharp.cache(false);
    return (bytes) => sharp(bytes, { autoOrient: true, limitInputPixels: MAX_PHOTO_PIXELS, failOn: 'error' });
  });
  return loading;
}
