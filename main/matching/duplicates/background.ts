import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import type { Node } from '../../node/node.ts';
import { siblingModule } from '../../node/plugins.ts';
import { isQueueCurrent, latestChange } from './progress.ts';

/** More changes than this since the last look mean an import or a sync, which is left to finish first. */
const BULK_CHANGES = 500;
const LOOK_AGAIN_MS = 1000;
const MOST_LOOKS = 120;
const RETRY_MS = 30_000;

interface Listeners {
  onCaughtUp(): Promise<void>;
  onError(error: unknown): void;
}

/** Keeps the queue up to date from another thread, with its own connection, so that no search or import waits for it. */
export class BackgroundMatcher {
  readonly #node: Node;
  readonly #listeners: Listeners;
  readonly #stopping = new AbortController();
  #worker: Worker | undefined;
  #running: Promise<void> | undefined;
  #isWanted = false;
  #seenChange = 0;

  constructor(node: Node, listeners: Listeners) {
    this.#node = node;
    this.#listeners = listeners;
  }

  /** Says that records may have changed. */
  wake(): void {
    this.#isWanted = true;
    this.#running ??= this.#run();
  }

  async stop(): Promise<void> {
    this.#stopping.abort();
    await this.#running;
    await this.#endWorker();
  }

  async #run(): Promise<void> {
    const { signal } = this.#stopping;
    while (this.#isWanted && !signal.aborted) {
      this.#isWanted = false;
      try {
        if (!(await isQueueCurrent(this.#node.store.read))) await this.#catchUp(signal);
        await this.#listeners.onCaughtUp();
      } catch (error) {
        if (signal.aborted) break;
        this.#listeners.onError(error);
        await this.#endWorker();
        this.#isWanted = await sleep(RETRY_MS, true, { signal }).catch(() => false);
      }
    }
    this.#running = undefined;
  }

  async #catchUp(signal: AbortSignal): Promise<void> {
    const { dataDir, clock, store } = this.#node;
    // Whatever else a console does when it starts, or when its first records arrive, goes first.
    if (!this.#worker) await sleep(LOOK_AGAIN_MS, undefined, { signal });
    for (let looks = 0; looks < MOST_LOOKS; looks++) {
      const before = this.#seenChange;
      this.#seenChange = await latestChange(store.read);
      if (this.#seenChange - before < BULK_CHANGES) break;
      await sleep(LOOK_AGAIN_MS, undefined, { signal });
    }
    this.#worker ??= new Worker(siblingModule(import.meta.url, 'matching-thread'), {
      workerData: { dataDir, now: clock.now() },
    })
      // A fault between two rounds must not end the console: the next round starts a new thread.
      .on('error', () => (this.#worker = undefined));
    this.#worker.postMessage(clock.now());
    const [{ error }] = await once(this.#worker, 'message', { signal });
    if (error !== undefined) throw new Error(`Looking for duplicates failed: ${error}`);
  }

  async #endWorker(): Promise<void> {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }
}
