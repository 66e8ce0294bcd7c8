import { Failure } from '../../shared/failure.ts';

export const MAX_SMALL_FILE_BYTES = 65_536;

/** Reads a request, a certificate or a key file, and stops early on a file that is plainly something else. */
export async function readSmallFile(chunks: AsyncIterable<Buffer>): Promise<Buffer> {
  let file = Buffer.alloc(0);
  for await (const chunk of chunks) {
    file = Buffer.concat([file, chunk]);
    if (file.length > MAX_SMALL_FILE_BYTES) {
      throw new Failure(
        'file-too-large',
        `This file is over ${MAX_SMALL_FILE_BYTES} bytes, so it is no certificate, request or key file.`,
      );
    }
  }
  return file;
}
