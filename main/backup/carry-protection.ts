import { chunksOf } from '../../shared/collections.ts';
import type { Node } from '../node/node.ts';
import type { Kind } from '../registry/entry-kinds.ts';
import { IS_DECISION } from '../registry/facts.ts';
import { linkIdOf } from '../registry/ids.ts';
import { readBatches } from '../registry/log-reader.ts';
import { type Database, selectIn } from '../store/store.ts';

/** With their undoings, so that a takedown that was reversed erases nothing, and the certificates that give them power. */
const PROTECTIVE: readonly Kind[] = [
  'restrict',
  'takedown',
  'delete',
  'retract',
  'flag',
  'withdraw',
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
  await keepOutsidersOut(read, restored);
  const hashes = await protectiveBatches(read);
  const held = await selectIn(hashes, (chunk) =>
    restored.store.read.selectFrom('batches').select('hash').where('hash', 'in', chunk).execute(),
  );
  const missing = [...new Set(hashes).difference(new Set(held.map(({ hash }) => hash)))];
  for (const chunk of chunksOf(missing, BATCHES_AT_ONCE)) {
    await restored.registry.receive(await Array.fromAsync(readBatches(read, { hashes: chunk })), 'restore');
  }
  return missing.length;
}

async function protectiveBatches(db: Database): Promise<string[]> {
  const decisions = db
    .selectFrom('entries')
    .innerJoin('batches', 'batches.seq', 'entries.batch_seq')
    .select('batches.hash')
    .distinct()
    .where(IS_DECISION);
  // A record that was merged with a restricted one is restricted by that merge alone.
  const links = await db
    .selectFrom('links')
    .innerJoin('persons', (join) => join.on((on) => on('persons.id', 'in', [on.ref('low_id'), on.ref('high_id')])))
    .select(['low_id', 'high_id'])
    .where('verdict', '=', 'same')
    .where('restricted', '=', 1)
    .execute();
  const merges = await selectIn(
    links.map((link) => linkIdOf(link.low_id, link.high_id)),
    (ids) => decisions.where('kind', '=', 'same').where('id', 'in', ids).execute(),
  );
  return [...(await decisions.where('kind', 'in', PROTECTIVE).execute()), ...merges].map(({ hash }) => hash);
}

/** API keys and partners are not in the log. One that was shut out since must not get records again. */
async function keepOutsidersOut(current: Database, { store }: Node): Promise<void> {
  const revoked = await current.selectFrom('api_keys').selectAll().where('revoked_at', 'is not', null).execute();
  const pushedTo = await current.selectFrom('partners').select(['name', 'url']).where('pushes', '=', 1).execute();
  // When a restore is undone, a partner can be missing only because it was added later.
  const onceKnown = await current.selectFrom('audit').select('subject').where('action', '=', 'partner-saved').execute();
  await store.write(async ({ db }) => {
    for (const { id, revoked_at } of revoked)
      await db.updateTable('api_keys').set({ revoked_at }).where('id', '=', id).execute();
    for (const { name, url } of await db.selectFrom('partners').select(['name', 'url']).execute()) {
      const isPushedTo = pushedTo.some((partner) => partner.name === name && partner.url === url);
      if (isPushedTo || !onceKnown.some(({ subject }) => subject === name)) continue;
      await db.updateTable('partners').set({ pushes: 0 }).where('name', '=', name).execute();
    }
  });
}
