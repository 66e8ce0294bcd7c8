import type { Random } from '../../main/demo/random.ts';

const EDGE_VALUES = [
  '00',
  'ff',
  '7f',
  '80',
  'ffff',
  '7fffffff',
  'ffffffff',
  '80000000',
  '00000000',
  'ffffffffffffffff7f',
  '7fffffffffffffff',
].map((hex) => Buffer.from(hex, 'hex'));
const SYNTAX = ['<', '>', '</', '<!--', '<![CDATA[', '&#x', '"', ',', '\n', '{', '[', '99999999999'].map((text) =>
  Buffer.from(text),
);

function splice(bytes: Buffer, at: number, removed: number, added: Buffer) {
  return Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
}

function mutateOnce(bytes: Buffer, seeds: Buffer[], random: Random): Buffer {
  const at = random.between(0, Math.max(0, bytes.length - 1));
  const span = 1 + random.rank(64);
  const edge = random.pick(EDGE_VALUES);
  const donor = random.pick(seeds);
  const from = random.between(0, donor.length);
  return random.pick([
    () => splice(bytes, at, 1, Buffer.of((bytes[at] ?? 0) ^ (1 << random.between(0, 7)))),
    () => splice(bytes, at, 1, Buffer.of(random.between(0, 255))),
    () => splice(bytes, at, 1, Buffer.of((bytes[at] ?? 0) + random.between(-3, 3))),
    () => splice(bytes, at, edge.length, edge),
    () => splice(bytes, at, 0, random.pick([...SYNTAX, edge])),
    () => splice(bytes, at, span, Buffer.alloc(0)),
    () => splice(bytes, at, span, donor.subarray(from, from + span)),
    // Repeating a piece makes deep nesting and long runs.
    () => splice(bytes, at, 0, Buffer.concat(Array(2 + random.rank(400, 1)).fill(bytes.subarray(at, at + span)))),
    () => bytes.subarray(0, at),
  ])();
}

/** A seed with one change, or a few. */
export function mutate(seeds: Buffer[], random: Random) {
  let bytes = random.pick(seeds);
  for (let changes = 1 + random.rank(6, 1); changes > 0; changes--) bytes = mutateOnce(bytes, seeds, random);
  return bytes;
}
