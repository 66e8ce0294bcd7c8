import { createHash } from 'node:crypto';
import { pagesBy } from '../store/paging.ts';
import { type Database, selectIn } from '../store/store.ts';
import type { BatchRow } from '../store/tables.ts';
import { type Batch, type Entry, MAX_BATCH_ENTRIES } from './batch.ts';

/** A batch as it can be sent, with this node's number for it. */
export interface StoredBatch extends Batch {
  seq: number;
  hash: string;
  /** 0 travels first: certificates, revocations and protection. */
  priority: number;
}

const HEADERS_PER_PAGE = 500;
const ENTRIES_PER_PAGE = 2000;
const HASHES_PER_PAGE = 20_000;

/** Reads the entries of consecutive batches together, a bounded number at a time. */
async function* withEntries(db: Database, rows: readonly BatchRow[]): AsyncGenerator<StoredBatch> {
  const runs: { rows: BatchRow[]; entries: number }[] = [];
  for (const row of rows) {
    const run = runs.at(-1);
    if (run && run.rows.at(-1)?.seq === row.seq - 1 && run.entries + row.entry_count <= ENTRIES_PER_PAGE) {
      run.rows.push(row);
      run.entries += row.entry_count;
    } else runs.push({ rows: [row], entries: row.entry_count });
  }
  for (const run of runs) {
    const first = (run.rows[0]?.seq ?? 0) * MAX_BATCH_ENTRIES;
    const stored = await db
      .selectFrom('entries')
      .select(['batch_seq', 'kind', 'id', 'hash', 'salt', 'body'])
      .where((entry) => entry.between('seq', first, first + run.rows.length * MAX_BATCH_ENTRIES - 1))
      .orderBy('seq')
      .execute();
    const byBatch = Map.groupBy(stored, (entry) => entry.batch_seq);
    for (const { seq, hash, priority, header, signature } of run.rows) {
      const entries = (byBatch.get(seq) ?? []).map(
        ({ kind, id, salt, body, hash: entryHash }): Entry =>
          salt !== null && body !== null ? { kind, id, salt, body } : { kind, id, hash: entryHash },
      );
      yield { seq, hash, priority, header, signature, entries };
    }
  }
}

/** In order of arrival. Numbers are gapless and commit in order, on both databases. */
export async function* batchesAfter(db: Database, after: number): AsyncGenerator<StoredBatch> {
  const page = db.selectFrom('batches').selectAll().orderBy('seq').limit(HEADERS_PER_PAGE);
  for await (const rows of pagesBy('seq', after, (last) => page.where('seq', '>', last).execute())) {
    yield* withEntries(db, rows);
  }
}

/** The held batches with these hashes or numbers, in order of arrival. */
export async function* readBatches(
  db: Database,
  by: { hashes: readonly string[] } | { seqs: readonly number[] },
): AsyncGenerator<StoredBatch> {
  const all = db.selectFrom('batches').selectAll();
  const rows =
    'hashes' in by
      ? await selectIn(by.hashes, (hashes) => all.where('hash', 'in', hashes).execute())
      : await selectIn(by.seqs, (seqs) => all.where('seq', 'in', seqs).execute());
  yield* withEntries(
    db,
    rows.sort((a, b) => a.seq - b.seq),
  );
}

export async function lastBatchSeq(db: Database): Promise<number> {
  return (await db.selectFrom('batches').select('seq').orderBy('seq', 'desc').limit(1).executeTakeFirst())?.seq ?? 0;
}

/** Equal on two nodes exactly when they hold the same entries: a batch's hash covers those of its entries. */
export async function logDigest(db: Database): Promise<string> {
  const digest = createHash('sha256');
  const page = db.selectFrom('batches').select('hash').orderBy('hash').limit(HASHES_PER_PAGE);
  for await (const rows of pagesBy('hash', '', (after) => page.where('hash', '>', after).execute())) {
    for (const { hash } of rows) digest.update(hash);
  }
  return digest.digest('hex');
}
