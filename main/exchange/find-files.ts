import { createReadStream, createWriteStream } from 'node:fs';
import { mkdtemp, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { Failure, messageOf } from '../../shared/failure.ts';
import { hasErrorCode } from '../node/private-files.ts';
import type { ImportFile } from './formats.ts';

/** Checks every path before anything is imported. A pipe is copied to a private folder, as files are read twice. */
export async function findFiles(paths: readonly string[]): Promise<AsyncDisposable & { files: ImportFile[] }> {
  const isPipe = await Promise.all(paths.map(async (path) => path === '-' || !(await isOrdinaryFile(path))));
  const copies = isPipe.includes(true) ? await mkdtemp(join(tmpdir(), 'people-finder-')) : undefined;
  const removeCopies = async (): Promise<void> => void (copies && (await rm(copies, { recursive: true, force: true })));
  try {
    const files: ImportFile[] = [];
    for (const [index, given] of paths.entries()) {
      const path = copies && isPipe[index] ? join(copies, String(index)) : given;
      const isStdin = given === '-' || given === '/dev/stdin';
      if (path !== given) await pipeline(isStdin ? process.stdin : createReadStream(given), createWriteStream(path));
      files.push({ path, name: isStdin ? 'standard input' : basename(given), size: (await stat(path)).size });
    }
    return { files, [Symbol.asyncDispose]: removeCopies };
  } catch (error) {
    await removeCopies();
    throw error;
  }
}

async function isOrdinaryFile(path: string): Promise<boolean> {
  const found = await stat(path).catch((error: unknown) => {
    const cause = hasErrorCode(error, 'ENOENT') ? 'there is no such file' : messageOf(error);
    throw new Failure('unreadable-file', `${path} cannot be read: ${cause}.`);
  });
  if (found.isDirectory()) throw new Failure('unreadable-file', `${path} is a folder. Name the files in it.`);
  if (found.isFile() || found.isFIFO() || path === '/dev/stdin') return found.isFile();
  // A device such as /dev/zero never ends.
  throw new Failure('unreadable-file', `${path} is neither a file nor a pipe.`);
}
