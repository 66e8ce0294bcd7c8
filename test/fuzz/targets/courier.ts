import { Readable } from 'node:stream';
import { seal, unseal } from '../../../main/courier/envelope.ts';
import { readFrames, writeFrames } from '../../../main/courier/frames.ts';
import { createAuthority } from '../../../main/trust/certificates.ts';
import { generatePrivateKey, signerOf } from '../../../main/trust/keys.ts';
import type { FuzzTarget } from '../target.ts';

const privateKey = await generatePrivateKey();
const signer = signerOf(privateKey);
const certificate = createAuthority({ name: 'North', role: 'centre', privateKey, now: 0 });

// What an envelope holds is a parcel, which has a target of its own.
export const target: FuzzTarget = {
  name: 'courier file',
  async seeds() {
    const envelope = (to: (typeof certificate)[]) => seal(Buffer.from('content'), { signer, pem: certificate.pem }, to);
    const files = [[envelope([certificate])], [envelope([]), envelope([{ ...certificate, fingerprint: 'other' }])], []];
    return Promise.all(files.map(async (envelopes) => Buffer.concat(await Array.fromAsync(writeFrames(envelopes)))));
  },
  async run(input) {
    for await (const { envelope } of readFrames(Readable.from([input]))) unseal(envelope, signer);
  },
};
