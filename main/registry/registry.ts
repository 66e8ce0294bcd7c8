import { Failure } from '../../shared/failure.ts';
import { type Store, selectIn } from '../store/store.ts';
import type { Signer } from '../trust/keys.ts';
import { type SealedBatch, verifyBatch } from './batch.ts';
import type { Clock } from './clock.ts';
import type { Eraser } from './eraser.ts';
import { Ledger } from './ledger.ts';
import { LogView } from './log-view.ts';
import { RulesLoader, rulesVersion } from './rules.ts';
import type { TrustGraph } from './trust-graph.ts';

export interface RegistryOptions {
  store: Store;
  clock: Clock;
  centre: Signer;
  loadErasers(): Promise<Eraser[]>;
}

export interface Receipt {
  /** Absent where the batch could not be verified. */
  hash?: string;
  outcome: 'stored' | 'known' | 'refused';
  reason?: string;
}

/** The one way into the log. What may be done through it is in the modules beside this one. */
export class Registry {
  readonly store: Store;
  readonly clock: Clock;
  /** The centre's own key. */
  readonly centre: Signer;
  readonly loadErasers: () => Promise<Eraser[]>;
  readonly #rules: RulesLoader;
  readonly #listeners = new Set<() => void>();

  constructor({ store, clock, centre, loadErasers }: RegistryOptions) {
    this.store = store;
    this.clock = clock;
    this.centre = centre;
    this.loadErasers = loadErasers;
    this.#rules = new RulesLoader(centre.fingerprint);
  }

  async trust(): Promise<TrustGraph> {
    return (await this.#rules.load(this.store.read)).trust;
  }

  async view(): Promise<LogView> {
    return new LogView(this.store.read, await this.#rules.load(this.store.read));
  }

  /** All or nothing, and durable once it resolves. */
  async write<T>(work: (ledger: Ledger) => Promise<T>): Promise<T> {
    const result = await this.store.write(async (tx) => {
      const ledger = new Ledger(tx, await this.#rules.load(tx.db), this.#rules, this.clock);
      const outcome = await work(ledger);
      await ledger.project();
      return outcome;
    });
    for (const listener of this.#listeners) queueMicrotask(listener);
    return result;
  }

  /** Verifies and stores batches from a peer, in one transaction. One whose signer is unknown is kept, and waits. */
  async receive(received: readonly unknown[], from: string): Promise<Receipt[]> {
    const checked = received.map(verifyOrExplain);
    const hashes = checked.flatMap((each) => (typeof each === 'string' ? [] : each.hash));
    return this.write(async (ledger) => {
      const held = await selectIn(hashes, (chunk) =>
        ledger.tx.db.selectFrom('batches').select(['hash', 'seq']).where('hash', 'in', chunk).execute(),
      );
      const seqs = new Map(held.map(({ hash, seq }) => [hash, seq]));
      const fresh = checked.filter((each): each is SealedBatch => typeof each !== 'string' && !seqs.has(each.hash));
      await ledger.view.load(fresh.flatMap(({ entries }) => entries.map(({ id }) => id)));

      const receipts: Receipt[] = [];
      for (const batch of checked) {
        if (typeof batch === 'string') {
          receipts.push({ outcome: 'refused', reason: batch });
          continue;
        }
        const seq = seqs.get(batch.hash);
        if (seq === undefined) seqs.set(batch.hash, await ledger.store(batch, from));
        const isNews = seq === undefined || (await ledger.refill(batch, seq));
        receipts.push({ hash: batch.hash, outcome: isNews ? 'stored' : 'known' });
      }
      return receipts;
    });
  }

  /** Called after each write in this process; returns the way to stop. `revision` notices other processes too. */
  onChange(listener: () => void): () => void {
    this.#listeners.add(listener);
    return () => this.#listeners.delete(listener);
  }

  /** Differs whenever the log, the query tables or the quarantine do. */
  async revision(): Promise<string> {
    const { read } = this.store;
    const marks = await read
      .selectNoFrom((query) => [
        query
          .selectFrom('batches')
          .select(({ fn }) => fn.max('seq').as('seq'))
          .as('batch'),
        query
          .selectFrom('persons')
          .select(({ fn }) => fn.max('changed').as('changed'))
          .as('person'),
        query
          .selectFrom('quarantine')
          .select(({ fn }) => fn.countAll().as('count'))
          .as('quarantine'),
      ])
      .executeTakeFirstOrThrow();
    return [marks.batch, marks.person, marks.quarantine, await rulesVersion.read(read)].join(' ');
  }
}

function verifyOrExplain(received: unknown): SealedBatch | string {
  try {
    return verifyBatch(received);
  } catch (error) {
    if (error instanceof Failure) return error.message;
    throw error;
  }
}
