import { isWhole, MAX_BATCH_ENTRIES } from '../registry/batch.ts';
import { readBatches } from '../registry/log-reader.ts';
import { pagesBy } from '../store/paging.ts';
import type { Database } from '../store/store.ts';
import type { Calls } from './calls.ts';
import { NO_BYTES } from './message.ts';
import { packParcel } from './parcel.ts';
import { CALLS } from './protocol.ts';
import { inParallel } from './waiting.ts';

const CALLS_IN_FLIGHT = 4;
const PAGE_ROWS = 5000;

/** Asks a peer for the erased content of records that have become live again. */
export async function fetchWantedContent(
  db: Database,
  calls: Calls,
  take: (parcel: Buffer) => Promise<unknown>,
): Promise<void> {
  const pages = pagesBy('seq', 0, (after) =>
    db
      .selectFrom('entries')
      .innerJoin('batches', 'batches.seq', 'entries.batch_seq')
      .select(['entries.seq', 'batches.hash'])
      .where('wanted_since', 'is not', null)
      // The sum keeps the planner on the small index of wanted entries, and off a walk through all of them.
      .where((eb) => eb(eb('entries.seq', '+', 0), '>', after))
      .orderBy((eb) => eb('entries.seq', '+', 0))
      .limit(PAGE_ROWS)
      .execute(),
  );
  for await (const wanted of pages) {
    await inParallel([...Map.groupBy(wanted, (entry) => entry.hash)], CALLS_IN_FLIGHT, async ([batch, entries]) => {
      const { body } = await calls.ask(CALLS.content, {
        batch,
        positions: entries.map(({ seq }) => seq % MAX_BATCH_ENTRIES),
      });
      if (body.length > 0) await take(body);
    });
  }
}

/** Answers a `content` call: the batch if we hold any of those entries whole, else nothing. */
export async function packContent(db: Database, hash: string, positions: number[]): Promise<Buffer> {
  const [batch] = await Array.fromAsync(readBatches(db, { hashes: [hash] }));
  const helps = positions.some((position) => batch?.entries[position] && isWhole(batch.entries[position]));
  return batch && helps ? packParcel([batch]) : NO_BYTES;
}
