import { createCipheriv, createDecipheriv, createPrivateKey, type KeyObject, randomBytes } from 'node:crypto';
import { z } from 'zod';
import { deriveKey, WORK_FACTOR } from './passphrase.ts';

const sealedKey = z.object({
  version: z.literal(1),
  work: z.int(),
  salt: z.base64(),
  iv: z.base64(),
  tag: z.base64(),
  data: z.base64(),
});

/** A private key under AES-256-GCM, keyed from a passphrase by scrypt, as JSON. */
export async function sealKey(privateKey: KeyObject, passphrase: string, work: number = WORK_FACTOR): Promise<string> {
  const [salt, iv] = [randomBytes(16), randomBytes(12)];
  const cipher = createCipheriv('aes-256-gcm', await deriveKey(passphrase, salt, work), iv);
  const data = Buffer.concat([cipher.update(privateKey.export({ type: 'pkcs8', format: 'der' })), cipher.final()]);
  return JSON.stringify({
    version: 1,
    work,
    salt: salt.toString('base64'),
    iv: iv.toString('base64'),
    tag: cipher.getAuthTag().toString('base64'),
    data: data.toString('base64'),
  } satisfies z.infer<typeof sealedKey>);
}

/** Undefined when the passphrase is wrong. */
export async function unsealKey(json: string, passphrase: string): Promise<KeyObject | undefined> {
  const sealed = sealedKey.parse(JSON.parse(json));
  const key = await deriveKey(passphrase, Buffer.from(sealed.salt, 'base64'), sealed.work);
  const decipher = createDecipheriv('aes-256-gcm', key, Buffer.from(sealed.iv, 'base64'), { authTagLength: 16 });
  decipher.setAuthTag(Buffer.from(sealed.tag, 'base64'));
  try {
    const der = Buffer.concat([decipher.update(sealed.data, 'base64'), decipher.final()]);
    return createPrivateKey({ key: der, format: 'der', type: 'pkcs8' });
  } catch {
    return undefined;
  }
}
