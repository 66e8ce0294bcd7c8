import { createPublicKey, generateKeyPair, hash, type KeyObject } from 'node:crypto';
import { promisify } from 'node:util';
import type { Role } from '../../shared/roles.ts';

/** A key that signs batches. What it may do is decided by its certificate, never by the holder. */
export interface Signer {
  fingerprint: string;
  /** SPKI DER, in base64. */
  publicKey: string;
  privateKey: KeyObject;
}

export async function generatePrivateKey(modulusLength: 2048 | 3072 = 2048): Promise<KeyObject> {
  const { privateKey } = await promisify(generateKeyPair)('rsa', { modulusLength });
  return privateKey;
}

function spkiOf(key: KeyObject): Buffer {
  return (key.type === 'private' ? createPublicKey(key) : key).export({ type: 'spki', format: 'der' });
}

/** SHA-256 of the public key's SPKI DER, in hex. */
export function fingerprintOf(key: KeyObject): string {
  return hash('sha256', spkiOf(key));
}

export function signerOf(privateKey: KeyObject): Signer {
  return { fingerprint: fingerprintOf(privateKey), publicKey: spkiOf(privateKey).toString('base64'), privateKey };
}

/** A member of staff whose key is unlocked, as their certificate describes them. */
export interface StaffSigner extends Signer {
  name: string;
  role: Role;
}
