import type { z } from 'zod';
import { Failure } from '../../shared/failure.ts';

export const MAX_HEAD_BYTES = 60 * 1024;

/** What travels on a sync link: a small JSON head, and bytes that JSON would only swell. */
export interface Message<Head = Record<string, unknown>> {
  head: Head;
  body: Buffer;
}

export const NO_BYTES: Buffer = Buffer.alloc(0);

export function protocolFailure(cause: string): Failure {
  return new Failure('sync-protocol', `The other side broke the sync protocol: ${cause}.`);
}

export function encodeMessage(head: object, body: Buffer = NO_BYTES): Buffer {
  const json = Buffer.from(JSON.stringify(head));
  const length = Buffer.alloc(2);
  length.writeUInt16BE(json.length);
  return Buffer.concat([length, json, body]);
}

export function decodeMessage(bytes: Buffer): Message {
  const length = bytes.length >= 2 ? bytes.readUInt16BE(0) : 0;
  if (length > MAX_HEAD_BYTES) throw protocolFailure(`a message head is over ${MAX_HEAD_BYTES} bytes`);
  if (2 + length > bytes.length) throw protocolFailure('a message is cut short');
  let head: unknown;
  try {
    head = JSON.parse(bytes.toString('utf8', 2, 2 + length));
  } catch {
    throw protocolFailure('a message head is not JSON');
  }
  if (typeof head !== 'object' || head === null || Array.isArray(head)) {
    throw protocolFailure('a message head is not an object');
  }
  return { head: head as Record<string, unknown>, body: bytes.subarray(2 + length) };
}

/** Fields that the schema does not name are dropped, which leaves later releases free to add some. */
export function checkHead<Head>(schema: z.ZodType<Head>, { head, body }: Message): Message<Head> {
  const checked = schema.safeParse(head);
  if (checked.success) return { head: checked.data, body };
  throw protocolFailure(`a message has a bad "${checked.error.issues[0]?.path.join('.')}"`);
}

/** Splits a body into at most `most` values of one size. */
export function splitBody(body: Buffer, size: number, most: number): Buffer[] {
  if (body.length % size !== 0 || body.length / size > most) throw protocolFailure('a list has the wrong length');
  return Array.from({ length: body.length / size }, (_, index) => body.subarray(index * size, (index + 1) * size));
}

export function packFlags(flags: readonly boolean[]): Buffer {
  const bits = Buffer.alloc(Math.ceil(flags.length / 8));
  flags.forEach((flag, index) => {
    if (flag) bits.writeUInt8(bits.readUInt8(index >> 3) | (1 << (index & 7)), index >> 3);
  });
  return bits;
}

export function unpackFlags(bits: Buffer, count: number): boolean[] {
  if (bits.length !== Math.ceil(count / 8)) throw protocolFailure('a list of flags has the wrong length');
  return Array.from({ length: count }, (_, index) => (bits.readUInt8(index >> 3) & (1 << (index & 7))) !== 0);
}
