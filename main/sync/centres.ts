import type { CentreSummary } from '../../shared/api/links.ts';
import { compareText } from '../../shared/collections.ts';
import { SECOND } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import { splitBody } from './message.ts';
import { updatePeer } from './peers.ts';

// A report gives ages rather than times, so it is right whichever clock is wrong.
const KEY_BYTES = 8;
const AGE_BYTES = 4;
const MAX_REPORTED = 10_000;

/** Every other centre that this node knows, with when it was last heard from, directly or through its work. */
export async function listCentres({ store, registry, clock }: Node): Promise<CentreSummary[]> {
  const trust = await registry.trust();
  const now = clock.now();
  const heard = new Map<string, number>();
  const note = (centre: string | undefined, at: number | null): void => {
    if (centre && at !== null) heard.set(centre, Math.max(heard.get(centre) ?? 0, Math.min(at, now)));
  };
  for (const peer of await store.read.selectFrom('sync_peers').selectAll().execute()) {
    for (const at of [peer.contact_at, peer.heard_at]) note(peer.fingerprint, at);
  }
  const newest = store.read
    .selectFrom('batches')
    .select(({ fn }) => fn.max('seq').as('seq'))
    .groupBy('signer');
  for (const batch of await store.read
    .selectFrom('batches')
    .select(['signer', 'signed_at', 'received_at'])
    .where('seq', 'in', newest)
    .execute()) {
    note(
      trust.chainOf(batch.signer).find(({ role }) => role === 'centre')?.fingerprint,
      Math.min(batch.signed_at, batch.received_at),
    );
  }
  return trust
    .keys()
    .map((key) => key.signatory)
    .filter(({ role, fingerprint }) => role === 'centre' && fingerprint !== registry.centre.fingerprint)
    .map(({ fingerprint, name }) => ({
      fingerprint,
      name,
      revoked: trust.standingOf(fingerprint, now)?.revoked === true,
      lastHeard: heard.get(fingerprint) ?? null,
    }))
    .sort((a, b) => compareText(a.name, b.name));
}

/** Answers a `centres` call. */
export async function packContacts({ store, clock }: Node): Promise<Buffer> {
  const peers = await store.read
    .selectFrom('sync_peers')
    .select(['fingerprint', 'contact_at', 'heard_at'])
    .limit(MAX_REPORTED)
    .execute();
  return Buffer.concat(
    peers
      .filter((peer) => peer.contact_at ?? peer.heard_at)
      .map(({ fingerprint, contact_at, heard_at }) => {
        const seconds = (clock.now() - Math.max(contact_at ?? 0, heard_at ?? 0)) / SECOND;
        const contact = Buffer.alloc(KEY_BYTES + AGE_BYTES, fingerprint, 'hex');
        contact.writeUInt32BE(Math.min(Math.max(0, Math.round(seconds)), 2 ** 32 - 1), KEY_BYTES);
        return contact;
      }),
  );
}

export async function storeContacts({ store, registry, clock }: Node, report: Buffer): Promise<void> {
  const ages = new Map(
    splitBody(report, KEY_BYTES + AGE_BYTES, MAX_REPORTED).map((contact) => [
      contact.toString('hex', 0, KEY_BYTES),
      contact.readUInt32BE(KEY_BYTES) * SECOND,
    ]),
  );
  const keys = (await registry.trust())
    .keys()
    .map((key) => key.signatory)
    .filter(({ fingerprint }) => fingerprint !== registry.centre.fingerprint);
  await store.write(async (tx) => {
    for (const { fingerprint } of keys) {
      const age = ages.get(fingerprint.slice(0, 2 * KEY_BYTES));
      if (age === undefined) continue;
      await updatePeer(tx, fingerprint, ({ heard_at }) => ({
        heard_at: Math.min(clock.now(), Math.max(heard_at ?? 0, clock.now() - age)),
      }));
    }
  });
}
