import { Failure } from '../../../shared/failure.ts';
import { LONGEST_EID } from './bundle.ts';
import { ByteReader, ByteWriter } from './bytes.ts';
import { type BinaryItems, type Metadata, readMetadata } from './message.ts';

/** The router's own limit. */
export const LARGEST_FRAME = 10_000_000;
/** The router hands over a longer binary item as the path of a file. */
export const LARGEST_INLINE_ITEM = 15_000;

const MAGIC = Buffer.from('01fe448292824438', 'hex');
const MAJOR_VERSION = 4;
const FRAME_HEADER = 8;

/** Types 105, 120 and 121 mean different things in the two directions. */
export type Sender = 'router' | 'client';

export interface Greeting {
  major: number;
  minor: number;
  nodeId?: string;
}

export type SentFrame =
  | { kind: 'keepalive' | 'end' }
  | { kind: 'subscribe'; service: string }
  | { kind: 'publish'; service: string; appTag: string; publishId: number; persistent: boolean; lifetime: number }
  | { kind: 'deliver'; service: string; appTag: string; persistent: boolean }
  | { kind: 'binary'; key: string; bytes: Buffer }
  | { kind: 'file'; key: string; path: string }
  | { kind: 'published'; publishId: number };

export type Frame =
  | SentFrame
  | { kind: 'value'; key: string; value: string | number }
  | ({ kind: 'metadata' } & Metadata)
  | { kind: 'delete' | 'deleted'; appTag: string }
  | { kind: 'peer'; id: string; hops: number; timeMs: number; longitude: number; latitude: number; error: number }
  | { kind: 'location'; longitude: number; latitude: number; error: number; elevation: number; timeMs: number }
  | { kind: 'other' };

export function encodeGreeting(nodeId?: string): Buffer {
  const out = new ByteWriter().raw(MAGIC).u32(MAJOR_VERSION).u32(0);
  return (nodeId === undefined ? out : out.str(nodeId)).finish();
}

function writeBody(body: ByteWriter, frame: SentFrame): number {
  switch (frame.kind) {
    case 'keepalive':
      return 0;
    case 'subscribe':
      body.raw(Buffer.from(frame.service));
      return 100;
    case 'publish':
      body.str(frame.service).str(frame.appTag).u32(frame.publishId).u8(Number(frame.persistent)).i64(frame.lifetime);
      return 105;
    case 'deliver':
      body.str(frame.service).str(frame.appTag).u8(Number(frame.persistent));
      return 105;
    case 'end':
      return 106;
    case 'binary':
      body.str(frame.key).sized(frame.bytes);
      return 107;
    case 'file':
      body.str(frame.key).str(frame.path);
      return 108;
    case 'published':
      body.u32(frame.publishId);
      return 120;
  }
}

export function encodeFrame(frame: SentFrame): Buffer {
  const body = new ByteWriter();
  const type = writeBody(body, frame);
  const bytes = body.finish();
  return new ByteWriter()
    .u32(FRAME_HEADER + bytes.length)
    .u32(type)
    .raw(bytes)
    .finish();
}

export function encodeMessage(start: SentFrame, items: BinaryItems): Buffer {
  const frames = [...items].map(([key, bytes]): SentFrame => ({ kind: 'binary', key, bytes }));
  return Buffer.concat([start, ...frames, { kind: 'end' } as const].map(encodeFrame));
}

function readPlace(body: ByteReader): { longitude: number; latitude: number; error: number } {
  return { longitude: body.f64(), latitude: body.f64(), error: body.f64() };
}

function readFrame(type: number, body: ByteReader, sender: Sender): Frame {
  switch (type) {
    case 0:
      return { kind: 'keepalive' };
    case 100:
      return { kind: 'subscribe', service: body.rest().toString() };
    case 105: {
      const names = { service: body.str(), appTag: body.str() };
      if (sender === 'router') return { kind: 'deliver', ...names, persistent: body.u8() !== 0 };
      return { kind: 'publish', ...names, publishId: body.u32(), persistent: body.u8() !== 0, lifetime: body.i64() };
    }
    case 106:
      return { kind: 'end' };
    case 107:
      return { kind: 'binary', key: body.str(), bytes: body.take(body.u32()) };
    case 108:
      return { kind: 'file', key: body.str(), path: body.str() };
    case 109:
      return { kind: 'value', key: body.str(), value: body.str() };
    case 110:
      return { kind: 'metadata', ...readMetadata(body, 'u32') };
    case 111:
      return { kind: 'peer', id: body.str(), hops: body.u32(), timeMs: body.i64(), ...readPlace(body) };
    case 112:
      return { kind: 'location', ...readPlace(body), elevation: body.f64(), timeMs: body.f64() };
    case 120:
      return sender === 'router' ? { kind: 'published', publishId: body.u32() } : { kind: 'other' };
    case 121:
      return sender === 'router' ? { kind: 'deleted', appTag: body.str() } : { kind: 'other' };
    case 150:
      return { kind: 'delete', appTag: body.rest().toString() };
    case 201:
      return { kind: 'value', key: body.str(), value: body.i64() };
    case 202:
      return { kind: 'value', key: body.str(), value: body.f64() };
    default:
      return { kind: 'other' };
  }
}

export interface ApiListener {
  greeting(greeting: Greeting): void;
  frame(frame: Frame, place: { offset: number; length: number; type: number }): void;
}

/** Turns one direction of an application API link into frames, however TCP cuts it up. */
export class ApiParser {
  readonly #sender: Sender;
  readonly #listener: ApiListener;
  #unread = new ByteWriter();
  #needed = 1;
  #consumed = 0;
  #isGreeted = false;

  constructor(sender: Sender, listener: ApiListener) {
    this.#sender = sender;
    this.#listener = listener;
  }

  /** Throws when the stream cannot be followed any further. */
  push(chunk: Buffer): void {
    const bytes = this.#unread.raw(chunk).finish();
    if (bytes.length < this.#needed) return;
    const reader = new ByteReader(bytes, 'router API link');
    let start: number;
    do {
      start = reader.offset;
      this.#needed = this.#isGreeted ? this.#readFrame(reader) : this.#readGreeting(reader);
    } while (this.#needed === 0);
    this.#consumed += start;
    this.#unread = new ByteWriter().raw(bytes.subarray(start));
  }

  /** Like `#readFrame`, returns how many bytes it needs in all, or 0 once it has read them. */
  #readGreeting(reader: ByteReader): number {
    const seen = Math.min(reader.remaining, MAGIC.length);
    if (!reader.take(seen).equals(MAGIC.subarray(0, seen))) {
      throw new Failure('router-wrong-port', 'What answers there is not the SCAMPI API. Check the address and port.');
    }
    if (reader.remaining < (this.#sender === 'router' ? 12 : 8)) return reader.bytes.length + 1;
    const greeting: Greeting = { major: reader.u32(), minor: reader.u32() };
    if (greeting.major !== MAJOR_VERSION) {
      reader.fail(`API version ${greeting.major} is not version ${MAJOR_VERSION}`, MAGIC.length);
    }
    if (this.#sender === 'router') {
      const length = reader.u32();
      if (length > LONGEST_EID) reader.fail(`the router's name is longer than ${LONGEST_EID} bytes`);
      if (reader.remaining < length) return reader.offset + length;
      greeting.nodeId = reader.text(length);
    }
    this.#isGreeted = true;
    this.#listener.greeting(greeting);
    return 0;
  }

  #readFrame(reader: ByteReader): number {
    if (reader.remaining < FRAME_HEADER) return FRAME_HEADER;
    const offset = this.#consumed + reader.offset;
    const length = reader.u32();
    const type = reader.u32();
    if (length < FRAME_HEADER || length > LARGEST_FRAME) {
      reader.fail(`a frame of ${length} bytes is outside the limits of ${FRAME_HEADER} to ${LARGEST_FRAME}`, offset);
    }
    if (reader.remaining < length - FRAME_HEADER) return length;
    const body = new ByteReader(reader.take(length - FRAME_HEADER), `API frame ${type} at ${offset}`);
    this.#listener.frame(readFrame(type, body, this.#sender), { offset, length, type });
    return 0;
  }
}
