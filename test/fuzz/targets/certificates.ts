import { execFileSync, spawnSync } from 'node:child_process';
import { createPublicKey } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readCentreFile } from '../../../main/trust/centres.ts';
import { createAuthority, issueCertificate } from '../../../main/trust/certificates.ts';
import { pemBlocks } from '../../../main/trust/der.ts';
import { generatePrivateKey } from '../../../main/trust/keys.ts';
import { readPkcs12, writePkcs12 } from '../../../main/trust/pkcs12.ts';
import { readSigningRequest } from '../../../main/trust/signing-request.ts';
import { Failure } from '../../../shared/failure.ts';
import { signingRequestFor } from '../../support/signing-request.ts';
import type { FuzzTarget } from '../target.ts';

const passphrase = 'lantern olive quarry';
const hasOpenssl = String(spawnSync('openssl', ['version']).stdout).startsWith('OpenSSL 3');
const READERS = [readCentreFile, readSigningRequest, (file: Buffer) => readPkcs12(file, passphrase)];

/** With one round of key stretching: certificates in clear as in ours, and encrypted as OpenSSL and Windows do. */
function unstretchedKeyFiles(pems: string) {
  const folder = mkdtempSync(join(tmpdir(), 'people-finder-fuzz-'));
  writeFileSync(join(folder, 'pems'), pems);
  const command = ['pkcs12', '-export', '-in', 'pems', '-iter', '1', '-passout', `pass:${passphrase}`, '-certpbe'];
  const files = ['NONE', 'AES-256-CBC', 'PBE-SHA1-3DES'].map((scheme) =>
    execFileSync('openssl', [...command, scheme], { cwd: folder }),
  );
  rmSync(folder, { recursive: true });
  return files;
}

export const target: FuzzTarget = {
  name: 'certificates',
  async seeds() {
    const privateKey = await generatePrivateKey();
    const publicKey = createPublicKey(privateKey);
    const centre = createAuthority({ name: 'North', role: 'centre', privateKey, now: 0 });
    const staff = issueCertificate(
      { certificate: centre, privateKey },
      { name: 'Ana', role: 'volunteer', publicKey, notBefore: 0, notAfter: 1e12 },
    );
    const pems = Buffer.from(centre.pem + signingRequestFor(privateKey));
    return [
      pems,
      ...pemBlocks(pems, 'CERTIFICATE'),
      ...pemBlocks(pems, 'CERTIFICATE REQUEST'),
      ...(hasOpenssl
        ? unstretchedKeyFiles(privateKey.export({ type: 'pkcs8', format: 'pem' }) + staff.pem)
        : [writePkcs12({ privateKey, chain: [staff] }, passphrase)]),
    ];
  },
  run(input) {
    let refusal: unknown;
    for (const read of READERS) {
      try {
        return read(input);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
        refusal = error;
      }
    }
    throw refusal;
  },
};
