import type { Delivery, ServerSummary } from '../../shared/api/links.ts';
import type { Case } from '../../shared/case.ts';
import { type Database, selectIn } from '../store/store.ts';
import { readCertificate } from '../trust/certificates.ts';
import { countUnsent, cursorsOf, refusedBy } from './backlog.ts';
import { listServers, sourceOfPeer } from './peers.ts';

export async function summariseServers(db: Database): Promise<ServerSummary[]> {
  return Promise.all(
    (await listServers(db)).map(async (server) => ({
      fingerprint: server.fingerprint,
      name: readCertificate(server.certificate).name,
      url: server.url,
      textOnly: server.text_only === 1,
      lastContact: server.contact_at,
      waiting: await countUnsent(db, server.fingerprint, cursorsOf(server)),
      refused: refusedBy(server).length,
      bytesSent: server.bytes_sent,
      bytesReceived: server.bytes_received,
      clockOffsetMs: server.clock_offset,
    })),
  );
}

/** For each server, whether it had stored everything about this person at the last contact. */
export async function deliveryOf(db: Database, { ids, notes, links }: Case): Promise<Delivery[]> {
  const subjects = [
    ...ids,
    ...notes.map(({ note }) => note.note_record_id),
    ...links.map((link) => link.ids.join('\n')),
  ];
  const batches = await selectIn(subjects, (chunk) =>
    db
      .selectFrom('entries')
      .innerJoin('batches', 'batches.seq', 'entries.batch_seq')
      .select(['batches.seq', 'priority', 'received_from'])
      .where('id', 'in', chunk)
      .execute(),
  );
  return (await listServers(db)).map((server) => {
    const [cursors, refused] = [cursorsOf(server), refusedBy(server)];
    const complete = batches.every(
      ({ seq, priority, received_from }) =>
        !refused.includes(seq) &&
        (seq <= (cursors[priority] ?? 0) || received_from === sourceOfPeer(server.fingerprint)),
    );
    return { fingerprint: server.fingerprint, server: readCertificate(server.certificate).name, complete };
  });
}
