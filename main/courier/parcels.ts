import { hash } from 'node:crypto';
import { compareText } from '../../shared/collections.ts';
import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { storePhoto } from '../photos/photo-store.ts';
import { MAX_STORED_PHOTO_BYTES, photoHash } from '../photos/prepare.ts';
import type { Batch } from '../registry/batch.ts';
import { readBatches } from '../registry/log-reader.ts';
import { URGENT } from '../sync/backlog.ts';
import { checkPeer, isCentreUnder, readRoot } from '../sync/membership.ts';
import { groupForParcels, packParcel, unpackParcel } from '../sync/parcel.ts';
import type { Certificate } from '../trust/certificates.ts';
import { seal, unseal } from './envelope.ts';

/** The first byte of an envelope's content. A type that this release does not know is skipped. */
const CONTENT = { batches: 1, photo: 2 } as const;

/** The centres that are trusted now, this one included. */
async function trustedCentres({ registry, clock }: Node): Promise<Certificate[]> {
  const trust = await registry.trust();
  return trust
    .keys()
    .filter(
      ({ signatory }) => signatory.role === 'centre' && !trust.standingOf(signatory.fingerprint, clock.now())?.revoked,
    )
    .map(({ certificate }) => certificate)
    .sort((a, b) => compareText(a.fingerprint, b.fingerprint));
}

export async function otherCentres(node: Node): Promise<Certificate[]> {
  return (await trustedCentres(node)).filter(({ fingerprint }) => fingerprint !== node.registry.centre.fingerprint);
}

/** Names the set of centres that parcels are now encrypted to. Undefined while there is no other centre. */
export async function recipientsOf(node: Node): Promise<string | undefined> {
  const others = await otherCentres(node);
  return others.length > 0 ? hash('sha256', others.map(({ fingerprint }) => fingerprint).join()) : undefined;
}

export interface Packer {
  batches(batches: readonly Batch[]): Promise<Buffer>;
  photo(bytes: Buffer): Buffer;
}

/** Seals parcels to the centres that are trusted at this moment. */
export async function packerFor(node: Node): Promise<Packer> {
  const signer = node.registry.centre;
  // The root's certificate, where there is one, introduces this centre to those that have not heard of it yet.
  const { pem } = (await node.registry.trust()).chainOf(signer.fingerprint)[0] ?? node.identity.certificate;
  const recipients = await trustedCentres(node);
  const sealAs = (type: number, bytes: Buffer): Buffer =>
    seal(Buffer.concat([Buffer.of(type), bytes]), { signer, pem }, recipients);
  return {
    batches: async (batches) => sealAs(CONTENT.batches, await packParcel(batches)),
    photo: (bytes) => sealAs(CONTENT.photo, bytes),
  };
}

/** The batches numbered above `after` and up to `through`, in order. */
export async function* packParcels(
  node: Node,
  { after, through, isUrgentOnly }: { after: number; through: number; isUrgentOnly?: boolean },
): AsyncGenerator<{ bytes: Buffer; lastSeq: number }> {
  const { read } = node.store;
  const rows = await read
    .selectFrom('batches')
    .select('seq')
    .where((batch) => batch.between('seq', after + 1, through))
    .$if(isUrgentOnly === true, (query) => query.where('priority', '=', URGENT))
    .execute();
  if (rows.length === 0) return;
  const packer = await packerFor(node);
  for await (const batches of groupForParcels(readBatches(read, { seqs: rows.map(({ seq }) => seq) }))) {
    yield { bytes: await packer.batches(batches), lastSeq: batches.at(-1)?.seq ?? after };
  }
}

export interface Taken {
  outcome: 'taken' | 'not-for-us';
  /** The sending centre's name. */
  sender?: string;
  /** Every centre that is trusted here can open it too, so its batches need no second parcel. */
  reachesAll: boolean;
  /** Batches that were new, and that were held already. */
  stored: number;
  known: number;
  photos: number;
  refusals: string[];
}

/** Throws where the parcel is damaged or its sender is not trusted. */
export async function takeParcel(node: Node, bytes: Buffer, from: string): Promise<Taken> {
  const taken: Taken = { outcome: 'not-for-us', reachesAll: false, stored: 0, known: 0, photos: 0, refusals: [] };
  const opened = unseal(bytes, node.registry.centre);
  if (!opened) return taken;
  taken.outcome = 'taken';
  taken.sender = await trustedNameOf(node, opened.sender);
  const content = opened.content.subarray(1);
  if (opened.content[0] === CONTENT.photo && content.length <= MAX_STORED_PHOTO_BYTES) {
    await storePhoto(node.store, { hash: photoHash(content), bytes: content });
    taken.photos++;
  } else if (opened.content[0] === CONTENT.batches) {
    for (const { outcome, reason = '' } of await node.registry.receive(unpackParcel(content), from)) {
      if (outcome === 'refused') taken.refusals.push(reason);
      else taken[outcome]++;
    }
  }
  taken.reachesAll = (await trustedCentres(node)).every(({ fingerprint }) => opened.isAddressedTo(fingerprint));
  return taken;
}

/** Anyone can encrypt to us, so only a trusted centre may add to the log. */
async function trustedNameOf(node: Node, sender: Certificate): Promise<string> {
  const known = (await node.registry.trust()).signatory(sender.fingerprint);
  if (known) {
    await checkPeer(node, sender.fingerprint);
    return known.name;
  }
  const root = await readRoot(node.store.read, sender.issuerFingerprint);
  if (root && isCentreUnder(sender, root)) return sender.name;
  throw new Failure(
    'unknown-sender',
    `This comes from a centre that calls itself "${sender.name}", which is not trusted here. Trust it first, then try again.`,
  );
}
