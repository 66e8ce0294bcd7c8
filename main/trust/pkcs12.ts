import {
  createCipheriv,
  createHmac,
  createPrivateKey,
  hash,
  type KeyObject,
  pbkdf2Sync,
  randomBytes,
  X509Certificate,
} from 'node:crypto';
import forge from 'node-forge';
import { Failure } from '../../shared/failure.ts';
import { type Certificate, readCertificate } from './certificates.ts';
import {
  type Asn1,
  bytesOf,
  childOf,
  childrenOf,
  fromDer,
  integer,
  octets,
  oid,
  oidOf,
  primitive,
  sequence,
  tagged,
  toDer,
  toPem,
} from './der.ts';

// The structures are node-forge's ASN.1; key derivation is node:crypto's. node-forge's own PKCS#12 code is too slow for a
// useful iteration count, and it encodes a passphrase outside ASCII differently from every other tool.

export interface Credential {
  privateKey: KeyObject;
  /** The holder's certificate first, then its issuers. */
  chain: [Certificate, ...Certificate[]];
}

export const MAX_PKCS12_BYTES = 65_536;
export const MAX_PKCS12_ITERATIONS = 1_000_000;
const MAX_PKCS12_SAFES = 4;
const ITERATIONS = 100_000;

const OID = {
  data: '1.2.840.113549.1.7.1',
  encryptedData: '1.2.840.113549.1.7.6',
  shroudedKeyBag: '1.2.840.113549.1.12.10.1.2',
  certificateBag: '1.2.840.113549.1.12.10.1.3',
  x509Certificate: '1.2.840.113549.1.9.22.1',
  localKeyId: '1.2.840.113549.1.9.21',
  pbes2: '1.2.840.113549.1.5.13',
  pbkdf2: '1.2.840.113549.1.5.12',
  hmacWithSha256: '1.2.840.113549.2.9',
  aes256Cbc: '2.16.840.1.101.3.4.1.42',
  sha256: '2.16.840.1.101.3.4.2.1',
};

// Exported by node-forge, but missing from its type declarations.
const { pbe } = forge.pki as unknown as {
  pbe: { getCipher(scheme: string, parameters: Asn1, password: string): forge.cipher.BlockCipher };
};

export function writePkcs12({ privateKey, chain }: Credential, passphrase: string): Buffer {
  const keyId = set(sequence(oid(OID.localKeyId), set(octets(Buffer.from(chain[0].fingerprint, 'hex')))));
  const certificateBags = chain.map(({ pem }, position) =>
    sequence(
      oid(OID.certificateBag),
      tagged(0, sequence(oid(OID.x509Certificate), tagged(0, octets(new X509Certificate(pem).raw)))),
      ...(position === 0 ? [keyId] : []),
    ),
  );
  const keyBag = sequence(oid(OID.shroudedKeyBag), tagged(0, shroud(privateKey, passphrase)), keyId);
  const safes = sequence(dataContent(sequence(...certificateBags)), dataContent(sequence(keyBag)));
  return toDer(sequence(integer(3), dataContent(safes), macOf(toDer(safes), passphrase)));
}

/** The file's MAC is not needed here: certificates carry their own signatures, and the key must match one of them. */
export function readPkcs12(file: Buffer, passphrase: string): Credential {
  if (file.length > MAX_PKCS12_BYTES)
    throw new Failure('bad-key-file', `A key file is at most ${MAX_PKCS12_BYTES} bytes.`);
  try {
    const safes = childrenOf(contentOf(childOf(fromDer(file), 1)));
    if (safes.length > MAX_PKCS12_SAFES)
      throw new Failure('bad-key-file', 'The file must hold one key and its certificates.');
    const bags = safes.flatMap((safe) => childrenOf(openSafe(safe, passphrase)));
    const valuesOf = (type: string): Asn1[] =>
      bags.filter((bag) => oidOf(childOf(bag, 0)) === type).map((bag) => childOf(bag, 1, 0));

    const [shrouded] = valuesOf(OID.shroudedKeyBag);
    if (!shrouded) throw new Failure('bad-key-file', 'The file holds no passphrase-protected key.');
    const privateKey = unshroud(shrouded, passphrase);
    const certificates = valuesOf(OID.certificateBag).map((bag) =>
      readCertificate(toPem('CERTIFICATE', bytesOf(childOf(bag, 1, 0)))),
    );
    const own = certificates.find(({ pem }) => new X509Certificate(pem).checkPrivateKey(privateKey));
    if (!own) throw new Failure('bad-key-file', 'The file holds no certificate for its key.');
    return { privateKey, chain: [own, ...certificates.filter((each) => each !== own)] };
  } catch (cause) {
    if (cause instanceof Failure) throw cause;
    throw new Failure('bad-key-file', 'This is not a key file (PKCS#12), or it is cut short.', { cause });
  }
}

function set(item: Asn1): Asn1 {
  return forge.asn1.create(forge.asn1.Class.UNIVERSAL, forge.asn1.Type.SET, true, [item]);
}

function algorithm(id: string): Asn1 {
  return sequence(oid(id), primitive(forge.asn1.Type.NULL, ''));
}

function dataContent(value: Asn1): Asn1 {
  return sequence(oid(OID.data), tagged(0, octets(toDer(value))));
}

function contentOf(content: Asn1): Asn1 {
  return fromDer(bytesOf(childOf(content, 1, 0)));
}

function shroud(privateKey: KeyObject, passphrase: string): Asn1 {
  const [salt, iv] = [randomBytes(16), randomBytes(16)];
  const cipher = createCipheriv('aes-256-cbc', pbkdf2Sync(passphrase, salt, ITERATIONS, 32, 'sha256'), iv);
  const encrypted = Buffer.concat([cipher.update(privateKey.export({ type: 'pkcs8', format: 'der' })), cipher.final()]);
  const derivation = sequence(
    oid(OID.pbkdf2),
    sequence(octets(salt), integer(ITERATIONS), algorithm(OID.hmacWithSha256)),
  );
  return sequence(
    sequence(oid(OID.pbes2), sequence(derivation, sequence(oid(OID.aes256Cbc), octets(iv)))),
    octets(encrypted),
  );
}

function unshroud(shrouded: Asn1, passphrase: string): KeyObject {
  checkIterations(childOf(shrouded, 0));
  try {
    return createPrivateKey({ key: toDer(shrouded), format: 'der', type: 'pkcs8', passphrase });
  } catch (cause) {
    throw wrongPassphrase(cause);
  }
}

/** OpenSSL and Windows encrypt the certificates as well as the key. */
function openSafe(safe: Asn1, passphrase: string): Asn1 {
  if (oidOf(childOf(safe, 0)) !== OID.encryptedData) return contentOf(safe);
  const content = childOf(safe, 1, 0, 1);
  checkIterations(childOf(content, 1));
  const scheme = oidOf(childOf(content, 1, 0));
  const password = scheme === OID.pbes2 ? forge.util.encodeUtf8(passphrase) : passphrase;
  const cipher = pbe.getCipher(scheme, childOf(content, 1, 1), password);
  try {
    cipher.update(forge.util.createBuffer(bytesOf(childOf(content, 2)).toString('latin1')));
    if (!cipher.finish()) throw new Error('bad padding');
    return forge.asn1.fromDer(cipher.output);
  } catch (cause) {
    throw wrongPassphrase(cause);
  }
}

function checkIterations(scheme: Asn1): void {
  const isPbes2 = oidOf(childOf(scheme, 0)) === OID.pbes2;
  if (isPbes2 && oidOf(childOf(scheme, 1, 0, 0)) !== OID.pbkdf2) {
    throw new Failure('bad-key-file', 'The file must be protected with PBKDF2.');
  }
  const count = Number.parseInt(
    bytesOf(isPbes2 ? childOf(scheme, 1, 0, 1, 1) : childOf(scheme, 1, 1)).toString('hex'),
    16,
  );
  if (!(count <= MAX_PKCS12_ITERATIONS)) {
    throw new Failure('bad-key-file', `The file asks for more than ${MAX_PKCS12_ITERATIONS} iterations.`);
  }
}

function wrongPassphrase(cause: unknown): Failure {
  return new Failure('wrong-passphrase', 'The passphrase does not open this file.', { cause });
}

/** RFC 7292 appendix B, for the one hash-sized block that a MAC key needs. */
function macOf(content: Buffer, passphrase: string): Asn1 {
  const MAC_KEY_PURPOSE = 3;
  const repeated = (bytes: Buffer): Buffer => Buffer.alloc(Math.ceil(bytes.length / 64) * 64, bytes);
  const salt = randomBytes(16);
  const password = Buffer.from(`${passphrase}\0`, 'utf16le').swap16();
  let key: Buffer = Buffer.concat([Buffer.alloc(64, MAC_KEY_PURPOSE), repeated(salt), repeated(password)]);
  for (let round = 0; round < ITERATIONS; round++) key = hash('sha256', key, 'buffer');
  const digest = createHmac('sha256', key).update(content).digest();
  return sequence(sequence(algorithm(OID.sha256), octets(digest)), octets(salt), integer(ITERATIONS));
}
