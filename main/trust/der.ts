import { type KeyObject, sign } from 'node:crypto';
import forge from 'node-forge';

// node-forge speaks "binary strings", one character a byte. These helpers keep that at the edge.
const { asn1 } = forge;
export type Asn1 = forge.asn1.Asn1;

export const SHA256_WITH_RSA = '1.2.840.113549.1.1.11';

export function toDer(value: Asn1): Buffer {
  return Buffer.from(asn1.toDer(value).getBytes(), 'latin1');
}

export function fromDer(der: Buffer): Asn1 {
  return asn1.fromDer(der.toString('latin1'));
}

export function toPem(type: string, der: Buffer): string {
  return forge.pem.encode({ type, body: der.toString('latin1') }).replaceAll('\r\n', '\n');
}

export function sequence(...items: Asn1[]): Asn1 {
  return asn1.create(asn1.Class.UNIVERSAL, asn1.Type.SEQUENCE, true, items);
}

export function primitive(type: forge.asn1.Type, bytes: string): Asn1 {
  return asn1.create(asn1.Class.UNIVERSAL, type, false, bytes);
}

export function oid(dotted: string): Asn1 {
  return primitive(asn1.Type.OID, asn1.oidToDer(dotted).getBytes());
}

export function integer(value: number): Asn1 {
  return primitive(asn1.Type.INTEGER, asn1.integerToDer(value).getBytes());
}

export function octets(bytes: Buffer): Asn1 {
  return primitive(asn1.Type.OCTETSTRING, bytes.toString('latin1'));
}

export function tagged(tag: number, value: Asn1 | Buffer): Asn1 {
  return Buffer.isBuffer(value)
    ? asn1.create(asn1.Class.CONTEXT_SPECIFIC, tag, false, value.toString('latin1'))
    : asn1.create(asn1.Class.CONTEXT_SPECIFIC, tag, true, [value]);
}

/** The element reached by following child positions. Throws if the structure has no such element. */
export function childOf(value: Asn1, ...path: number[]): Asn1 {
  return path.reduce((parent, position) => {
    const child = childrenOf(parent)[position];
    if (!child) throw new Error('an ASN.1 element is missing');
    return child;
  }, value);
}

export function childrenOf(value: Asn1): Asn1[] {
  return Array.isArray(value.value) ? value.value : [];
}

export function signatureAlgorithm(): Asn1 {
  return sequence(oid(SHA256_WITH_RSA), primitive(asn1.Type.NULL, ''));
}

/** The envelope shared by certificates and revocation lists. node:crypto signs a hundred times faster than node-forge. */
export function signedPem(type: string, body: Asn1, privateKey: KeyObject): string {
  const signature = sign('sha256', toDer(body), privateKey);
  const bits = primitive(asn1.Type.BITSTRING, `\0${signature.toString('latin1')}`);
  return toPem(type, toDer(sequence(body, signatureAlgorithm(), bits)));
}

export function bytesOf(value: Asn1): Buffer {
  if (Array.isArray(value.value)) return Buffer.concat(value.value.map(bytesOf));
  return Buffer.from(value.value, 'latin1');
}

export function oidOf(value: Asn1): string {
  return asn1.derToOid(String(value.value));
}

/** The PEM blocks of one type in a file, however a mail program or an editor has saved it. */
export function pemBlocks(file: Buffer, type: string): Buffer[] {
  // PEM is ASCII, so dropping zero bytes reads UTF-16 of either byte order.
  const text = file.toString('latin1').replaceAll('\0', '');
  const block = new RegExp(`-----BEGIN (?:NEW )?${type}-----([^-]*)-----END (?:NEW )?${type}-----`, 'g');
  return [...text.matchAll(block)].map((match) => Buffer.from(match[1] ?? '', 'base64'));
}
