import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { readCourierFile } from '../../main/courier/courier-file.ts';
import { seal, unseal } from '../../main/courier/envelope.ts';
import { MAX_ENVELOPE_BYTES, readFrames, writeFrames } from '../../main/courier/frames.ts';
import { packerFor } from '../../main/courier/parcels.ts';
import { MAX_STORED_PHOTO_BYTES } from '../../main/photos/prepare.ts';
import { testNode } from '../support/nodes.ts';

test('recipients of an envelope', async () => {
  const { registry, identity } = await testNode();
  const sender = { signer: registry.centre, pem: identity.certificate.pem };
  const sealTo = (count: number) => seal(Buffer.from('news'), sender, Array(count).fill(identity.certificate));
  const envelope = sealTo(2000);
  expect(unseal(envelope, registry.centre)?.content.toString()).toBe('news');
  expect(() => sealTo(60_000)).toThrow('at most 2000 centres');
  const countAt = 13;
  envelope.writeUInt16BE(60_000, countAt);
  expect(() => unseal(envelope, registry.centre)).toThrow('more than 2000 recipients');
});

test('bytes of an envelope', async () => {
  const [head] = await Array.fromAsync(writeFrames([]));
  const claiming = (size: number) => {
    const length = Buffer.alloc(4);
    length.writeUInt32BE(size);
    return readFrames(Readable.from([head, length])).next();
  };
  await expect(claiming(MAX_ENVELOPE_BYTES)).rejects.toThrow('is cut off');
  await expect(claiming(50 * MAX_ENVELOPE_BYTES)).rejects.toThrow('is damaged from byte 28');
});

test('problems in one file', async () => {
  const node = await testNode();
  const whole = await (await packerFor(node)).batches([]);
  const withDamaged = (count: number) =>
    readCourierFile(node, writeFrames([whole, ...Array(count).fill(Buffer.of(1))]));
  expect(await withDamaged(49)).toMatchObject({ complete: true, problems: { length: 49 } });
  const { complete, problems } = await withDamaged(100_000);
  expect([complete, problems.slice(50)]).toEqual([false, ['Reading stopped after 50 problems.']]);
});

test('bytes of a photo in a file', async () => {
  const node = await testNode();
  const packer = await packerFor(node);
  const withPhoto = (size: number) => readCourierFile(node, writeFrames([packer.photo(Buffer.alloc(size))]));
  expect((await withPhoto(MAX_STORED_PHOTO_BYTES)).photos).toBe(1);
  expect((await withPhoto(5 * MAX_STORED_PHOTO_BYTES)).photos).toBe(0);
});
