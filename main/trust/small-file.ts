import { createReadStream } from 'node:fs';
import type { Readable } from 'node:stream';
import { Failure } from '../../shared/failure.ts';

export const MAX_SMALL_FILE_BYTES = 65_536;

/** Reads a request, a certificate or a key file, and stops early on a file that is plainly something else. */
export async function readSmallFile(stream: Readable): Promise<Buffer> {
  let file = Buffer.alloc(0);
  for await (const chunk of stream.iterator({ destroyOnReturn: false })) {
    file = Buffer.concat([file, chunk]);
    if (file.length > MAX_SMALL_FILE_BYTES) break;
  }
  if (file.length <= MAX_SMALL_FILE_BYTES) return file;
  // The rest of an upload is let go by, since closing its connection would lose the refusal.
  stream.resume();
  throw new Failure(
    'file-too-large',
    `This file is over ${MAX_SMALL_FILE_BYTES} bytes, so it is no certificate, request or key file.`,
  );
}

export function readSmallFileAt(path: string): Promise<Buffer> {
  return readSmallFile(createReadStream(path, { end: MAX_SMALL_FILE_BYTES }));
}
