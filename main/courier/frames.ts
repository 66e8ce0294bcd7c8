import { Failure } from '../../shared/failure.ts';
import { ByteSource } from '../backup/byte-source.ts';
import { MAX_PARCEL_BYTES } from '../sync/parcel.ts';

// A courier file is its magic line and a version byte, then envelopes, each after its length in four bytes, then the end mark.
export const MAGIC = Buffer.from('People Finder courier file\n');
const VERSION = 1;
/** A length of zero, then a word, so that the tail alone shows whether a file is complete. */
export const END_MARK = Buffer.from('\0\0\0\0END\n');
const LENGTH_BYTES = 4;
/** A parcel, and room for its recipients. */
export const MAX_ENVELOPE_BYTES = MAX_PARCEL_BYTES + 4 * 1024 * 1024;

export async function* writeFrames(envelopes: AsyncIterable<Buffer> | Iterable<Buffer>): AsyncGenerator<Buffer> {
  yield Buffer.concat([MAGIC, Buffer.of(VERSION)]);
  for await (const envelope of envelopes) {
    const length = Buffer.alloc(LENGTH_BYTES);
    length.writeUInt32BE(envelope.length);
    yield Buffer.concat([length, envelope]);
  }
  yield END_MARK;
}

/** Yields each whole envelope with its offset, then throws 'courier-cut-off' if the file does not end as it should. */
export async function* readFrames(file: AsyncIterable<Buffer>): AsyncGenerator<{ envelope: Buffer; at: number }> {
  await using source = new ByteSource(file);
  const head = await source.take(MAGIC.length + 1);
  if (head.length <= MAGIC.length || !head.subarray(0, -1).equals(MAGIC))
    throw new Failure('not-a-courier-file', 'This is not a courier file.');
  if (head.at(-1) !== VERSION) {
    throw new Failure(
      'courier-too-new',
      `This courier file is of version ${head.at(-1)}. Install a newer People Finder to read it.`,
    );
  }
  for (let at = head.length; ; ) {
    const prefix = await source.take(LENGTH_BYTES);
    if (prefix.length < LENGTH_BYTES) throw cutOff(`is cut off at byte ${at + prefix.length}`);
    const length = prefix.readUInt32BE();
    // A stick that was pulled out too early often leaves zeros, so they alone are no end.
    if (length === 0 && (await source.take(END_MARK.length - LENGTH_BYTES)).equals(END_MARK.subarray(LENGTH_BYTES)))
      return;
    if (length === 0 || length > MAX_ENVELOPE_BYTES) throw cutOff(`is damaged from byte ${at}`);
    const envelope = await source.take(length);
    if (envelope.length < length) throw cutOff(`is cut off at byte ${at + LENGTH_BYTES + envelope.length}`);
    yield { envelope, at };
    at += LENGTH_BYTES + length;
  }
}

function cutOff(fault: string): Failure {
  return new Failure('courier-cut-off', `The courier file ${fault}. Ask for a new copy to get the rest.`);
}
