import type { KeyObject } from 'node:crypto';
import forge from 'node-forge';

/** A PKCS#10 request in PEM. */
export function signingRequestFor(privateKey: KeyObject) {
  const key = forge.pki.privateKeyFromPem(privateKey.export({ type: 'pkcs1', format: 'pem' }).toString());
  const request = forge.pki.createCertificationRequest();
  request.publicKey = forge.pki.setRsaPublicKey(key.n, key.e);
  request.sign(key, forge.md.sha256.create());
  return forge.pki.certificationRequestToPem(request);
}
