import { messageOf } from '../../shared/failure.ts';
import { pagesBy } from '../store/paging.ts';
import { verifyBatch } from './batch.ts';
import { refreshExpiry } from './expiry.ts';
import { batchesAfter, type StoredBatch } from './log-reader.ts';
import type { Registry } from './registry.ts';

const MAX_PROBLEMS = 50;
const IDS_PER_WRITE = 2000;

export interface CheckReport {
  ok: boolean;
  batches: number;
  entries: number;
  /** Rows of the query tables that disagreed with the log, and were rebuilt from it. */
  repaired: number;
  problems: string[];
}

/** Verifies the database's structure and every hash and signature, then the query tables against the log. */
export async function checkRegistry(registry: Registry): Promise<CheckReport> {
  const { store } = registry;
  const problems = (await store.findDamage()).map((fault) => `The database is damaged: ${fault}`);
  const report = { batches: 0, entries: 0, repaired: 0 };
  if (problems.length > 0) return { ok: false, ...report, problems };

  for await (const batch of batchesAfter(store.read, 0)) {
    const fault = batch.seq === ++report.batches ? await faultOf(registry, batch) : 'the batch before it is missing';
    report.batches = batch.seq;
    report.entries += batch.entries.length;
    if (fault && problems.length < MAX_PROBLEMS)
      problems.push(`Batch ${batch.seq} (${batch.hash.slice(0, 12)}): ${fault}`);
  }
  if (problems.length === 0) report.repaired = await rebuildQueryTables(registry);
  return { ok: problems.length === 0, ...report, problems };
}

async function faultOf({ store }: Registry, stored: StoredBatch): Promise<string | undefined> {
  try {
    const { hash, signer, signedAt } = verifyBatch(stored);
    const row = await store.read
      .selectFrom('batches')
      .select(['signer', 'signed_at'])
      .where('seq', '=', stored.seq)
      .executeTakeFirstOrThrow();
    if (hash === stored.hash && signer === row.signer && signedAt === row.signed_at) return undefined;
    return 'its stored hash, signer or date is not what was signed';
  } catch (error) {
    return messageOf(error);
  }
}

/** Derives every row again, a page at a time. Returns how many differed. */
async function rebuildQueryTables(registry: Registry): Promise<number> {
  await refreshExpiry(registry);
  let repaired = 0;
  const page = registry.store.read.selectFrom('entries').select(['seq', 'id']).orderBy('seq').limit(IDS_PER_WRITE);
  for await (const rows of pagesBy('seq', 0, (after) => page.where('seq', '>', after).execute())) {
    repaired += await registry.write((ledger) => {
      for (const { id } of rows) ledger.touch(id, 'checked');
      return ledger.project();
    });
  }
  return repaired;
}
