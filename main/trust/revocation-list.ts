import { X509Certificate } from 'node:crypto';
import forge from 'node-forge';
import type { Authority } from './certificates.ts';
import {
  type Asn1,
  childOf,
  fromDer,
  integer,
  octets,
  oid,
  primitive,
  sequence,
  signatureAlgorithm,
  signedPem,
  tagged,
  toDer,
} from './der.ts';

export interface RevokedSerial {
  serial: string;
  revokedAt: number;
}

const VERSION_2 = 1;
const AUTHORITY_KEY_ID = '2.5.29.35';
const LIST_NUMBER = '2.5.29.20';
const LIFETIME_MS = 30 * 86_400_000;

/** An X.509 CRL in PEM, for outside tools. Nodes learn of revocations from the log. */
export function writeRevocationList(authority: Authority, revoked: readonly RevokedSerial[], now: number): string {
  const issuerName = childOf(fromDer(new X509Certificate(authority.certificate.pem).raw), 0, 5);
  const rows = revoked.map(({ serial, revokedAt }) =>
    sequence(primitive(forge.asn1.Type.INTEGER, forge.util.hexToBytes(serial)), time(revokedAt)),
  );
  const body = sequence(
    integer(VERSION_2),
    signatureAlgorithm(),
    issuerName,
    time(now),
    time(now + LIFETIME_MS),
    // RFC 5280 wants an empty list left out.
    ...(rows.length > 0 ? [sequence(...rows)] : []),
    tagged(
      0,
      sequence(
        extension(AUTHORITY_KEY_ID, sequence(tagged(0, Buffer.from(authority.certificate.fingerprint, 'hex')))),
        // Revocations are never withdrawn, so their count only grows, whatever the clock does.
        extension(LIST_NUMBER, integer(revoked.length + 1)),
      ),
    ),
  );
  return signedPem('X509 CRL', body, authority.privateKey);
}

function extension(id: string, value: Asn1): Asn1 {
  return sequence(oid(id), octets(toDer(value)));
}

function time(epochMs: number): Asn1 {
  const date = new Date(epochMs);
  return date.getUTCFullYear() < 2050
    ? primitive(forge.asn1.Type.UTCTIME, forge.asn1.dateToUtcTime(date))
    : primitive(forge.asn1.Type.GENERALIZEDTIME, forge.asn1.dateToGeneralizedTime(date));
}
