import { Failure, messageOf } from '../../../shared/failure.ts';
import { recipientsOf, takeParcel } from '../../courier/parcels.ts';
import type { Node } from '../../node/node.ts';
import { lastBatchSeq } from '../../registry/log-reader.ts';
import { type ParcelLabel, parcelOfItems } from '../parcel-items.ts';
import { PARCEL_SERVICE } from '../services.ts';
import type { Items } from '../wire/message.ts';

const UNTRUSTED_SENDER = ['unknown-sender', 'unknown-centre', 'centre-revoked'];
const UNTRUSTED = 'untrusted by ';

export interface ParcelOutcome {
  /** New batches; absent where the parcel was not opened. */
  stored?: number;
  refusals: string[];
  /** For the bundle's row. */
  contents: string | null;
  /** The fault may be ours, so the parcel is fetched again on the next link. */
  isWorthRetrying?: boolean;
}

async function untrustedMark(node: Node): Promise<string> {
  return UNTRUSTED + ((await recipientsOf(node)) ?? 'anyone');
}

export async function takeParcelBundle(node: Node, items: Items, source: string): Promise<ParcelOutcome> {
  const parcel = parcelOfItems(items);
  try {
    const after = await lastBatchSeq(node.store.read);
    const taken = await takeParcel(node, parcel, source);
    if (taken.outcome !== 'taken') return { refusals: [], contents: null };
    const through = await lastBatchSeq(node.store.read);
    const recipients = await recipientsOf(node);
    // Where a router holds this parcel, we need not pack its batches again. Unless other work was stored among them.
    const label: ParcelLabel | undefined =
      recipients && taken.reachesAll && through - after === taken.stored ? { after, through, recipients } : undefined;
    return { stored: taken.stored, refusals: taken.refusals, contents: label ? JSON.stringify(label) : null };
  } catch (error) {
    const code = error instanceof Failure ? error.code : '';
    if (UNTRUSTED_SENDER.includes(code)) return { refusals: [messageOf(error)], contents: await untrustedMark(node) };
    return { refusals: [messageOf(error)], contents: null, isWorthRetrying: code !== 'bad-parcel' };
  }
}

/** Forgets the parcels that were refused while other centres were trusted than now, and returns their ids. */
export async function forgetUntrustedParcels(node: Node): Promise<string[]> {
  const refused = await node.store.read
    .selectFrom('bundles')
    .select(['id', 'contents'])
    .where('service', '=', PARCEL_SERVICE)
    .where('person_id', 'is', null)
    .where('contents', 'like', `${UNTRUSTED}%`)
    .execute();
  const mark = refused.length > 0 ? await untrustedMark(node) : '';
  const ids = refused.filter(({ contents }) => contents !== mark).map(({ id }) => id);
  if (ids.length === 0) return ids;
  await node.store.write(async ({ db }) => {
    for (const id of ids)
      for (const table of ['bundles', 'bundle_bytes'] as const)
        await db.deleteFrom(table).where('id', '=', id).execute();
  });
  return ids;
}
