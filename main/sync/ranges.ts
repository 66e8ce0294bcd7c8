import { hash } from 'node:crypto';
import { oneAtATime } from '../../shared/one-at-a-time.ts';
import type { Database, Store } from '../store/store.ts';
import type { Calls } from './calls.ts';
import { packFlags, protocolFailure, splitBody, unpackFlags } from './message.ts';
import { CALLS } from './protocol.ts';

// A range is the set of batches whose hashes start with the same `depth` hex digits.
export const LEAF_DEPTH = 3;
const FAN = 16;
const LEAVES = FAN ** LEAF_DEPTH;
const INDEX_BYTES = 2;
const FINGERPRINT_BYTES = 16;
const PAGE_ROWS = 5000;

/** The sum and count of the batch hashes in each smallest range. Its size is fixed, however long the log grows. */
class Summary {
  readonly #sums = new Array<bigint>(LEAVES).fill(0n);
  readonly #counts = new Array<number>(LEAVES).fill(0);
  readonly #inTurn = oneAtATime();
  #last = { seq: 0, hash: '' };

  catchUp(db: Database): Promise<void> {
    const batches = db.selectFrom('batches').select(['seq', 'hash']);
    return this.#inTurn(async () => {
      // A restore may have replaced the log since it was last read.
      if ((await batches.where('seq', '=', this.#last.seq).executeTakeFirst())?.hash !== this.#last.hash) {
        this.#sums.fill(0n);
        this.#counts.fill(0);
        this.#last = { seq: 0, hash: '' };
      }
      for (let full = true; full; ) {
        const page = await batches.where('seq', '>', this.#last.seq).orderBy('seq').limit(PAGE_ROWS).execute();
        for (const batch of page) {
          const leaf = Number.parseInt(batch.hash.slice(0, LEAF_DEPTH), FAN);
          this.#sums[leaf] = (this.#sums[leaf] ?? 0n) + BigInt(`0x${batch.hash}`);
          this.#counts[leaf] = (this.#counts[leaf] ?? 0) + 1;
          this.#last = batch;
        }
        full = page.length === PAGE_ROWS;
      }
    });
  }

  of(depth: number, index: number): { count: number; fingerprint: Buffer } {
    const width = FAN ** (LEAF_DEPTH - depth);
    const [from, to] = [index * width, (index + 1) * width];
    const sum = this.#sums.slice(from, to).reduce((total, each) => total + each, 0n);
    const count = this.#counts.slice(from, to).reduce((total, each) => total + each, 0);
    return {
      count,
      fingerprint: hash('sha256', `${count} ${sum.toString(16)}`, 'buffer').subarray(0, FINGERPRINT_BYTES),
    };
  }
}

const summaries = new WeakMap<Store, Summary>();

async function summaryOf(store: Store): Promise<Summary> {
  const summary = summaries.get(store) ?? new Summary();
  summaries.set(store, summary);
  await summary.catchUp(store.read);
  return summary;
}

/** The hash prefixes under which we hold batches and the peer holds something else. One round trip if there are none. */
export async function findDifferingRanges(store: Store, calls: Calls): Promise<string[]> {
  let suspects = [0];
  for (let depth = 0; ; depth++) {
    const summary = await summaryOf(store);
    const ranges = suspects.map((index) => ({ index, ...summary.of(depth, index) })).filter(({ count }) => count > 0);
    if (ranges.length === 0) return [];
    const body = Buffer.concat(
      ranges.flatMap(({ index, fingerprint }) => [Buffer.of(index >> 8, index & 0xff), fingerprint]),
    );
    const differs = unpackFlags((await calls.ask(CALLS.ranges, { depth }, body)).body, ranges.length);
    const differing = ranges.filter((_, position) => differs[position]).map(({ index }) => index);
    if (depth === LEAF_DEPTH) return differing.map((index) => index.toString(FAN).padStart(LEAF_DEPTH, '0'));
    suspects = differing.flatMap((index) => Array.from({ length: FAN }, (_, digit) => index * FAN + digit));
  }
}

/** Answers a `ranges` call: one flag for each range that differs here. */
export async function compareRanges(store: Store, depth: number, body: Buffer): Promise<Buffer> {
  const theirs = splitBody(body, INDEX_BYTES + FINGERPRINT_BYTES, FAN ** depth);
  if (theirs.some((range) => range.readUInt16BE() >= FAN ** depth)) throw protocolFailure('a range does not exist');
  const summary = await summaryOf(store);
  return packFlags(
    theirs.map((range) => !summary.of(depth, range.readUInt16BE()).fingerprint.equals(range.subarray(INDEX_BYTES))),
  );
}
