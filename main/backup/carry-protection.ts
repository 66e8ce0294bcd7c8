import { chunksOf } from '../../shared/collections.ts';
import type { Node } from '../node/node.ts';
import type { Kind } from '../registry/entry-kinds.ts';
import { IS_DECISION } from '../registry/facts.ts';
import { readBatches } from '../registry/log-reader.ts';
import { selectIn } from '../store/store.ts';

/** With their undoings, so that a takedown that was reversed erases nothing, and the certificates that give them power. */
const PROTECTIVE: readonly Kind[] = [
  'restrict',
  'takedown',
  'delete',
  'retract',
  'flag',
  'block',
  'revocation',
  'adopt',
  'undo',
  'certificate',
];
const BATCHES_AT_ONCE = 50;

/** Going back to a backup must not expose someone who has been protected since. Returns how many batches were copied. */
export async function carryProtection(current: Node, restored: Node): Promise<number> {
  if (current.registry.centre.fingerprint !== restored.registry.centre.fingerprint) return 0;
  const { read } = current.store;
  const protective = read.selectFrom('entries').select('batch_seq').where(IS_DECISION).where('kind', 'in', PROTECTIVE);
  const hashes = (await read.selectFrom('batches').select('hash').where('seq', 'in', protective).execute()).map(
    ({ hash }) => hash,
  );
  const held = await selectIn(hashes, (chunk) =>
    restored.store.read.selectFrom('batches').select('hash').where('hash', 'in', chunk).execute(),
  );
  const missing = [...new Set(hashes).difference(new Set(held.map(({ hash }) => hash)))];
  for (const chunk of chunksOf(missing, BATCHES_AT_ONCE)) {
    await restored.registry.receive(await Array.fromAsync(readBatches(read, { hashes: chunk })), 'restore');
  }
  return missing.length;
}
