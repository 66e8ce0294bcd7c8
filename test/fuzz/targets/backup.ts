import assert from 'node:assert/strict';
import { resolve, sep } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { readArchive } from '../../../main/backup/archive.ts';
import { decrypt, encrypt, MAGIC, randomBackupKey } from '../../../main/backup/encryption.ts';
import { Failure } from '../../../shared/failure.ts';
import type { FuzzTarget } from '../target.ts';

const GZIP_MARK = 0x1f;
const key = randomBackupKey();

function declineToStretch(): never {
  throw new Failure('wrong-passphrase', 'The salt was changed.');
}

/** Any change to a whole backup stops at its authentication, so an input may also be the archive inside one, packed or not. */
export const target: FuzzTarget = {
  name: 'backup',
  async seeds() {
    const files = [
      { name: 'keys/centre.key', size: 3 },
      { name: 'people-finder.db', size: 5 },
    ];
    const manifest = JSON.stringify({ createdAt: 0, centre: 'North', persons: 1, notes: 0, files });
    const archive = Buffer.concat([Buffer.of(0, 0, 0, manifest.length), Buffer.from(`${manifest}keybytes`)]);
    const packed = gzipSync(archive);
    return [archive, packed, await buffer(encrypt(Readable.from([packed]), key))];
  },
  async run(input) {
    const isSealed = input.subarray(0, MAGIC.length).equals(MAGIC);
    const archive = isSealed
      ? decrypt(Readable.from([input]), { knownKeys: [key], passphrase: declineToStretch })
      : Readable.from([input[0] === GZIP_MARK ? input : gzipSync(input, { level: 0 })]);
    const { createdAt } = await readArchive(archive, {
      expect() {},
      write(name, pieces) {
        assert.ok(resolve('/data', name).startsWith(resolve('/data') + sep));
        return Array.fromAsync(pieces);
      },
    });
    new Date(createdAt).toISOString();
  },
};
