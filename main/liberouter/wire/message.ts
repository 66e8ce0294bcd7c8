import { ByteReader, ByteWriter } from './bytes.ts';

export type ItemValue = Buffer | string | number;

/** The named values of one SCAMPI message. */
export type Items = ReadonlyMap<string, ItemValue>;

/** Binary only: a text item over 1,000 bytes breaks a phone's link to its router for as long as it is stored. */
export type BinaryItems = ReadonlyMap<string, Buffer>;

export const MOST_ITEMS = 1000;

const FORMAT_VERSION = 1;
const BINARY = 100;
const INTEGER = 111;
const FLOAT = 112;
const TEXT = 113;

export function decodeItems(payload: Buffer): Items {
  const reader = new ByteReader(payload, 'message');
  const version = reader.u32();
  if (version !== FORMAT_VERSION) reader.fail(`format ${version} is not SCAMPI's format ${FORMAT_VERSION}`, 0);
  const size = reader.i64();
  if (size > reader.remaining) reader.fail(`cut short: ${size} bytes should follow, but ${reader.remaining} do`);
  const items = new Map<string, ItemValue>();
  for (let count = 1; reader.remaining > 0; count++) {
    if (count > MOST_ITEMS) reader.fail(`more than ${MOST_ITEMS} items`);
    const key = reader.str();
    const type = reader.u32();
    const value = reader.take(reader.i64());
    if (type === BINARY) items.set(key, value);
    else if (type === TEXT) items.set(key, value.toString());
    else if (type === INTEGER) items.set(key, new ByteReader(value, 'integer item').i64());
    else if (type === FLOAT) items.set(key, new ByteReader(value, 'float item').f64());
  }
  return items;
}

export function encodeItems(items: BinaryItems): Buffer {
  const body = new ByteWriter();
  for (const [key, value] of items) body.str(key).u32(BINARY).i64(value.length).raw(value);
  const bytes = body.finish();
  return new ByteWriter().u32(FORMAT_VERSION).i64(bytes.length).raw(bytes).finish();
}

export function binaryItems(items: Items): BinaryItems {
  return new Map([...items].filter((item): item is [string, Buffer] => Buffer.isBuffer(item[1])));
}

export interface Metadata {
  namespace: string;
  values: Record<string, string | number>;
}

/** A value's kind takes one byte in a bundle and four on the application API. */
export function readMetadata(reader: ByteReader, kindWidth: 'u8' | 'u32'): Metadata {
  const namespace = reader.str();
  const values: [string, string | number][] = [];
  while (reader.remaining > 0) {
    if (values.length === MOST_ITEMS) reader.fail(`more than ${MOST_ITEMS} metadata values`);
    const key = reader.str();
    const kind = reader[kindWidth]();
    if (kind > 2) reader.fail(`unknown kind of metadata value ${kind}`);
    values.push([key, kind === 0 ? reader.str() : kind === 1 ? reader.i64() : reader.f64()]);
  }
  return { namespace, values: Object.fromEntries(values) };
}
