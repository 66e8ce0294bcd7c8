import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromPhoneId, toPhoneId } from '../../main/liberouter/phone/conventions.ts';
import { phoneNoteOf, phonePersonOf } from '../../main/liberouter/phone/from-records.ts';
import { LARGEST_PAYLOAD, MOST_NOTES, readPhonePayload } from '../../main/liberouter/phone/java-reader.ts';
import { writePhonePayload } from '../../main/liberouter/phone/java-writer.ts';
import { encodeModifiedUtf8 } from '../../main/liberouter/phone/modified-utf8.ts';
import { ApiParser, encodeFrame, encodeGreeting, LARGEST_FRAME } from '../../main/liberouter/wire/api.ts';
import { decodeBundle, encodeBundle, newHeader } from '../../main/liberouter/wire/bundle.ts';
import { ByteWriter } from '../../main/liberouter/wire/bytes.ts';
import { CONTROL, encodeControl, LONGEST_STOCK_CONTROL, splitVector } from '../../main/liberouter/wire/control.ts';
import { decodeItems, encodeItems, MOST_ITEMS } from '../../main/liberouter/wire/message.ts';
import { encodeContact, encodeSegments, TcpclParser } from '../../main/liberouter/wire/tcpcl.ts';
import { Failure } from '../../shared/failure.ts';
import { target as phonePayload } from '../fuzz/targets/phone-payload.ts';
import { target as routerApi } from '../fuzz/targets/router-api.ts';
import { target as routerLink } from '../fuzz/targets/router-link.ts';
import { phoneNote, phonePerson } from '../support/routers.ts';
import { sampleTcpclStream } from '../support/wire-samples.ts';

const seeded = { seed: 7, numRuns: 200 };
const person = phonePersonOf(phonePerson(1));
const anyText = fc.array(fc.nat(0xffff), { maxLength: 30 }).map((units) => String.fromCharCode(...units));

function readLink(chunks: Buffer[], largestBundle?: number) {
  const seen = { bundles: [] as Buffer[], oversized: [] as number[] };
  const listener = { contact() {}, segment() {}, acknowledgement() {} };
  const parser = new TcpclParser(
    { ...listener, bundle: (bytes) => seen.bundles.push(bytes), oversized: (_, length) => seen.oversized.push(length) },
    largestBundle,
  );
  for (const chunk of chunks) parser.push(chunk);
  return seen;
}

test('numbers and text are written as the router and Java write them', () => {
  expect(new ByteWriter().sdnv(1500).finish().toString('hex')).toBe('8b5c');
  expect(new ByteWriter().signedSdnv(-1n).finish().toString('hex')).toBe('ffffffffffffffffff7f');
  expect(encodeModifiedUtf8('\0é🎒').toString('hex')).toBe('c080c3a9eda0bcedbe92');
});

test('a bundle keeps its id and payload, whatever its sequence number', async () => {
  await fc.assert(
    fc.property(fc.integer(), fc.uint8Array(), (sequence, payload) => {
      const header = newHeader('dtn://a', 'dtn://scampi.service/B', Date.UTC(2030, 0), 60, BigInt(sequence));
      expect(decodeBundle(encodeBundle(header, Buffer.from(payload)))).toMatchObject({
        ...header,
        payload: Buffer.from(payload),
      });
    }),
    seeded,
  );
});

test('a link gives the same bundles however TCP cuts it up', async () => {
  const { bundles, stream } = sampleTcpclStream();
  await fc.assert(
    fc.property(fc.array(fc.nat(stream.length), { maxLength: 60 }), (cuts) => {
      const ends = [...cuts.sort((a, b) => a - b), stream.length];
      const chunks = ends.map((end, index) => stream.subarray(ends[index - 1] ?? 0, end));
      expect(Buffer.concat(readLink(chunks).bundles).equals(Buffer.concat(bundles))).toBe(true);
    }),
    seeded,
  );
});

test('any text survives the phone format, and any id travels safely and comes back', async () => {
  await fc.assert(
    fc.property(anyText, fc.string({ unit: 'grapheme', minLength: 1 }), (text, id) => {
      const note = phoneNoteOf(phoneNote(1, 1, { text, author_name: text }));
      expect(readPhonePayload(writePhonePayload({ person, notes: [note] }))).toEqual({ person, notes: [note] });
      expect(toPhoneId(id)).toMatch(/^[\w./-]+$/);
      expect(fromPhoneId(toPhoneId(id))).toBe(id);
    }),
    seeded,
  );
});

test('a class described in the same bytes as last time is still checked against its own stream', () => {
  const bytes = writePhonePayload({ person, notes: [] });
  const expected = readPhonePayload(bytes);
  // In place of the empty list of notes, a null: the same descriptions follow, but their handles point elsewhere.
  const listEnd = bytes.indexOf(Buffer.from('77040000000078', 'hex')) + 7;
  const listStart = bytes.lastIndexOf('java.util.LinkedList') - 4;
  const shifted = Buffer.concat([bytes.subarray(0, listStart), Buffer.of(0x70), bytes.subarray(listEnd)]);
  expect(() => readPhonePayload(shifted)).toThrow(/a field has no type name/);
  expect(readPhonePayload(bytes)).toEqual(expected);
});

test.each([phonePayload, routerLink, routerApi])(
  'damaged input to $name is read or refused, never worse',
  async ({ seeds, run }) => {
    const [seed = Buffer.alloc(0)] = await seeds();
    run(seed);
    await fc.assert(
      fc.property(
        fc.array(fc.tuple(fc.nat(seed.length - 1), fc.nat(255)), { minLength: 1, maxLength: 4 }),
        (changes) => {
          const input = Buffer.from(seed);
          for (const [at, byte] of changes) input[at] = byte;
          try {
            run(input);
          } catch (error) {
            expect(error).toBeInstanceOf(Failure);
          }
        },
      ),
      { ...seeded, numRuns: 1000 },
    );
  },
);

test('a bundle at the limit is kept, and one over it is skipped without losing the link', () => {
  const stream = [1000, 1001, 500_000, 3].flatMap((size) => encodeSegments(Buffer.alloc(size)));
  const { bundles, oversized } = readLink([encodeContact('dtn://a'), ...stream], 1000);
  expect([bundles.map(({ length }) => length), oversized]).toEqual([
    [1000, 3],
    [1001, 500_000],
  ]);
});

test('the vectors that we send stay under what a stock router reads', () => {
  const entries = Array.from({ length: 12_000 }, () => ({ id: 'AB'.repeat(20), source: 'x'.repeat(150) }));
  const vectors = splitVector(entries);
  expect(vectors.flat()).toHaveLength(entries.length);
  for (const vector of vectors)
    expect(encodeControl({ type: CONTROL.vector, entries: vector }).length).toBeLessThanOrEqual(LONGEST_STOCK_CONTROL);
});

test('frames, items, notes and payloads pass at their limit and are refused beyond it', () => {
  const readApi = (bytes: Buffer) =>
    new ApiParser('client', { greeting() {}, frame() {} }).push(Buffer.concat([encodeGreeting(), bytes]));
  readApi(encodeFrame({ kind: 'binary', key: '', bytes: Buffer.alloc(LARGEST_FRAME - 16) }));
  expect(() => readApi(Buffer.from('7fffffff0000006b', 'hex'))).toThrow(/outside the limits/);

  const items = (count: number) =>
    encodeItems(new Map(Array.from({ length: count }, (_, n) => [`${n}`, Buffer.alloc(0)])));
  expect(decodeItems(items(MOST_ITEMS)).size).toBe(MOST_ITEMS);
  expect(() => decodeItems(items(MOST_ITEMS * 20))).toThrow(/more than 1000 items/);

  const withNotes = (count: number) => writePhonePayload({ person, notes: Array(count).fill(null) });
  expect(readPhonePayload(withNotes(MOST_NOTES)).notes).toHaveLength(MOST_NOTES);
  expect(() => readPhonePayload(withNotes(MOST_NOTES * 20))).toThrow(/more than the limit of 10000/);

  const padded = (size: number) => Buffer.concat([withNotes(0)], size);
  expect(readPhonePayload(padded(LARGEST_PAYLOAD)).person).toEqual(person);
  expect(() => readPhonePayload(padded(LARGEST_PAYLOAD * 4))).toThrow(/larger than the limit/);
});

test('back-references can neither loop nor multiply a payload', () => {
  const note = phoneNoteOf(phoneNote(1, 1));
  Object.assign(note.status ?? {}, { text: 'x'.repeat(60_000) });
  const bytes = writePhonePayload({ person: null, notes: [note] });
  const count = bytes.indexOf(Buffer.from('770400000001', 'hex')) + 2;
  // The payload, its list and the first note take handles 3, 5 and 9.
  const repeating = (handle: number, times: number) => {
    const references = Buffer.concat(Array(times).fill(Buffer.of(0x71, 0x00, 0x7e, 0x00, handle)));
    const copy = Buffer.concat([bytes.subarray(0, -2), references, bytes.subarray(-2)]);
    copy.writeUInt32BE(1 + times, count);
    return copy;
  };
  expect(readPhonePayload(repeating(9, 100)).notes).toHaveLength(101);
  expect(() => readPhonePayload(repeating(9, 9000))).toThrow(/expands to more than/);
  expect(() => readPhonePayload(repeating(5, 1))).toThrow(/an object that contains it/);
});
