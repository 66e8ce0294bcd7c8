import { randomBytes } from 'node:crypto';
import { link, mkdir, open, readFile, rename, rm, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

export function hasErrorCode(error: unknown, ...codes: string[]): boolean {
  return error instanceof Error && 'code' in error && codes.includes(String(error.code));
}

export async function readIfPresent(path: string): Promise<string | undefined> {
  try {
    return await readFile(path, 'utf8');
  } catch (error) {
    if (hasErrorCode(error, 'ENOENT')) return undefined;
    throw error;
  }
}

type Content = string | Uint8Array | AsyncIterable<string | Uint8Array>;

/** Replaces a file whole or not at all, durably, readable by its owner only. */
export function writePrivateFile(path: string, content: Content): Promise<void> {
  return viaDraft(path, content, (draft) => rename(draft, path));
}

/** Reads a private file, making it first if need be. When two processes race, both get the winner's content. */
export async function readOrCreatePrivateFile(path: string, create: () => Promise<string>): Promise<string> {
  const existing = await readIfPresent(path);
  if (existing !== undefined) return existing;
  await viaDraft(path, await create(), async (draft) => {
    try {
      await link(draft, path);
    } catch (error) {
      // FAT-formatted sticks have no hard links.
      if (!hasErrorCode(error, 'EEXIST')) await rename(draft, path);
    }
  });
  return readFile(path, 'utf8');
}

async function viaDraft(path: string, content: Content, publish: (draft: string) => Promise<void>): Promise<void> {
  await mkdir(dirname(path), { recursive: true, mode: 0o700 });
  const draft = `${path}.${randomBytes(4).toString('hex')}.part`;
  try {
    {
      await using file = await open(draft, 'wx', 0o600);
      await writeFile(file, content);
      await file.sync();
    }
    await publish(draft);
  } finally {
    await rm(draft, { force: true });
  }
  // The new name is durable only once its folder is. Windows cannot open a folder, and has no need to.
  if (process.platform === 'win32') return;
  await using folder = await open(dirname(path), 'r');
  await folder.sync();
}
