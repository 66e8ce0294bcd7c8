import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { MAX_BATCH_SIZE } from '../../main/registry/batch.ts';
import {
  groupForParcels,
  MAX_PARCEL_BATCHES,
  MAX_PARCEL_BYTES,
  MAX_PARCEL_ENTRIES,
  packParcel,
  unpackParcel,
} from '../../main/sync/parcel.ts';
import { parcelOf } from '../fuzz/targets/sync.ts';

const bytes = (length: number, encoding: 'hex' | 'base64') =>
  fc.uint8Array({ minLength: length, maxLength: length }).map((each) => Buffer.from(each).toString(encoding));
const text = fc.string({ unit: 'binary' }).map((each) => each.replaceAll('\0', ''));
const named = { kind: fc.constantFrom('person', 'from-a-later-release'), id: text };
const plain = { noNullPrototype: true };
const entry = fc.oneof(
  fc.record({ ...named, salt: bytes(16, 'hex'), body: text }, plain),
  fc.record({ ...named, hash: bytes(32, 'hex') }, plain),
);
const batch = fc.record(
  { header: text, signature: bytes(256, 'base64'), entries: fc.array(entry, { minLength: 1 }) },
  plain,
);

const batchOf = (count: number, body = '{}') => ({
  header: '{}',
  signature: '',
  entries: Array(count).fill({ kind: 'note', id: 'a/b', salt: '0'.repeat(32), body }),
});
const refusal = (cause: RegExp) =>
  expect.objectContaining({ code: 'bad-parcel', message: expect.stringMatching(cause) });

test('any batches come back exactly, and any shortened parcel is refused', async () => {
  await fc.assert(
    fc.asyncProperty(fc.array(batch, { maxLength: 4 }), fc.nat(), async (batches, cut) => {
      const parcel = await packParcel(batches);
      expect(unpackParcel(parcel)).toEqual(batches);
      expect(() => unpackParcel(parcel.subarray(0, cut % parcel.length))).toThrow(refusal(/cut short/));
    }),
    { seed: 5, numRuns: 60 },
  );
});

test('a parcel written by the first release still reads', () => {
  const parcel = Buffer.from(
    'AQAAABwbIAAABNxkb52AMzYtlVG7yFPNScqwKCoM5ycFAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAAA=',
    'base64',
  );
  expect(unpackParcel(parcel)).toEqual([batchOf(2)]);
});

test('the largest batch fits, and a parcel that expands hugely is refused', async () => {
  const largest = batchOf(1, '人'.repeat(MAX_BATCH_SIZE - 3));
  expect(unpackParcel(await packParcel([largest]))).toHaveLength(1);
  const bomb = parcelOf(Buffer.alloc(4 * MAX_PARCEL_BYTES));
  expect(bomb.length).toBeLessThan(200_000);
  expect(() => unpackParcel(bomb)).toThrow(refusal(/unpacks to more/));
});

test('counts are limited, and grouping keeps within them', async () => {
  const full = Array(MAX_PARCEL_ENTRIES / 1000).fill(batchOf(1000));
  const many = Array(MAX_PARCEL_BATCHES).fill(batchOf(1));
  for (const batches of [full, many]) {
    expect(unpackParcel(await packParcel(batches))).toHaveLength(batches.length);
    await expect(packParcel([...batches, batchOf(1)])).rejects.toThrow(/do not fit/);
    const groups = await Array.fromAsync(groupForParcels([...batches, batchOf(1)], 1e9));
    expect(groups.map((group) => group.length)).toEqual([batches.length, 1]);
  }
  expect(() => unpackParcel(parcelOf(Buffer.from('h\x000\x000\0'.repeat(1e6))))).toThrow(
    refusal(/more than 2000 batches/),
  );
  const crowded = Buffer.from(`h\x000\x001000\0${'-a\0b\0'.repeat(1000)}`.repeat(200));
  expect(() => unpackParcel(parcelOf(crowded, Buffer.alloc(32 * 200_000)))).toThrow(refusal(/too many entries/));
});
