import { createHash, createPublicKey, diffieHellman, generateKeyPairSync, hkdfSync, type KeyObject } from 'node:crypto';
import { z } from 'zod';
import { Failure } from '../../shared/failure.ts';
import type { Channel } from './channel.ts';
import { FrameCipher } from './frame-cipher.ts';
import { checkHead, type Message, protocolFailure } from './message.ts';

export const SYNC_VERSION = 1;
export const SYNC_PATH = '/sync/v1';

const hello = z.object({ version: z.int(), introduce: z.boolean().default(false) });

export interface Exchanged {
  /** Names this connection and no other. Both ends sign it, so a proof cannot be relayed. */
  transcript: Buffer;
  /** Whether both ends are to show their certificates, and not just name their keys. */
  introduce: boolean;
}

/** Agrees on fresh keys inside the WebSocket, since a reverse proxy ends TLS before the server sees it. */
export async function exchangeKeys(channel: Channel, side: 'client' | 'server', introduce = false): Promise<Exchanged> {
  const ours = generateKeyPairSync('x25519');
  // The raw key is the tail of its SPKI form.
  const ourKey = ours.publicKey.export({ type: 'spki', format: 'der' }).subarray(-32);
  const greeting = { version: SYNC_VERSION, ...(introduce && { introduce }) };

  if (side === 'client') void channel.send(greeting, ourKey);
  const theirs = readHello(await channel.next());
  const secret = sharedSecret(ours.privateKey, theirs.body);
  if (side === 'server') void channel.send(greeting, ourKey);

  const keys = side === 'client' ? [ourKey, theirs.body] : [theirs.body, ourKey];
  const transcript = createHash('sha256').update('people-finder sync 1\0').update(Buffer.concat(keys)).digest();
  const cipherOf = (sender: string): FrameCipher =>
    new FrameCipher(Buffer.from(hkdfSync('sha256', secret, transcript, sender, 32)));
  channel.secure(cipherOf(side), cipherOf(side === 'client' ? 'server' : 'client'));
  return { transcript, introduce: introduce || theirs.head.introduce };
}

function readHello(message: Message): Message<z.infer<typeof hello>> {
  const checked = checkHead(hello, message);
  if (checked.head.version !== SYNC_VERSION) {
    throw new Failure(
      'sync-version',
      `Sync versions ${SYNC_VERSION} and ${checked.head.version} cannot talk. Upgrade the older side.`,
    );
  }
  return checked;
}

function sharedSecret(privateKey: KeyObject, theirKey: Buffer): Buffer {
  try {
    const key = { kty: 'OKP', crv: 'X25519', x: theirKey.toString('base64url') };
    return diffieHellman({ privateKey, publicKey: createPublicKey({ key, format: 'jwk' }) });
  } catch {
    throw protocolFailure('its greeting holds no usable key');
  }
}
