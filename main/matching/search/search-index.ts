import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../../../shared/time.ts';
import { changedPersons } from '../../registry/people-query.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Store } from '../../store/store.ts';
import { indexRows, latestChange } from './indexing.ts';
import { NameRanker } from './name-ranker.ts';
import { PAGE_SIZE, pageOf, readPage, savedTo, writePage } from './page-format.ts';
import { PersonTable } from './person-table.ts';

/** Persons indexed between two turns of the event loop. */
const SLICE = 128;
/** A search indexes this many changes itself rather than answer without them. */
const MOST_CHANGES_WAITED_FOR = 500;
const FIRST_BUILD_PATIENCE = 5 * SECOND;
const POLL_MS = 250;
/** Replaying this many changes at the next start costs less than saving them now. */
const FEWEST_CHANGES_SAVED = 500;
const SHARE_OF_CHANGES_SAVED = 0.01;

/**
 * The search index of one process. It lives in memory and only reads the registry's change feed, so no write waits for
 * it. Now and then it is saved in the store, page by page, for a quick start.
 */
class SearchIndex {
  readonly table = new PersonTable();
  readonly ranker = new NameRanker(this.table);
  readonly #store: Store;
  /** The place in the change feed up to which the table is right. */
  #cursor = 0;
  readonly #unsavedPages = new Set<number>();
  #unsavedChanges = 0;
  #loading: Promise<void> | undefined;
  #turn: Promise<unknown> = Promise.resolve();
  #followers = 0;
  #patientUntil = 0;

  constructor(store: Store) {
    this.#store = store;
  }

  /** Gets ready for a search, and says whether every record is in. While a follower is at work, a long backlog is left to it. */
  async prepare(): Promise<boolean> {
    await this.#loaded();
    const latest = await latestChange(this.#store.read);
    while (this.#cursor < latest) {
      const isLong = latest - this.#cursor > MOST_CHANGES_WAITED_FOR;
      if (isLong && this.#followers > 0 && performance.now() > this.#patientUntil) return false;
      if (!(await this.#advance())) break;
      if (isLong) await setImmediate();
    }
    return true;
  }

  /** Takes in every change, and returns the place in the feed that it reached. */
  async catchUp(signal?: AbortSignal): Promise<number> {
    await this.#loaded();
    while (!signal?.aborted && (await this.#advance())) await setImmediate();
    return this.#cursor;
  }

  /** Keeps the index warm and saved until the signal aborts. */
  async follow(signal: AbortSignal, onError: (error: unknown) => void): Promise<void> {
    this.#followers++;
    this.#patientUntil = performance.now() + FIRST_BUILD_PATIENCE;
    for (let reached = -1; !signal.aborted; ) {
      let pause = POLL_MS;
      try {
        const before = reached;
        reached = await this.catchUp(signal);
        this.#patientUntil = 0;
        if (reached === before) await this.saveIfDue(signal);
        if (this.table.vocabulary.warm(SLICE)) pause = 1;
      } catch (error) {
        onError(error);
        pause = 30 * SECOND;
      }
      await sleep(pause, undefined, { signal }).catch(() => undefined);
    }
    this.#followers--;
  }

  async saveIfDue(signal?: AbortSignal): Promise<void> {
    if (this.#unsavedChanges < Math.max(FEWEST_CHANGES_SAVED, this.table.count * SHARE_OF_CHANGES_SAVED)) return;
    const [cursor, changes] = [this.#cursor, this.#unsavedChanges];
    for (const page of [...this.#unsavedPages]) if (signal?.aborted || !(await this.#savePage(page))) return;
    await this.#store.write(async (tx) => savedTo.write(tx, Math.max(cursor, await savedTo.read(tx.db))));
    this.#unsavedChanges -= changes;
  }

  /** Returns false if someone was erased whom this process still holds: saving now would bring them back. */
  async #savePage(page: number): Promise<boolean> {
    const saving = this.#store.write(async (tx) => {
      const erased = tx.db.selectFrom('persons').select('num').where('erased', '=', 1);
      if (await erased.where('changed', '>', this.#cursor).limit(1).executeTakeFirst()) return false;
      const held = await tx.db.selectFrom('search_pages').select('as_of').where('page', '=', page).executeTakeFirst();
      this.#unsavedPages.delete(page);
      if (held && held.as_of > this.#cursor) return true;
      const row = { page, as_of: this.#cursor, content: writePage(this.table, page) };
      await tx.insertRows('search_pages', [row], { key: ['page'], action: 'update' });
      return true;
    });
    return saving.catch((error: unknown) => {
      this.#unsavedPages.add(page);
      throw error;
    });
  }

  /** Indexes the next slice of the feed; false if there was none. One runs at a time. */
  #advance(): Promise<boolean> {
    const advancing = this.#turn.then(async () => {
      const rows = await changedPersons(this.#store.read, this.#cursor, SLICE);
      await indexRows(this.#store.read, this.table, rows);
      for (const row of rows) {
        this.#unsavedPages.add(pageOf(row.num));
        // An erasure takes saved pages with it, so it makes a save due.
        this.#unsavedChanges += row.erased ? this.table.count : 1;
        this.#cursor = row.changed;
      }
      return rows.length > 0;
    });
    this.#turn = advancing.catch(() => undefined);
    return advancing;
  }

  #loaded(): Promise<void> {
    this.#loading ??= this.#load().catch((error: unknown) => {
      this.#loading = undefined;
      throw error;
    });
    return this.#loading;
  }

  async #load(): Promise<void> {
    const db = this.#store.read;
    const cursor = await savedTo.read(db);
    const last = await db.selectFrom('persons').select('num').orderBy('num', 'desc').limit(1).executeTakeFirst();
    for (let page = 0; cursor > 0 && page <= pageOf(last?.num ?? -1); page++) {
      const saved = await db.selectFrom('search_pages').select('content').where('page', '=', page).executeTakeFirst();
      if (!saved || !readPage(this.table, page, saved.content)) await this.#remakePage(page, cursor);
      await setImmediate();
    }
    this.#cursor = cursor;
  }

  /** Those who changed after the cursor are left to the feed. */
  async #remakePage(page: number, cursor: number): Promise<void> {
    const db = this.#store.read;
    const rows = await db
      .selectFrom('persons')
      .selectAll()
      .where((where) => where.between('num', page * PAGE_SIZE, (page + 1) * PAGE_SIZE - 1))
      .where(({ eb }) => eb(eb('changed', '+', 0), '<=', cursor))
      .execute();
    await indexRows(db, this.table, rows);
    this.#unsavedPages.add(page);
    this.#unsavedChanges += rows.length;
  }
}

const indexes = new WeakMap<Registry, SearchIndex>();

export function indexOf(registry: Registry): SearchIndex {
  const index = indexes.get(registry) ?? new SearchIndex(registry.store);
  indexes.set(registry, index);
  return index;
}
