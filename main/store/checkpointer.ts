import { once } from 'node:events';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import Sqlite from 'better-sqlite3';

/** Pages of the write-ahead log that call for a checkpoint. */
export const CHECKPOINT_PAGES = 8000;

/** Copies the write-ahead log into the database on another thread: on this one it would stall searches for tenths of a second. */
export class Checkpointer {
  readonly #writer: Sqlite.Database;
  #thread: Worker | undefined;

  constructor(writer: Sqlite.Database) {
    this.#writer = writer;
    // SQLite's own checkpoints remain, in case the thread fails.
    writer.pragma(`wal_autocheckpoint = ${4 * CHECKPOINT_PAGES}`);
  }

  /** To be awaited between writes: the log starts afresh only for a write that begins once all of it is copied. */
  async runIfDue(): Promise<void> {
    const [state] = this.#writer.pragma('wal_checkpoint(noop)') as [{ log: number; checkpointed: number }];
    if (state.log - state.checkpointed < CHECKPOINT_PAGES) return;
    this.#thread ??= new Worker(new URL(import.meta.url), { workerData: { checkpointed: this.#writer.name } });
    this.#thread.ref();
    this.#thread.postMessage('now');
    try {
      await once(this.#thread, 'message');
      this.#thread.unref();
    } catch {
      // Nothing is lost: the pages stay in the log, and a disk that is full or failing stops a later write by name.
      this.#thread = undefined;
    }
  }

  async close(): Promise<void> {
    await this.#thread?.terminate();
  }
}

function checkpoint(file: string): void {
  const handle = new Sqlite(file, { fileMustExist: true });
  try {
    handle.pragma('synchronous = full');
    handle.pragma('fullfsync = on');
    handle.pragma('wal_checkpoint(passive)');
  } finally {
    handle.close();
  }
}

if (!isMainThread && workerData?.checkpointed) {
  parentPort?.on('message', () => {
    checkpoint(workerData.checkpointed);
    parentPort?.postMessage('done');
  });
}
