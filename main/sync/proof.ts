import { type KeyObject, sign, verify } from 'node:crypto';
import { z } from 'zod';
import { Failure } from '../../shared/failure.ts';
import { MAX_CERTIFICATE_BYTES } from '../trust/certificates.ts';

type Side = 'client' | 'server';

const pem = z.string().max(MAX_CERTIFICATE_BYTES).optional();

/** The first encrypted message, from the server. Its body is the signature. */
export const serverProof = z.object({ certificate: pem, root: pem });
/** The client's answer. With `invitation`, it asks to join and `certificate` is its self-signed one. */
export const clientProof = z.object({
  key: z.string().regex(/^[0-9a-f]{64}$/),
  certificate: pem,
  invitation: z.string().max(200).optional(),
});
export const welcome = z.object({ certificate: pem.unwrap() });

function statement(side: Side, transcript: Buffer): Buffer {
  return Buffer.concat([Buffer.from(`people-finder sync 1 ${side}\0`), transcript]);
}

export function prove(side: Side, transcript: Buffer, privateKey: KeyObject): Buffer {
  return sign('sha256', statement(side, transcript), privateKey);
}

export function isProof(side: Side, transcript: Buffer, publicKey: KeyObject, signature: Buffer): boolean {
  return verify('sha256', statement(side, transcript), publicKey, signature);
}

export function wrongServer(url: string): Failure {
  return new Failure(
    'wrong-server',
    `What answers at ${url} is not the server that the invitation named. Nothing was sent to it.`,
  );
}
