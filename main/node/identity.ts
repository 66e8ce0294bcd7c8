import { createPrivateKey } from 'node:crypto';
import { join } from 'node:path';
import { type Authority, createAuthority, readCertificate } from '../trust/certificates.ts';
import { generatePrivateKey } from '../trust/keys.ts';
import { readOrCreatePrivateFile, writePrivateFile } from './private-files.ts';

export const DEFAULT_CENTRE_NAME = 'Coordination centre';

/** The centre's key and self-signed certificate, made on first use. The key has no passphrase, so routing needs no one present. */
export async function loadIdentity(dataDir: string, now: number): Promise<Authority> {
  const privateKey = createPrivateKey(
    await readOrCreatePrivateFile(keyPath(dataDir), async () =>
      (await generatePrivateKey()).export({ type: 'pkcs8', format: 'pem' }).toString(),
    ),
  );
  const pem = await readOrCreatePrivateFile(
    certificatePath(dataDir),
    async () => createAuthority({ name: DEFAULT_CENTRE_NAME, role: 'centre', privateKey, now }).pem,
  );
  return { privateKey, certificate: readCertificate(pem) };
}

export function saveCentreCertificate(dataDir: string, pem: string): Promise<void> {
  return writePrivateFile(certificatePath(dataDir), pem);
}

/** Has the folder act as the server whose database it now shares. Both are PEM text. */
export async function replaceIdentity(dataDir: string, privateKey: string, certificate: string): Promise<void> {
  await writePrivateFile(keyPath(dataDir), privateKey);
  await saveCentreCertificate(dataDir, certificate);
}

function keyPath(dataDir: string): string {
  return join(dataDir, 'keys', 'centre.key');
}

function certificatePath(dataDir: string): string {
  return join(dataDir, 'keys', 'centre.crt');
}
