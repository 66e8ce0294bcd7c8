import {
  constants,
  createCipheriv,
  createDecipheriv,
  hash,
  type KeyObject,
  privateDecrypt,
  publicEncrypt,
  randomBytes,
  sign,
  verify,
} from 'node:crypto';
import { Failure } from '../../shared/failure.ts';
import { ByteCursor } from '../node/byte-cursor.ts';
import { badParcel } from '../sync/parcel.ts';
import { type Certificate, readCertificate } from '../trust/certificates.ts';
import type { Signer } from '../trust/keys.ts';

// Head: version, nonce, a count, and for each recipient a hint and the content key under RSA-OAEP.
// Body, under AES-256-GCM with the head as associated data: the sender's certificate, their signature, the content.
const VERSION = 1;
const NONCE_BYTES = 12;
const HINT_BYTES = 8;
const TAG_BYTES = 16;
const OAEP = { padding: constants.RSA_PKCS1_OAEP_PADDING, oaepHash: 'sha256' };

const MAX_RECIPIENTS = 2000;

export interface Recipient {
  fingerprint: string;
  publicKey: KeyObject;
}

export interface Opened {
  /** It signed the content. Whether it is trusted is the caller's question. */
  sender: Certificate;
  content: Buffer;
  isAddressedTo(fingerprint: string): boolean;
}

/** Differs in every envelope, so that a listener cannot tell who is addressed. */
function hintOf(nonce: Buffer, fingerprint: string): Buffer {
  return hash('sha256', Buffer.concat([nonce, Buffer.from(fingerprint)]), 'buffer').subarray(0, HINT_BYTES);
}

function signedBytes(head: Buffer, content: Buffer): Buffer {
  return Buffer.from(`people-finder envelope ${hash('sha256', head)} ${hash('sha256', content)}`);
}

function twoBytes(value: number): Buffer {
  return Buffer.of(value >> 8, value & 0xff);
}

const withLength = (bytes: Buffer): Buffer[] => [twoBytes(bytes.length), bytes];

export function seal(
  content: Buffer,
  sender: { signer: Signer; pem: string },
  recipients: readonly Recipient[],
): Buffer {
  if (recipients.length > MAX_RECIPIENTS) {
    throw new Failure('too-many-centres', `A parcel can be addressed to at most ${MAX_RECIPIENTS} centres.`);
  }
  const [key, nonce] = [randomBytes(32), randomBytes(NONCE_BYTES)];
  const slots = recipients.flatMap(({ fingerprint, publicKey }) => [
    hintOf(nonce, fingerprint),
    ...withLength(publicEncrypt({ key: publicKey, ...OAEP }, key)),
  ]);
  const head = Buffer.concat([Buffer.of(VERSION), nonce, twoBytes(recipients.length), ...slots]);
  const signature = sign('sha256', signedBytes(head, content), sender.signer.privateKey);
  const cipher = createCipheriv('aes-256-gcm', key, nonce).setAAD(head);
  const body = [...withLength(Buffer.from(sender.pem)), ...withLength(signature), content].map((part) =>
    cipher.update(part),
  );
  return Buffer.concat([head, ...body, cipher.final(), cipher.getAuthTag()]);
}

/** Undefined where it is addressed to others only. */
export function unseal(envelope: Buffer, recipient: Signer): Opened | undefined {
  const outer = new ByteCursor(envelope, badParcel);
  const version = outer.u8();
  if (version !== VERSION) throw badParcel(`it is of version ${version}, and this release reads version ${VERSION}`);
  const nonce = outer.take(NONCE_BYTES);
  const count = outer.u16();
  if (count > MAX_RECIPIENTS) throw badParcel(`it names more than ${MAX_RECIPIENTS} recipients`);
  const slots = Array.from({ length: count }, () => ({
    hint: outer.take(HINT_BYTES),
    wrappedKey: outer.take(outer.u16()),
  }));
  const slotOf = (fingerprint: string): (typeof slots)[number] | undefined => {
    const wanted = hintOf(nonce, fingerprint);
    return slots.find(({ hint }) => hint.equals(wanted));
  };
  const own = slotOf(recipient.fingerprint);
  if (!own) return undefined;

  const head = envelope.subarray(0, outer.offset);
  const inner = new ByteCursor(decrypt(outer.rest(), own.wrappedKey, recipient.privateKey, nonce, head), badParcel);
  const sender = readCertificate(inner.text(inner.u16()));
  const signature = inner.take(inner.u16());
  const content = inner.rest();
  if (!verify('sha256', signedBytes(head, content), sender.publicKey, signature))
    throw badParcel("its sender's signature is wrong");
  return { sender, content, isAddressedTo: (fingerprint) => slotOf(fingerprint) !== undefined };
}

function decrypt(body: Buffer, wrappedKey: Buffer, privateKey: KeyObject, nonce: Buffer, head: Buffer): Buffer {
  try {
    const key = privateDecrypt({ key: privateKey, ...OAEP }, wrappedKey);
    const decipher = createDecipheriv('aes-256-gcm', key, nonce, { authTagLength: TAG_BYTES });
    decipher.setAAD(head).setAuthTag(body.subarray(-TAG_BYTES));
    return Buffer.concat([decipher.update(body.subarray(0, -TAG_BYTES)), decipher.final()]);
  } catch {
    throw badParcel('it was changed or cut after it was sealed');
  }
}
