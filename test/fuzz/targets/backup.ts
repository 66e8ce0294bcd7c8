import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { unpack } from '../../../main/backup/archive.ts';
import { decrypt, encrypt, MAGIC, randomBackupKey } from '../../../main/backup/encryption.ts';
import type { FuzzTarget } from '../target.ts';

const key = randomBackupKey();

/** Any change to a whole backup stops at its authentication, so an input may also be the archive inside one. */
export const target: FuzzTarget = {
  name: 'backup',
  async seeds() {
    const files = [
      { name: 'keys/centre.key', size: 3 },
      { name: 'people-finder.db', size: 5 },
    ];
    const manifest = JSON.stringify({ createdAt: 0, centre: 'North', persons: 1, notes: 0, files });
    const archive = Buffer.concat([Buffer.of(0, 0, 0, manifest.length), Buffer.from(`${manifest}keybytes`)]);
    return [archive, await buffer(encrypt(Readable.from([gzipSync(archive)]), key))];
  },
  async run(input) {
    const isSealed = input.subarray(0, MAGIC.length).equals(MAGIC);
    const archive = isSealed
      ? decrypt(Readable.from([input]), { knownKeys: [key], passphrase: () => '' })
      : Readable.from([gzipSync(input)]);
    const folder = await mkdtemp(join(tmpdir(), 'people-finder-'));
    await unpack(archive, folder).finally(() => rm(folder, { recursive: true }));
  },
};
