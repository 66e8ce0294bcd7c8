import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes, timingSafeEqual } from 'node:crypto';
import { Failure } from '../../shared/failure.ts';
import { deriveKey, MAX_WORK_FACTOR, WORK_FACTOR } from '../trust/passphrase.ts';
import { ByteSource } from './byte-source.ts';

// Layout: magic, version, scrypt work factor, salt, header MAC; then AES-256-GCM chunks. As in the STREAM construction,
// a chunk's nonce is its number and a mark for the last one, so chunks cannot be moved, dropped or cut off unnoticed.
const MAGIC = Buffer.from('PFBACKUP');
const VERSION = 1;
const SALT_BYTES = 16;
const MAC_BYTES = 32;
const TAG_BYTES = 16;
export const CHUNK_BYTES = 65_536;

export async function* encrypt(
  plain: AsyncIterable<Buffer>,
  passphrase: string,
  work: number = WORK_FACTOR,
): AsyncGenerator<Buffer> {
  const header = Buffer.concat([MAGIC, Buffer.of(VERSION, work), randomBytes(SALT_BYTES)]);
  const { key, mac } = await keysFor(header, passphrase);
  yield Buffer.concat([header, mac]);

  await using source = new ByteSource(plain);
  for (let number = 0, isLast = false; !isLast; number++) {
    const chunk = await source.take(CHUNK_BYTES);
    isLast = await source.isAtEnd();
    const cipher = createCipheriv('aes-256-gcm', key, nonce(number, isLast));
    yield Buffer.concat([cipher.update(chunk), cipher.final(), cipher.getAuthTag()]);
  }
}

/** Yields only bytes that have been authenticated. */
export async function* decrypt(sealed: AsyncIterable<Buffer>, passphrase: string): AsyncGenerator<Buffer> {
  await using source = new ByteSource(sealed);
  const header = await source.take(MAGIC.length + 2 + SALT_BYTES);
  if (!header.subarray(0, MAGIC.length).equals(MAGIC))
    throw new Failure('not-a-backup', 'This is not a People Finder backup.');
  const storedMac = await source.take(MAC_BYTES);
  if (storedMac.length < MAC_BYTES) throw damagedAt(0);
  if (header.readUInt8(MAGIC.length) !== VERSION) {
    throw new Failure('newer-backup', 'This backup was made by a newer People Finder. Update, then try again.');
  }
  const { key, mac } = await keysFor(header, passphrase);
  if (!timingSafeEqual(mac, storedMac))
    throw new Failure('wrong-passphrase', 'The passphrase does not open this backup.');

  for (let number = 0, isLast = false; !isLast; number++) {
    const chunk = await source.take(CHUNK_BYTES + TAG_BYTES);
    isLast = await source.isAtEnd();
    yield openChunk(chunk, key, number, isLast);
  }
}

function openChunk(chunk: Buffer, key: Buffer, number: number, isLast: boolean): Buffer {
  try {
    const decipher = createDecipheriv('aes-256-gcm', key, nonce(number, isLast), { authTagLength: TAG_BYTES });
    decipher.setAuthTag(chunk.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(chunk.subarray(0, -TAG_BYTES)), decipher.final()]);
  } catch {
    throw damagedAt(number * (CHUNK_BYTES + TAG_BYTES));
  }
}

async function keysFor(header: Buffer, passphrase: string): Promise<{ key: Buffer; mac: Buffer }> {
  const work = header.readUInt8(MAGIC.length + 1);
  if (work < 1 || work > MAX_WORK_FACTOR) throw damagedAt(0);
  const secret = await deriveKey(passphrase, header.subarray(-SALT_BYTES), work);
  const subkey = (purpose: string): Buffer => Buffer.from(hkdfSync('sha256', secret, '', purpose, 32));
  return { key: subkey('content'), mac: createHmac('sha256', subkey('header')).update(header).digest() };
}

function nonce(number: number, isLast: boolean): Buffer {
  const bytes = Buffer.alloc(12);
  bytes.writeUIntBE(number, 5, 6);
  bytes.writeUInt8(Number(isLast), 11);
  return bytes;
}

function damagedAt(offset: number): Failure {
  return new Failure(
    'damaged-backup',
    `The backup is damaged or cut short, from about byte ${offset}. Try another copy.`,
  );
}
