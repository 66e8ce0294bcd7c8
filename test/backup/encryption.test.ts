import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { backupKeyFrom, CHUNK_BYTES, decrypt, encrypt } from '../../main/backup/encryption.ts';

const key = await backupKeyFrom('three quiet rivers', 4);
const HEADER_BYTES = 74;
const inPieces = (bytes: Buffer, size = 10_000) =>
  Readable.from(
    Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) => bytes.subarray(n * size, (n + 1) * size)),
  );
const seal = (bytes: Buffer) => buffer(encrypt(inPieces(bytes), key));
const open = (bytes: Buffer, passphrase = 'three quiet rivers') =>
  buffer(decrypt(inPieces(bytes, 7001), { passphrase: () => passphrase }));
const plain = Buffer.alloc(CHUNK_BYTES * 3, 'Amina Haddad ');

test.each([0, 1, CHUNK_BYTES - 1, CHUNK_BYTES, CHUNK_BYTES + 1, CHUNK_BYTES * 3])(
  '%i bytes come back',
  async (length) => {
    const sealed = await seal(plain.subarray(0, length));
    expect(sealed.includes('Amina')).toBe(false);
    expect((await open(sealed)).equals(plain.subarray(0, length))).toBe(true);
  },
);

test('a wrong passphrase, another kind of file and a newer format are each named', async () => {
  const sealed = await seal(plain);
  await expect(open(sealed, 'another one')).rejects.toMatchObject({ code: 'wrong-passphrase' });
  await expect(open(plain)).rejects.toMatchObject({ code: 'not-a-backup' });
  await expect(open(Buffer.from(sealed).fill(2, 8, 9))).rejects.toMatchObject({ code: 'newer-backup' });
  await expect(open(Buffer.from(sealed).fill(40, 9, 10))).rejects.toMatchObject({ code: 'damaged-backup' });
});

test('any changed byte or cut is noticed, even a cut between chunks', async () => {
  const sealed = await seal(plain);
  await expect(open(sealed.subarray(0, HEADER_BYTES + CHUNK_BYTES + 16))).rejects.toMatchObject({
    code: 'damaged-backup',
  });
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 10, max: sealed.length - 1 }), async (at) => {
      const changed = Buffer.from(sealed).fill(sealed.readUInt8(at) ^ 1, at, at + 1);
      await expect(open(changed)).rejects.toMatchObject({ name: 'Failure' });
      await expect(open(sealed.subarray(0, at))).rejects.toMatchObject({ code: 'damaged-backup' });
    }),
    { seed: 9, numRuns: 30 },
  );
});
