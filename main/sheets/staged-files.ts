import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Failure } from '../../shared/failure.ts';
import type { ListChoices } from '../../shared/lists.ts';
import { HOUR } from '../../shared/time.ts';
import type { ImportFile } from '../exchange/formats.ts';

export const MAX_UPLOAD_BYTES = 16 * 1024 ** 3;
/** Erasure does not reach these copies, so none is kept for long. */
const KEPT_MS = 2 * HOUR;

export interface Staged extends ImportFile {
  id: string;
  owner: string;
  isImporting: boolean;
  /** What its import refused, by place, and the choices it was read with. */
  refusals?: { reasons: Map<string, string>; choices: ListChoices };
}

/** Uploaded files, kept while their owner previews and imports them. */
export class StagedFiles {
  readonly #folder: string;
  readonly #maxBytes: number;
  readonly #files = new Map<string, { file: Staged; lapse: NodeJS.Timeout }>();

  constructor(folder: string, maxBytes = MAX_UPLOAD_BYTES) {
    this.#folder = folder;
    this.#maxBytes = maxBytes;
  }

  async add(owner: string, name: string, body: AsyncIterable<Buffer>): Promise<Staged> {
    const id = randomUUID();
    const file: Staged = { id, owner, name, path: join(this.#folder, id), size: 0, isImporting: false };
    const maxBytes = this.#maxBytes;
    async function* counted(): AsyncGenerator<Buffer> {
      for await (const bytes of body) {
        file.size += bytes.length;
        if (file.size > maxBytes) throw new Failure('too-large', `${name} is larger than ${maxBytes / 1024 ** 3} GB.`);
        yield bytes;
      }
    }
    await mkdir(this.#folder, { recursive: true, mode: 0o700 });
    try {
      await pipeline(counted, createWriteStream(file.path, { mode: 0o600 }));
    } catch (error) {
      await rm(file.path, { force: true });
      if ((error as NodeJS.ErrnoException).code !== 'ENOSPC') throw error;
      throw new Failure('disk-full', `There is no room on the disk for a working copy of ${name}.`, { cause: error });
    }
    // What cannot be removed now is removed when the console next starts.
    const lapse = setTimeout(
      () => (file.isImporting ? lapse.refresh() : this.remove(owner, id).catch(() => {})),
      KEPT_MS,
    ).unref();
    this.#files.set(id, { file, lapse });
    return file;
  }

  get(owner: string, id: string): Staged {
    const held = this.#files.get(id);
    if (held?.file.owner !== owner)
      throw new Failure('file-lapsed', 'The console no longer has this file. Choose it again.');
    held.lapse.refresh();
    return held.file;
  }

  /** A file that is being imported stays until that has ended. */
  async remove(owner: string, id: string): Promise<void> {
    const held = this.#files.get(id);
    if (held?.file.owner !== owner || held.file.isImporting) return;
    clearTimeout(held.lapse);
    this.#files.delete(id);
    await rm(held.file.path, { force: true });
  }

  async clear(): Promise<void> {
    for (const { lapse } of this.#files.values()) clearTimeout(lapse);
    this.#files.clear();
    await rm(this.#folder, { recursive: true, force: true });
  }
}
