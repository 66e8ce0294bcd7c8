import { createPublicKey, type KeyObject, verify } from 'node:crypto';
import { Failure } from '../../shared/failure.ts';
import { MAX_CERTIFICATE_BYTES } from './certificates.ts';
import { childOf, fromDer, oidOf, pemBlocks, SHA256_WITH_RSA, toDer } from './der.ts';

const DIGESTS: Readonly<Record<string, string>> = {
  [SHA256_WITH_RSA]: 'sha256',
  '1.2.840.113549.1.1.12': 'sha384',
  '1.2.840.113549.1.1.13': 'sha512',
};

/**
 * The key of a PKCS#10 request, in PEM or DER, once its signature proves that the sender holds it.
 * Everything else the request asks for is ignored: the issuer alone decides name, role and powers.
 */
export function readSigningRequest(file: Buffer): KeyObject {
  if (file.length > MAX_CERTIFICATE_BYTES) {
    throw new Failure('bad-request-file', `A certificate request is at most ${MAX_CERTIFICATE_BYTES} bytes.`);
  }
  const { body, publicKey, algorithm, signature } = parse(file);
  const digest = DIGESTS[algorithm];
  if (publicKey.asymmetricKeyType !== 'rsa' || !digest) {
    throw new Failure(
      'bad-request-file',
      'The request must hold an RSA key and be signed with SHA-256, as made by: openssl req -new -newkey rsa:3072 -sha256',
    );
  }
  if (!verify(digest, body, publicKey, signature)) {
    throw new Failure('bad-request-file', 'The signature of the request is wrong: the file was damaged or altered.');
  }
  return publicKey;
}

function parse(file: Buffer): { body: Buffer; publicKey: KeyObject; algorithm: string; signature: Buffer } {
  try {
    const request = fromDer(pemBlocks(file, 'CERTIFICATE REQUEST')[0] ?? file);
    const bits = childOf(request, 2) as { bitStringContents?: string; value: unknown };
    return {
      body: toDer(childOf(request, 0)),
      publicKey: createPublicKey({ key: toDer(childOf(request, 0, 2)), format: 'der', type: 'spki' }),
      algorithm: oidOf(childOf(request, 1, 0)),
      signature: Buffer.from(bits.bitStringContents ?? String(bits.value), 'latin1').subarray(1),
    };
  } catch (cause) {
    throw new Failure('bad-request-file', 'This is not a certificate request (PKCS#10), or it is cut short.', {
      cause,
    });
  }
}
