import { CONTROL_DESTINATION, encodeBundle, newHeader } from './bundle.ts';
import { ByteReader, ByteWriter } from './bytes.ts';

/** A stock router silently ignores a longer control payload. */
export const LONGEST_STOCK_CONTROL = 1_048_576;

export const CONTROL = { location: 1, vector: 2, request: 3, identity: 10, time: 11 } as const;

const DESCRIPTOR = { payloadSize: 0, source: 3, destination: 4, expiry: 5 } as const;
const ID_BYTES = 20;

export interface VectorEntry {
  id: string;
  source?: string;
  destination?: string;
  payloadSize?: number;
  expiryMs?: number;
}

export interface BundleRequest {
  id: string;
  /** Lower goes first. */
  priority: number;
}

export type SentControl =
  | { type: typeof CONTROL.identity; nodeId: string }
  | { type: typeof CONTROL.time; timeMs: number; errorMs: number }
  | { type: typeof CONTROL.vector; entries: VectorEntry[] }
  | { type: typeof CONTROL.request; requests: BundleRequest[] };

export type Control =
  | SentControl
  | {
      type: typeof CONTROL.location;
      longitude: number;
      latitude: number;
      error: number;
      elevation: number;
      timeMs: number;
    };

function readId(reader: ByteReader): string {
  return reader.text(ID_BYTES, 'hex').toUpperCase();
}

function readVectorEntry(reader: ByteReader): VectorEntry {
  const entry: VectorEntry = { id: readId(reader) };
  const size = reader.u32();
  const end = reader.offset + size;
  while (reader.offset < end) {
    const type = reader.u32();
    const length = reader.u32();
    if (type === DESCRIPTOR.source) entry.source = reader.text(length);
    else if (type === DESCRIPTOR.destination) entry.destination = reader.text(length);
    else if (type === DESCRIPTOR.payloadSize && length === 8) entry.payloadSize = reader.i64();
    else if (type === DESCRIPTOR.expiry && length === 8) entry.expiryMs = reader.i64();
    else reader.skip(length);
  }
  if (reader.offset !== end) reader.fail('a descriptor runs past its vector entry');
  return entry;
}

function readToEnd<T>(reader: ByteReader, readOne: (reader: ByteReader) => T): T[] {
  const values: T[] = [];
  while (reader.remaining > 0) values.push(readOne(reader));
  return values;
}

function readControl(type: number, body: ByteReader): Control | undefined {
  switch (type) {
    case CONTROL.identity:
      return { type, nodeId: body.rest().toString() };
    case CONTROL.time:
      return { type, timeMs: body.i64(), errorMs: body.i64() };
    case CONTROL.vector:
      return { type, entries: readToEnd(body, readVectorEntry) };
    case CONTROL.request:
      return { type, requests: readToEnd(body, () => ({ id: readId(body), priority: body.u8() })) };
    case CONTROL.location: {
      const place = { longitude: body.f64(), latitude: body.f64(), error: body.f64(), elevation: body.f64() };
      return { type, ...place, timeMs: body.i64() };
    }
    default:
      return undefined;
  }
}

export function decodeControls(payload: Buffer): Control[] {
  const reader = new ByteReader(payload, 'control message');
  const controls: Control[] = [];
  while (reader.remaining > 0) {
    const type = reader.u32();
    const control = readControl(type, new ByteReader(reader.take(reader.u32()), `control message ${type}`));
    if (control) controls.push(control);
  }
  return controls;
}

function writeVectorEntry(out: ByteWriter, entry: VectorEntry): void {
  out.raw(Buffer.from(entry.id, 'hex')).u32(vectorEntryBytes(entry) - ID_BYTES - 4);
  if (entry.source !== undefined) out.u32(DESCRIPTOR.source).str(entry.source);
  if (entry.destination !== undefined) out.u32(DESCRIPTOR.destination).str(entry.destination);
  if (entry.payloadSize !== undefined) out.u32(DESCRIPTOR.payloadSize).u32(8).i64(entry.payloadSize);
  if (entry.expiryMs !== undefined) out.u32(DESCRIPTOR.expiry).u32(8).i64(entry.expiryMs);
}

function vectorEntryBytes({ source, destination, payloadSize, expiryMs }: VectorEntry): number {
  const text = (value?: string): number => (value === undefined ? 0 : 8 + Buffer.byteLength(value));
  const number = (value?: number): number => (value === undefined ? 0 : 16);
  return ID_BYTES + 4 + text(source) + text(destination) + number(payloadSize) + number(expiryMs);
}

export function encodeControl(control: SentControl): Buffer {
  const body = new ByteWriter();
  if (control.type === CONTROL.identity) body.raw(Buffer.from(control.nodeId));
  else if (control.type === CONTROL.time) body.i64(control.timeMs).i64(control.errorMs);
  else if (control.type === CONTROL.vector) for (const entry of control.entries) writeVectorEntry(body, entry);
  else for (const { id, priority } of control.requests) body.raw(Buffer.from(id, 'hex')).u8(priority);
  return new ByteWriter().u32(control.type).sized(body.finish()).finish();
}

export function controlBundle(source: string, nowMs: number, control: SentControl): Buffer {
  return encodeBundle(newHeader(source, CONTROL_DESTINATION, nowMs, 0), encodeControl(control));
}

/** Splits entries into vectors that a stock router will read. No entries give one empty vector. */
export function splitVector(entries: readonly VectorEntry[]): VectorEntry[][] {
  let current: VectorEntry[] = [];
  const vectors = [current];
  let size = 8;
  for (const entry of entries) {
    const entrySize = vectorEntryBytes(entry);
    if (size + entrySize > LONGEST_STOCK_CONTROL) {
      current = [];
      vectors.push(current);
      size = 8;
    }
    current.push(entry);
    size += entrySize;
  }
  return vectors;
}
