import { sql } from 'kysely';
import { photosStored } from '../photos/photo-store.ts';
import { lastBatchSeq } from '../registry/log-reader.ts';
import type { Registry } from '../registry/registry.ts';
import type { Database } from '../store/store.ts';
import { Bell } from './waiting.ts';

/** How soon a write by another process is noticed. */
const POLL_MS = 500;

export interface LogState {
  head: number;
  /** Changes when a photo is stored. */
  photos: number;
  /** Changes when there may be erased content or a photo to ask peers for. */
  wants: string;
}

interface Watcher {
  changed(state: LogState): void;
  failed(error: unknown): void;
}

interface Watch {
  watchers: Set<Watcher>;
  stop: AbortController;
  state?: LogState;
}

const watches = new WeakMap<Registry, Watch>();

/** Reports the log's state now and at each change until the signal aborts. All links of a node share one poll. */
export function watchLog(registry: Registry, signal: AbortSignal, watcher: Watcher): void {
  if (signal.aborted) return;
  const watch = watches.get(registry) ?? startWatch(registry);
  watch.watchers.add(watcher);
  if (watch.state) watcher.changed(watch.state);
  signal.addEventListener('abort', () => {
    watch.watchers.delete(watcher);
    if (watch.watchers.size > 0) return;
    watch.stop.abort();
    watches.delete(registry);
  });
}

function startWatch(registry: Registry): Watch {
  const watch: Watch = { watchers: new Set(), stop: new AbortController() };
  const bell = new Bell();
  const unsubscribe = registry.onChange(bell.ring);
  async function poll(): Promise<void> {
    while (!watch.stop.signal.aborted) {
      const state = await readState(registry.store.read, watch.state);
      // Cursors held by open links would now skip batches. Reconnecting sets them right.
      if (state.head < (watch.state?.head ?? 0)) throw new Error('The database was replaced by an older one.');
      if (JSON.stringify(state) !== JSON.stringify(watch.state)) {
        watch.state = state;
        for (const watcher of watch.watchers) watcher.changed(state);
      }
      await bell.wait(POLL_MS, watch.stop.signal);
    }
  }
  poll()
    .catch((error: unknown) => {
      for (const watcher of watch.watchers) watcher.failed(error);
    })
    .finally(unsubscribe);
  watches.set(registry, watch);
  return watch;
}

async function readState(db: Database, before: LogState | undefined): Promise<LogState> {
  const [head, photos] = await Promise.all([lastBatchSeq(db), photosStored.read(db)]);
  if (head === before?.head) return { ...before, photos };
  const { rows } = await sql`
    select count(*) as erased, max(wanted_since) as latest, (select count(*) from entries where kind = 'photo') as photos
    from entries where wanted_since is not null`.execute(db);
  return { head, photos, wants: JSON.stringify(rows) };
}
