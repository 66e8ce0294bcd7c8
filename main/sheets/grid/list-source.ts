import { createReadStream } from 'node:fs';
import { open } from 'node:fs/promises';

const CHUNK_BYTES = 32 * 1024;

/** The path of a list or, as a list is read several times over, all the bytes of a short one. */
export type ListSource = string | Buffer;

export async function openSource(path: string): Promise<{ source: ListSource; head: Buffer; size: number }> {
  await using file = await open(path);
  const { size } = await file.stat();
  const { buffer, bytesRead } = await file.read(Buffer.alloc(Math.min(size, CHUNK_BYTES)));
  const head = buffer.subarray(0, bytesRead);
  return { source: bytesRead === size ? head : path, head, size };
}

export function bytesOf(source: ListSource): AsyncIterable<Buffer> | Buffer[] {
  return typeof source === 'string' ? createReadStream(source, { highWaterMark: CHUNK_BYTES }) : [source];
}
