import { promisify } from 'node:util';
import { brotliCompress, brotliDecompressSync, constants } from 'node:zlib';
import { Failure } from '../../shared/failure.ts';
import { ByteCursor } from '../node/byte-cursor.ts';
import { hasErrorCode } from '../node/private-files.ts';
import { type Batch, isWhole, MAX_BATCH_ENTRIES, SALT_BYTES } from '../registry/batch.ts';

// A parcel is: a version byte, the length of its compressed text in four bytes, that text, then the raw bytes.
// Signatures, salts and hashes do not compress, so they stay out of the text, whose fields each end with a NUL.
const VERSION = 1;
const PREFIX_BYTES = 5;
const HASH_BYTES = 32;
const WHOLE = '+';
const ERASED = '-';
const BROTLI_QUALITY = 6;

/** On another thread, so that searches are answered while a peer fetches everything. */
const compress = promisify(brotliCompress);

/** Packed or unpacked. The largest batch fits, even at three bytes a character. */
export const MAX_PARCEL_BYTES = 50 * 1024 * 1024;
export const MAX_PARCEL_BATCHES = 2000;
export const MAX_PARCEL_ENTRIES = 50_000;
/** A parcel of about this many characters compresses well, and a cut loses little. */
export const USUAL_PARCEL_SIZE = 300_000;

/** Packs what `groupForParcels` yields, or any list within the limits. */
export async function packParcel(batches: readonly Batch[]): Promise<Buffer> {
  const fields: (string | number)[] = [];
  const raw: Buffer[] = [];
  for (const batch of batches) {
    const signature = Buffer.from(batch.signature, 'base64');
    fields.push(batch.header, signature.length, batch.entries.length);
    for (const entry of batch.entries) {
      if (isWhole(entry)) fields.push(WHOLE + entry.kind, entry.id, entry.body);
      else fields.push(ERASED + entry.kind, entry.id);
    }
    const digests = batch.entries.map((entry) => (isWhole(entry) ? entry.salt : entry.hash));
    raw.push(signature, Buffer.from(digests.join(''), 'hex'));
  }
  const text = Buffer.from([...fields, ''].join('\0'));
  const entryCount = batches.reduce((sum, batch) => sum + batch.entries.length, 0);
  if (text.length > MAX_PARCEL_BYTES || batches.length > MAX_PARCEL_BATCHES || entryCount > MAX_PARCEL_ENTRIES) {
    throw new Failure('parcel-too-large', 'These batches do not fit in one parcel.');
  }
  const compressed = await compress(text, {
    chunkSize: Math.max(constants.Z_MIN_CHUNK, Math.ceil(text.length / 4)),
    params: { [constants.BROTLI_PARAM_QUALITY]: BROTLI_QUALITY, [constants.BROTLI_PARAM_SIZE_HINT]: text.length },
  });
  const prefix = Buffer.alloc(PREFIX_BYTES, VERSION);
  prefix.writeUInt32BE(compressed.length, 1);
  return Buffer.concat([prefix, compressed, ...raw]);
}

/** The batches of a parcel, as yet unverified: hand them to `registry.receive`. */
export function unpackParcel(bytes: Buffer): unknown[] {
  const { text, raw } = splitParcel(bytes);
  const batches: Batch[] = [];
  let entryCount = 0;
  while (text.remaining > 0) {
    if (batches.length === MAX_PARCEL_BATCHES) throw badParcel(`it holds more than ${MAX_PARCEL_BATCHES} batches`);
    const header = readField(text);
    const signature = raw.text(readCount(text), 'base64');
    const length = readCount(text);
    entryCount += length;
    if (length > MAX_BATCH_ENTRIES || entryCount > MAX_PARCEL_ENTRIES) throw badParcel('it holds too many entries');
    const entries = Array.from({ length }, () => {
      const marked = readField(text);
      const kind = marked.slice(1);
      const id = readField(text);
      if (marked[0] === WHOLE) return { kind, id, salt: raw.text(SALT_BYTES, 'hex'), body: readField(text) };
      if (marked[0] === ERASED) return { kind, id, hash: raw.text(HASH_BYTES, 'hex') };
      throw badParcel('an entry is marked neither whole nor erased');
    });
    batches.push({ header, signature, entries });
  }
  if (raw.remaining > 0) throw badParcel('bytes follow its end');
  return batches;
}

/** Cuts a stream of batches into lists that each make a parcel of about `size` characters. */
export async function* groupForParcels<B extends Batch>(
  batches: AsyncIterable<B> | Iterable<B>,
  size: number | (() => number) = USUAL_PARCEL_SIZE,
): AsyncGenerator<B[]> {
  let group: B[] = [];
  let characters = 0;
  let entries = 0;
  for await (const batch of batches) {
    const own = batch.entries.reduce(
      (sum, entry) => sum + entry.id.length + (isWhole(entry) ? entry.body.length : HASH_BYTES),
      batch.header.length + batch.signature.length,
    );
    const fits =
      characters + own <= (typeof size === 'number' ? size : size()) &&
      entries + batch.entries.length <= MAX_PARCEL_ENTRIES &&
      group.length < MAX_PARCEL_BATCHES;
    if (!fits && group.length > 0) {
      yield group;
      [group, characters, entries] = [[], 0, 0];
    }
    group.push(batch);
    characters += own;
    entries += batch.entries.length;
  }
  if (group.length > 0) yield group;
}

function splitParcel(bytes: Buffer): { text: ByteCursor; raw: ByteCursor } {
  if (bytes.length > MAX_PARCEL_BYTES) throw badParcel(`it is larger than ${MAX_PARCEL_BYTES} bytes`);
  const raw = new ByteCursor(bytes, badParcel);
  const version = raw.u8();
  if (version !== VERSION) throw badParcel(`it is of version ${version}, and this release reads version ${VERSION}`);
  const compressed = raw.take(raw.u32());
  try {
    return {
      text: new ByteCursor(brotliDecompressSync(compressed, { maxOutputLength: MAX_PARCEL_BYTES }), badParcel),
      raw,
    };
  } catch (error) {
    const tooLarge = hasErrorCode(error, 'ERR_BUFFER_TOO_LARGE');
    throw badParcel(tooLarge ? `it unpacks to more than ${MAX_PARCEL_BYTES} bytes` : 'its compressed text is damaged');
  }
}

function readField(text: ByteCursor): string {
  const end = text.bytes.indexOf(0, text.offset);
  if (end < 0) throw badParcel('its text is cut short');
  const field = text.text(end - text.offset);
  text.skip(1);
  return field;
}

function readCount(text: ByteCursor): number {
  const field = readField(text);
  if (!/^\d{1,4}$/.test(field)) throw badParcel('a count is not a number');
  return Number(field);
}

export function badParcel(cause: string): Failure {
  return new Failure('bad-parcel', `A parcel was refused: ${cause}.`);
}
