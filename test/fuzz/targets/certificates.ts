import { createPublicKey } from 'node:crypto';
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
const READERS = [readCentreFile, readSigningRequest, (file: Buffer) => readPkcs12(file, passphrase)];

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
      writePkcs12({ privateKey, chain: [staff] }, passphrase),
    ];
  },
  run(input) {
    for (const read of READERS) {
      try {
        read(input);
      } catch (error) {
        if (!(error instanceof Failure)) throw error;
      }
    }
  },
};
