import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { revokeKey } from '../registry/authority-actions.ts';
import { listCentres } from '../sync/centres.ts';
import { signerOf } from '../trust/keys.ts';
import { openRoot } from './root.ts';

const SHORTEST_FINGERPRINT = 8;

/** Revokes, as the root, the one centre that has this name or whose fingerprint starts so. */
export async function revokeCentre(
  node: Node,
  named: string,
  terms: { reason?: string; distrustSince?: number } = {},
): Promise<{ fingerprint: string; name: string }> {
  const root = await openRoot(node);
  const matching = (await listCentres(node)).filter(
    ({ name, fingerprint }) =>
      name === named.trim().normalize('NFC') ||
      (named.length >= SHORTEST_FINGERPRINT && fingerprint.startsWith(named.toLowerCase())),
  );
  const [centre, another] = matching;
  if (!centre) throw new Failure('not-found', `No centre is called "${named}". "server centres" lists them.`);
  if (another) {
    const keys = matching.map(({ fingerprint }) => fingerprint.slice(0, 16)).join(', ');
    throw new Failure('ambiguous', `Several centres match "${named}". Name one by its fingerprint: ${keys}.`);
  }
  await revokeKey(node.registry, signerOf(root.privateKey), centre.fingerprint, terms);
  return { fingerprint: centre.fingerprint, name: centre.name };
}
