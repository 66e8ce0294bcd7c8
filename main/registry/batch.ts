import { createPublicKey, hash, type KeyObject, randomBytes, sign, verify } from 'node:crypto';
import { z } from 'zod';
import { Failure } from '../../shared/failure.ts';
import { remembering } from '../../shared/remembering.ts';
import { NEVER } from '../../shared/time.ts';
import { fingerprintOf, type Signer } from '../trust/keys.ts';
import { isErasable } from './entry-kinds.ts';

export const MAX_BATCH_ENTRIES = 1000;
/** In characters, over all entries of a batch. */
export const MAX_BATCH_SIZE = 16_000_000;
export const MAX_ID_LENGTH = 4000;
export const SALT_BYTES = 16;
const MAX_HEADER_LENGTH = 8000;
const REMEMBERED_KEYS = 1000;

/** `salt` is hex and `body` is JSON text, kept exactly as signed so that unknown fields pass on. */
export interface WholeEntry {
  kind: string;
  id: string;
  salt: string;
  body: string;
}

/** What erasure leaves of an entry. */
export interface ErasedEntry {
  kind: string;
  id: string;
  hash: string;
}

export type Entry = WholeEntry | ErasedEntry;

/** The unit that is signed, stored and sent. */
export interface Batch {
  /** JSON text, kept exactly as signed: `{"v":1,"key":<SPKI in base64>,"at":<epoch ms>}`. */
  header: string;
  /** RSASSA-PKCS1-v1_5 with SHA-256 over the batch's hash, in base64. */
  signature: string;
  entries: Entry[];
}

/** A batch whose hashes were computed, and whose signature was made or checked, here. */
export interface SealedBatch extends Batch {
  hash: string;
  signer: string;
  signedAt: number;
  entryHashes: string[];
}

// PostgreSQL cannot store a NUL, and a lone surrogate would not survive UTF-8.
const storableText = z.string().refine((text) => text.isWellFormed() && !text.includes('\0'), 'not storable text');
const entryName = { kind: z.string().regex(/^[a-z][a-z0-9-]{0,39}$/), id: storableText.min(1).max(MAX_ID_LENGTH) };

const batchSchema = z.object({
  header: storableText.max(MAX_HEADER_LENGTH),
  signature: z.base64().max(2000),
  entries: z
    .array(
      z.union([
        z.object({ ...entryName, salt: z.string().regex(/^[0-9a-f]{32}$/), body: storableText }),
        z.object({ ...entryName, hash: z.string().regex(/^[0-9a-f]{64}$/) }),
      ]),
    )
    .min(1)
    .max(MAX_BATCH_ENTRIES),
});
const headerSchema = z.object({ v: z.literal(1), key: z.base64(), at: z.number().int().min(0).max(NEVER) });

export function isWhole(entry: Entry): entry is WholeEntry {
  return 'body' in entry;
}

function hashOfEntry(entry: Entry): string {
  return isWhole(entry)
    ? hash('sha256', `${entry.salt}${entry.kind} ${entry.id.length} ${entry.id}${entry.body}`)
    : entry.hash;
}

/** Kinds and ids are covered beside the hashes, so they stay signed after erasure. */
function hashOfBatch(header: string, entries: readonly Entry[], entryHashes: readonly string[]): string {
  const lines = entries.map(({ kind, id }, index) => `${entryHashes[index]}${kind} ${id.length} ${id}\n`);
  return hash('sha256', `people-finder batch\n${header.length} ${header}\n${lines.join('')}`);
}

/** The prefix keeps a signature made for another purpose, such as a login challenge, from passing as a batch's. */
function signedBytes(batchHash: string): Buffer {
  return Buffer.from(`people-finder batch ${batchHash}`);
}

export function sealBatch(
  signer: Signer,
  signedAt: number,
  contents: readonly Omit<WholeEntry, 'salt'>[],
): SealedBatch {
  const salts = randomBytes(SALT_BYTES * contents.length);
  const entries = contents.map(({ kind, id, body }, index) => ({
    kind,
    id,
    salt: salts.toString('hex', index * SALT_BYTES, (index + 1) * SALT_BYTES),
    body,
  }));
  const header = JSON.stringify({ v: 1, key: signer.publicKey, at: signedAt });
  const entryHashes = entries.map(hashOfEntry);
  const batchHash = hashOfBatch(header, entries, entryHashes);
  const signature = sign('sha256', signedBytes(batchHash), signer.privateKey).toString('base64');
  return { header, signature, entries, hash: batchHash, signer: signer.fingerprint, signedAt, entryHashes };
}

/** Checks a batch's shape and signature. Whether its signer is trusted is the trust graph's question. */
export function verifyBatch(received: unknown): SealedBatch {
  const parsed = batchSchema.safeParse(received);
  if (!parsed.success) {
    const [issue] = parsed.error.issues;
    throw invalid(`it is malformed at ${issue?.path.join('.') || 'the top'} (${issue?.message})`);
  }
  const { header, signature, entries } = parsed.data;
  const size = entries.reduce((sum, entry) => sum + entry.id.length + (isWhole(entry) ? entry.body.length : 0), 0);
  if (size > MAX_BATCH_SIZE) throw invalid(`it holds more than ${MAX_BATCH_SIZE} characters`);
  const stripped = entries.find((entry) => !isWhole(entry) && !isErasable(entry.kind));
  if (stripped) throw invalid(`its ${stripped.kind} entry has lost its content, which is never erased`);

  const { key, signer, at } = readHeader(header);
  const entryHashes = entries.map(hashOfEntry);
  const batchHash = hashOfBatch(header, entries, entryHashes);
  if (!verify('sha256', signedBytes(batchHash), key, Buffer.from(signature, 'base64'))) {
    throw invalid('its signature does not match its content');
  }
  return { header, signature, entries, hash: batchHash, signer, signedAt: at, entryHashes };
}

function readHeader(header: string): SigningKey & { at: number } {
  try {
    const fields = headerSchema.parse(JSON.parse(header));
    const signing = signingKeyOf(fields.key);
    if (signing.key.asymmetricKeyType === 'rsa') return { ...signing, at: fields.at };
  } catch {
    // Reported below, as one cause.
  }
  throw invalid('its header is not a version 1 header with an RSA key');
}

interface SigningKey {
  key: KeyObject;
  signer: string;
}

/** Reading a key takes longer than verifying a small batch, and a few keys sign nearly all of them. */
const signingKeyOf = remembering(REMEMBERED_KEYS, (spki: string): SigningKey => {
  const key = createPublicKey({ key: Buffer.from(spki, 'base64'), type: 'spki', format: 'der' });
  return { key, signer: fingerprintOf(key) };
});

function invalid(cause: string): Failure {
  return new Failure('invalid-batch', `A batch was refused: ${cause}.`);
}
