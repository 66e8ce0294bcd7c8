import { createReadStream } from 'node:fs';
import { stat, statfs } from 'node:fs/promises';
import { join } from 'node:path';
import { pipeline, type Transform } from 'node:stream';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';
import type { BackupSummary } from '../../shared/api/backups.ts';
import { Failure } from '../../shared/failure.ts';
import { DATABASE_FILE } from '../node/node.ts';
import { hasErrorCode, writePrivateFile } from '../node/private-files.ts';
import { ByteSource } from './byte-source.ts';

// Inside the encryption, one gzip stream: the manifest's length in four bytes, the manifest, then its files end to end.

export const MAX_MANIFEST_BYTES = 65_536;
export const WRITE_AHEAD_FILE = `${DATABASE_FILE}-wal`;
const PIECE_BYTES = 1 << 20;

/** A backup can name nothing outside the folder that it is unpacked into. */
export function isArchivable(name: string): boolean {
  return name === DATABASE_FILE || name === WRITE_AHEAD_FILE || /^keys\/[a-z0-9-]+(\.[a-z0-9]+)*$/.test(name);
}

const manifestSchema = z.object({
  createdAt: z.int().refine((time) => !Number.isNaN(new Date(time).getTime())),
  centre: z.string(),
  persons: z.int(),
  notes: z.int(),
  files: z.array(z.object({ name: z.string().refine(isArchivable), size: z.int().min(0) })),
});

/** `paths` maps each name in the archive to the file that supplies it. */
export function pack(summary: BackupSummary, paths: ReadonlyMap<string, string>): AsyncIterable<Buffer> {
  async function* contents(): AsyncGenerator<Buffer> {
    const files = await Promise.all([...paths].map(async ([name, path]) => ({ name, size: (await stat(path)).size })));
    const manifest = Buffer.from(JSON.stringify({ ...summary, files }));
    const length = Buffer.alloc(4);
    length.writeUInt32BE(manifest.length);
    yield Buffer.concat([length, manifest]);
    for (const path of paths.values()) yield* createReadStream(path, { highWaterMark: PIECE_BYTES });
  }
  return through(contents(), createGzip({ level: 1, chunkSize: PIECE_BYTES / 4 }));
}

export function unpack(archive: AsyncIterable<Buffer>, folder: string): Promise<BackupSummary> {
  return readArchive(archive, {
    expect: (bytes) => checkRoom(folder, bytes),
    write: (name, pieces) => writePrivateFile(join(folder, name), pieces),
  });
}

interface Destination {
  /** Hears the size of all the files before the first of them. */
  expect(bytes: number): unknown;
  write(name: string, pieces: AsyncIterable<Buffer>): Promise<unknown>;
}

export async function readArchive(archive: AsyncIterable<Buffer>, destination: Destination): Promise<BackupSummary> {
  try {
    await using source = new ByteSource(through(archive, createGunzip({ chunkSize: PIECE_BYTES / 4 })));
    const { files, ...summary } = await readManifest(source);
    await destination.expect(files.reduce((sum, { size }) => sum + size, 0));
    for (const { name, size } of files) await destination.write(name, piecesOf(source, size));
    if (!(await source.isAtEnd())) throw malformed();
    return summary;
  } catch (error) {
    throw hasErrorCode(error, 'Z_DATA_ERROR', 'Z_BUF_ERROR') || error instanceof SyntaxError ? malformed() : error;
  }
}

/** A fault on either side reaches whoever reads the result, so the callback has nothing to do. */
function through(source: AsyncIterable<Buffer>, transform: Transform): AsyncIterable<Buffer> {
  return pipeline(source, transform, () => undefined);
}

async function readManifest(source: ByteSource): Promise<z.infer<typeof manifestSchema>> {
  const length = await source.take(4);
  if (length.length < 4 || length.readUInt32BE() > MAX_MANIFEST_BYTES) throw malformed();
  const manifest = manifestSchema.safeParse(JSON.parse((await source.take(length.readUInt32BE())).toString()));
  if (!manifest.success) throw malformed();
  return manifest.data;
}

async function* piecesOf(source: ByteSource, size: number): AsyncGenerator<Buffer> {
  for (let left = size; left > 0; ) {
    const piece = await source.take(Math.min(left, PIECE_BYTES));
    if (piece.length === 0) throw malformed();
    left -= piece.length;
    yield piece;
  }
}

/** Filling the disk would stop registration, which matters more than any backup. */
export async function checkRoom(folder: string, bytes: number): Promise<void> {
  const { bavail, bsize } = await statfs(folder);
  if (bytes * 2 <= bavail * bsize) return;
  const megabytes = Math.ceil((bytes * 2) / 1e6);
  throw new Failure(
    'disk-full',
    `This needs ${megabytes} MB free on the disk that holds ${folder}. Free some space and try again.`,
  );
}

function malformed(): Failure {
  return new Failure('damaged-backup', 'The backup opens, but what it holds is not a data folder. Try another copy.');
}
