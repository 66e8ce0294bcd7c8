import { type Certificate, isIssuedBy, readCertificate } from '../trust/certificates.ts';

/** Reading a certificate takes milliseconds, and the trust graph is rebuilt whenever one arrives. */
export class CertificateCache {
  readonly #read = new Map<string, Certificate | undefined>();
  readonly #verified = new WeakMap<Certificate, boolean>();

  read(pem: string): Certificate | undefined {
    if (!this.#read.has(pem)) {
      try {
        this.#read.set(pem, readCertificate(pem));
      } catch {
        this.#read.set(pem, undefined);
      }
    }
    return this.#read.get(pem);
  }

  isIssuedBy(certificate: Certificate, issuer: Certificate): boolean {
    if (certificate.issuerFingerprint !== issuer.fingerprint) return false;
    const verified = this.#verified.get(certificate) ?? isIssuedBy(certificate, issuer.publicKey);
    this.#verified.set(certificate, verified);
    return verified;
  }
}
