import { hash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { open, readdir, stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { z } from 'zod';
import type { WatchedFile, WatchState } from '../../shared/api/courier.ts';
import { Failure } from '../../shared/failure.ts';
import { MINUTE, SECOND } from '../../shared/time.ts';
import type { ImportFile } from '../exchange/formats.ts';
import { importFiles } from '../exchange/import.ts';
import { isXmlFile } from '../exchange/open-import.ts';
import type { Node } from '../node/node.ts';
import { recordAudit } from '../registry/audit.ts';
import { defineSetting } from '../store/settings.ts';
import { isStoreFault } from '../store/store-fault.ts';
import type { Signer } from '../trust/keys.ts';
import { readCourierFile } from './courier-file.ts';
import { END_MARK, MAGIC } from './frames.ts';

/** How long a file must stay unchanged: briefly if it ends as it should, longer if its copying may only have stalled. */
const SETTLED = { whole: 2 * SECOND, unfinished: MINUTE };
const EDGE_BYTES = 256;
const MAX_REMEMBERED = 5000;
const MAX_SHOWN = 20;
const UNFINISHED_NAME = /^[.~]|\.(part|tmp|crdownload)$/i;
/** The file is tried again once the trust has changed, or it has been away and come back. */
const MENDABLE_FAULTS = ['unknown-sender', 'unreadable-file'];

const watchedFolder = defineSetting('watched-folder', z.string().nullable(), null);
/** Hashes, since a file may be named after a person who is later erased. */
const filesTaken = defineSetting('watched-files', z.array(z.string()), []);

/** `null` stops the watching. */
export async function setWatchedFolder(node: Node, folder: string | null, by?: Signer): Promise<string | null> {
  const path = folder === null ? null : resolve(folder);
  if (path !== null && !(await stat(path).catch(() => undefined))?.isDirectory())
    throw new Failure('no-folder', `There is no folder ${path}.`);
  await node.store.write((tx) => watchedFolder.write(tx, path));
  await recordAudit(node.registry, {
    actor: by,
    action: 'settings-changed',
    detail: `watched folder: ${path ?? 'none'}`,
  });
  return path;
}

/** Takes in courier and PFIF files once they are completely written. It never changes the folder. */
export class FolderWatcher {
  readonly #node: Node;
  #state: WatchState = { folder: null, present: false, files: [] };
  /** When each file was first seen as it now is, by uptime. */
  #unchangedSince = new Map<string, number>();
  /** Files that are left alone until the trust changes or they go away. */
  #refused = new Set<string>();
  #trust: object | undefined;

  constructor(node: Node) {
    this.#node = node;
  }

  get state(): WatchState {
    return this.#state;
  }

  /** Looks once. Polling, unlike the system's notifications, survives sticks and network drives coming and going. */
  async look(signal?: AbortSignal): Promise<void> {
    const { store, clock, registry } = this.#node;
    const folder = await watchedFolder.read(store.read);
    const names = folder === null ? undefined : await readdir(folder).catch(() => undefined);
    if (folder !== this.#state.folder || (names !== undefined) !== this.#state.present) {
      this.#state = { ...this.#state, folder, present: names !== undefined };
    }
    const trust = await registry.trust();
    const refused = trust === this.#trust ? this.#refused : new Set<string>();
    [this.#trust, this.#refused] = [trust, new Set()];
    if (folder === null || !names) return;

    const taken = new Set(await filesTaken.read(store.read));
    const before = this.#unchangedSince;
    this.#unchangedSince = new Map();
    for (const name of names.filter((each) => !UNFINISHED_NAME.test(each)).sort()) {
      const path = join(folder, name);
      const found = await stat(path).catch(() => undefined);
      if (!found?.isFile() || signal?.aborted) continue;
      const mark = hash('sha256', `${name} ${found.size} ${found.mtimeMs}`).slice(0, 24);
      if (refused.has(mark)) this.#refused.add(mark);
      if (taken.has(mark) || refused.has(mark)) continue;
      const since = before.get(mark) ?? clock.uptime();
      this.#unchangedSince.set(mark, since);
      if (clock.uptime() - since >= SETTLED.whole)
        await this.#consider({ path, name, size: found.size }, mark, clock.uptime() - since, signal);
    }
  }

  async #consider(file: ImportFile, mark: string, unchangedFor: number, signal?: AbortSignal): Promise<void> {
    // Windows locks a file while it is being copied.
    const kind = await kindOf(file).catch(() => 'locked' as const);
    if (kind === 'locked' || (kind && !kind.isWhole && unchangedFor < SETTLED.unfinished)) return;
    if (!kind) return void this.#refused.add(mark);

    const outcome = await (kind.isCourier ? this.#readCourier(file) : this.#import(file, signal));
    if (signal?.aborted) return;
    const shown = { name: file.name, at: this.#node.clock.now(), ...outcome };
    const others = this.#state.files.filter(({ name }) => name !== file.name);
    this.#state = { ...this.#state, files: [shown, ...others].slice(0, MAX_SHOWN) };
    if (MENDABLE_FAULTS.includes(outcome.problem?.code ?? '')) return void this.#refused.add(mark);
    await this.#node.store.write(async (tx) =>
      filesTaken.write(tx, [...(await filesTaken.read(tx.db)), mark].slice(-MAX_REMEMBERED)),
    );
  }

  async #readCourier({ path }: ImportFile): Promise<Pick<WatchedFile, 'added' | 'problem'>> {
    try {
      const { added, problems, complete } = await readCourierFile(this.#node, createReadStream(path));
      const message = problems.at(-1);
      return { added, problem: message ? { code: complete ? 'bad-parcel' : 'courier-cut-off', message } : undefined };
    } catch (error) {
      // The file is not at fault, so it is tried again.
      if (!(error instanceof Failure) || isStoreFault(error)) throw error;
      return { added: { persons: 0, notes: 0 }, problem: { code: error.code, message: error.message } };
    }
  }

  async #import(file: ImportFile, signal?: AbortSignal): Promise<Pick<WatchedFile, 'added' | 'problem'>> {
    const { persons, notes, files } = await importFiles(this.#node, [file], { signal });
    const { failure, refused = 0 } = files[0] ?? {};
    const refusal = { code: 'some-refused', message: `${refused} records were refused; they are in the quarantine.` };
    return {
      added: { persons: persons.added, notes: notes.added },
      problem: failure ?? (refused > 0 ? refusal : undefined),
    };
  }
}

async function kindOf({ path, size }: ImportFile): Promise<{ isCourier: boolean; isWhole: boolean } | undefined> {
  await using file = await open(path);
  const edge = async (at: number): Promise<Buffer> => {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(EDGE_BYTES), 0, EDGE_BYTES, at);
    return buffer.subarray(0, bytesRead);
  };
  const [head, tail] = [await edge(0), await edge(Math.max(0, size - EDGE_BYTES))];
  if (head.subarray(0, MAGIC.length).equals(MAGIC))
    return { isCourier: true, isWhole: tail.subarray(-END_MARK.length).equals(END_MARK) };
  if (!(await isXmlFile(path))) return undefined;
  // Dropping NULs makes UTF-16 readable enough for this.
  return {
    isCourier: false,
    isWhole: /<\/(?:[\w.-]+:)?(?:pfif|feed|rss)\s*>/.test(tail.toString('latin1').replaceAll('\0', '')),
  };
}
