import { createCipheriv, createDecipheriv, createHmac, hkdfSync, randomBytes, timingSafeEqual } from 'node:crypto';
import { Failure } from '../../shared/failure.ts';
import { deriveKey, MAX_WORK_FACTOR, WORK_FACTOR } from '../trust/passphrase.ts';
import { ByteSource } from './byte-source.ts';

// Layout: magic, version, scrypt work factor and salt, file salt, header MAC; then AES-256-GCM chunks. As in the STREAM
// construction, a chunk's nonce is its number and a mark for the last, so none can be moved, dropped or cut off unnoticed.
export const MAGIC = Buffer.from('PFBACKUP');
const VERSION = 1;
const SALT_BYTES = 16;
const SALT_START = MAGIC.length + 2;
const MAC_BYTES = 32;
const TAG_BYTES = 16;
export const CHUNK_BYTES = 65_536;

/** What a passphrase stretches to, in base64. Unattended backups keep this, and never the passphrase. */
export interface BackupKey {
  work: number;
  salt: string;
  secret: string;
}

export async function backupKeyFrom(passphrase: string, work: number = WORK_FACTOR): Promise<BackupKey> {
  const salt = randomBytes(SALT_BYTES);
  return { work, salt: salt.toString('base64'), secret: (await deriveKey(passphrase, salt, work)).toString('base64') };
}

export function randomBackupKey(): BackupKey {
  return { work: 1, salt: randomBytes(SALT_BYTES).toString('base64'), secret: randomBytes(32).toString('base64') };
}

/** A file opens with whichever known key made it; failing that, the passphrase is asked for. */
export interface Unlocking {
  knownKeys?: readonly BackupKey[];
  passphrase(): string | Promise<string>;
}

export async function* encrypt(
  plain: AsyncIterable<Buffer>,
  { work, salt, secret }: BackupKey,
): AsyncGenerator<Buffer> {
  const header = Buffer.concat([MAGIC, Buffer.of(VERSION, work), Buffer.from(salt, 'base64'), randomBytes(SALT_BYTES)]);
  const { key, mac } = keysFor(header, Buffer.from(secret, 'base64'));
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
export async function* decrypt(sealed: AsyncIterable<Buffer>, unlocking: Unlocking): AsyncGenerator<Buffer> {
  await using source = new ByteSource(sealed);
  const header = await source.take(SALT_START + 2 * SALT_BYTES);
  if (!header.subarray(0, MAGIC.length).equals(MAGIC))
    throw new Failure('not-a-backup', 'This is not a People Finder backup.');
  const storedMac = await source.take(MAC_BYTES);
  if (storedMac.length < MAC_BYTES) throw damagedAt(0);
  if (header.readUInt8(MAGIC.length) !== VERSION) {
    throw new Failure('newer-backup', 'This backup was made by a newer People Finder. Update, then try again.');
  }
  const { key, mac } = keysFor(header, await secretFor(header, unlocking));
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

async function secretFor(header: Buffer, unlocking: Unlocking): Promise<Buffer> {
  const work = header.readUInt8(MAGIC.length + 1);
  if (work < 1 || work > MAX_WORK_FACTOR) throw damagedAt(0);
  const salt = header.subarray(SALT_START, SALT_START + SALT_BYTES);
  const known = unlocking.knownKeys?.find((key) => key.salt === salt.toString('base64'));
  return known ? Buffer.from(known.secret, 'base64') : deriveKey(await unlocking.passphrase(), salt, work);
}

function keysFor(header: Buffer, secret: Buffer): { key: Buffer; mac: Buffer } {
  const subkey = (purpose: string): Buffer =>
    Buffer.from(hkdfSync('sha256', secret, header.subarray(-SALT_BYTES), purpose, 32));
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
