import { type Centre, COMPARED_DIGITS, type TrustedCentres } from '../../shared/api/certificates.ts';
import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { recordAudit } from '../registry/audit.ts';
import { addAnchor, removeAnchor, revokeKey } from '../registry/authority-actions.ts';
import { type Certificate, isIssuedBy, readCertificate } from './certificates.ts';
import { stateOf } from './certified-keys.ts';
import { pemBlocks, toPem } from './der.ts';
import type { Signer } from './keys.ts';

export async function listCentres(node: Node): Promise<TrustedCentres> {
  const { name, fingerprint } = node.identity.certificate;
  const trust = await node.registry.trust();
  const trusted = trust
    .keys()
    .filter(({ anchored, signatory }) => anchored && signatory.fingerprint !== fingerprint)
    .filter(({ signatory }) => stateOf(trust, signatory.fingerprint, node.clock.now()) === 'valid')
    .map(({ signatory }) => ({
      name: signatory.name,
      fingerprint: signatory.fingerprint,
      role: signatory.role === 'root' ? ('root' as const) : ('centre' as const),
    }));
  return { own: { name, fingerprint }, trusted };
}

/** A centre's own self-signed certificate, in PEM or DER. */
export function readCentreFile(file: Buffer): Certificate {
  const notACentre = (cause?: unknown): Failure =>
    new Failure(
      'not-a-centre-file',
      'This is not a centre\'s file. The other centre saves it on its Certificates screen, or with "people-finder trust export".',
      { cause },
    );
  let certificate: Certificate;
  try {
    certificate = readCertificate(toPem('CERTIFICATE', pemBlocks(file, 'CERTIFICATE')[0] ?? file));
  } catch (cause) {
    throw notACentre(cause);
  }
  if (certificate.role !== 'centre' || !isIssuedBy(certificate, certificate.publicKey)) throw notACentre();
  return certificate;
}

/** Takes a fingerprint as people write down what they hear. */
function digitsOf(typed: string): string {
  const digits = typed
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s:.-]/g, '')
    .replaceAll('o', '0');
  if (digits.length >= COMPARED_DIGITS) return digits;
  throw new Failure(
    'fingerprint-too-short',
    `Give at least the first ${COMPARED_DIGITS} characters of the fingerprint: its first five groups.`,
  );
}

/** The refusal never shows the file's fingerprint, or it would simply be copied in. */
export async function trustCentre(node: Node, file: Buffer, typedFingerprint: string, by?: Signer): Promise<Centre> {
  const { name, fingerprint, pem } = readCentreFile(file);
  if (fingerprint === node.registry.centre.fingerprint) {
    throw new Failure(
      'not-a-centre-file',
      "This is this centre's own file. Take it to the other centre, and bring theirs here.",
    );
  }
  if (!fingerprint.startsWith(digitsOf(typedFingerprint))) {
    throw new Failure(
      'fingerprint-differs',
      'That is not the fingerprint of this file. Check what you typed. If it still differs, the file is not theirs: do not trust it.',
    );
  }
  if ((await node.registry.trust()).key(fingerprint)?.revocation) {
    throw new Failure(
      'certificate-revoked',
      `Trust in ${name} was ended for good. It needs a new data folder, and so a new key.`,
    );
  }
  await addAnchor(node.registry, pem);
  await recordAudit(node.registry, { actor: by, action: 'centre-trusted', subject: fingerprint, detail: name });
  return { name, fingerprint };
}

/** With `keepRecords` it is a revocation, which cannot be undone. Without, all that the centre signed waits until it is trusted again. */
export async function distrustCentre(
  node: Node,
  typedFingerprint: string,
  { keepRecords }: { keepRecords: boolean },
  by?: Signer,
): Promise<Centre> {
  const { registry } = node;
  const digits = digitsOf(typedFingerprint);
  const centre = (await listCentres(node)).trusted.find(
    ({ role, fingerprint }) => role === 'centre' && fingerprint.startsWith(digits),
  );
  if (!centre)
    throw new Failure('not-found', `No centre with the fingerprint ${typedFingerprint} was trusted by hand.`);
  const { name, fingerprint } = centre;
  if (keepRecords) await revokeKey(registry, registry.centre, fingerprint, { by: by?.fingerprint });
  else await removeAnchor(registry, fingerprint);
  await recordAudit(registry, { actor: by, action: 'centre-distrusted', subject: fingerprint, detail: name });
  if (stateOf(await registry.trust(), fingerprint, node.clock.now()) === 'valid') {
    throw new Failure(
      'trusted-through-server',
      `${name} is no longer trusted by hand, but your server still certifies it. Only the server can revoke that.`,
    );
  }
  return { name, fingerprint };
}
