import { Failure } from '../../../shared/failure.ts';
import { announcedPort, looksLikeAnnouncement } from './announcement.ts';
import { LONGEST_EID } from './bundle.ts';
import { ByteReader, ByteWriter } from './bytes.ts';

export const LARGEST_BUNDLE = 16 * 1024 * 1024;
/** A stock router does not split its vector. This is room for 360,000 bundles, more than its cache holds. */
export const LARGEST_VECTOR = 64 * 1024 * 1024;
const SEGMENT_BYTES = 1500;
export const KEEPALIVE = Buffer.from([0x40]);

const MAGIC = Buffer.from('dtn!');
const VERSION = 3;
const ACKNOWLEDGE_EACH_SEGMENT = 0x01;
const KEEPALIVE_SECONDS = 8;
const MESSAGE = { data: 1, acknowledgement: 2, refusal: 3, keepalive: 4, shutdown: 5 } as const;
const FIRST_SEGMENT = 0x02;
const LAST_SEGMENT = 0x01;
const KEPT_OF_OVERSIZED = 4096;

export interface Contact {
  flags: number;
  keepaliveSeconds: number;
  eid: string;
}

export interface TcpclListener {
  contact(contact: Contact): void;
  /** A whole segment arrived, bringing the current bundle to `received` bytes. */
  segment(received: number, isLast: boolean): void;
  bundle(bytes: Buffer): void;
  /** A bundle over the limit went by; only its start was kept. */
  oversized(start: Buffer, length: number): void;
  acknowledgement(length: number): void;
  keepalive?(): void;
}

export function encodeContact(eid: string): Buffer {
  const name = Buffer.from(eid);
  const out = new ByteWriter().raw(MAGIC).u8(VERSION).u8(ACKNOWLEDGE_EACH_SEGMENT).u16(KEEPALIVE_SECONDS);
  return out.sdnv(name.length).raw(name).finish();
}

export function encodeAcknowledgement(length: number): Buffer {
  return new ByteWriter()
    .u8(MESSAGE.acknowledgement << 4)
    .sdnv(length)
    .finish();
}

export function encodeSegments(bundle: Buffer, segmentBytes = SEGMENT_BYTES): Buffer[] {
  const segments: Buffer[] = [];
  for (let start = 0; start < bundle.length; start += segmentBytes) {
    const data = bundle.subarray(start, start + segmentBytes);
    const flags = (start === 0 ? FIRST_SEGMENT : 0) | (start + segmentBytes >= bundle.length ? LAST_SEGMENT : 0);
    segments.push(
      new ByteWriter()
        .u8((MESSAGE.data << 4) | flags)
        .sdnv(data.length)
        .raw(data)
        .finish(),
    );
  }
  return segments;
}

/** Whether the number at `start` has ended, or has run on for so long that reading it will fail. */
function hasSdnv(bytes: Buffer, start: number): boolean {
  for (let at = start; at < bytes.length; at++) if ((bytes[at] as number) < 0x80 || at - start >= 10) return true;
  return false;
}

/** Turns one direction of a TCPCL version 3 link into events, however TCP cuts it up. */
export class TcpclParser {
  readonly #listener: TcpclListener;
  readonly #largestBundle: number;
  #unread: Buffer = Buffer.alloc(0);
  #consumed = 0;
  #hasContact = false;
  #bundle: ByteWriter | undefined;
  #received = 0;
  #segment: { left: number; isLast: boolean } | undefined;

  constructor(listener: TcpclListener, largestBundle = LARGEST_BUNDLE) {
    this.#listener = listener;
    this.#largestBundle = largestBundle;
  }

  /** Throws when the stream cannot be followed any further. */
  push(chunk: Buffer): void {
    const reader = new ByteReader(this.#unread.length ? Buffer.concat([this.#unread, chunk]) : chunk, 'router link');
    while (reader.remaining > 0) {
      const start = reader.offset;
      if (this.#step(reader)) continue;
      reader.offset = start;
      break;
    }
    this.#consumed += reader.offset;
    this.#unread = reader.rest();
  }

  #step(reader: ByteReader): boolean {
    if (!this.#hasContact) return this.#readContact(reader);
    if (this.#segment) {
      this.#readData(reader, this.#segment);
      return true;
    }
    const position = this.#consumed + reader.offset;
    const first = reader.u8();
    const type = first >> 4;
    if (type === MESSAGE.keepalive) this.#listener.keepalive?.();
    else if (type === MESSAGE.shutdown) throw new Failure('router-closed', 'The router ended the link.');
    else if (type === MESSAGE.acknowledgement || type === MESSAGE.data) {
      if (!hasSdnv(reader.bytes, reader.offset)) return false;
      if (type === MESSAGE.acknowledgement) this.#listener.acknowledgement(reader.sdnv());
      else this.#startSegment(reader, first, position);
    } else if (type !== MESSAGE.refusal) reader.fail(`unknown message 0x${first.toString(16)}`, position);
    return true;
  }

  #readContact(reader: ByteReader): boolean {
    if (looksLikeAnnouncement(reader.bytes)) {
      const port = announcedPort(reader.bytes);
      if (!port) return false;
      throw new Failure('router-wrong-port', `This is the router's announcer. Use its port ${port} instead.`);
    }
    const seen = Math.min(reader.remaining, MAGIC.length);
    if (!reader.take(seen).equals(MAGIC.subarray(0, seen))) {
      throw new Failure('router-wrong-port', 'What answers there does not speak TCPCL. Check the address and port.');
    }
    if (reader.remaining < 4 || !hasSdnv(reader.bytes, reader.offset + 4)) return false;
    const version = reader.u8();
    if (version !== VERSION) reader.fail(`TCPCL version ${version} is not version ${VERSION}`, MAGIC.length);
    const flags = reader.u8();
    const keepaliveSeconds = reader.u16();
    const length = reader.sdnv();
    if (length > LONGEST_EID) reader.fail(`the peer's name is longer than ${LONGEST_EID} bytes`);
    if (reader.remaining < length) return false;
    this.#hasContact = true;
    this.#listener.contact({ flags, keepaliveSeconds, eid: reader.text(length) });
    return true;
  }

  #startSegment(reader: ByteReader, flags: number, position: number): void {
    if (flags & FIRST_SEGMENT) {
      this.#bundle = new ByteWriter();
      this.#received = 0;
    } else if (!this.#bundle) reader.fail('a segment continues a bundle that never started', position);
    this.#segment = { left: reader.sdnv(), isLast: (flags & LAST_SEGMENT) !== 0 };
    this.#readData(reader, this.#segment);
  }

  #readData(reader: ByteReader, segment: { left: number; isLast: boolean }): void {
    const data = reader.take(Math.min(segment.left, reader.remaining));
    const bundle = this.#bundle as ByteWriter;
    const fits = this.#received + segment.left <= this.#largestBundle;
    bundle.raw(fits ? data : data.subarray(0, Math.max(0, KEPT_OF_OVERSIZED - this.#received)));
    this.#received += data.length;
    segment.left -= data.length;
    if (segment.left > 0) return;
    this.#segment = undefined;
    this.#listener.segment(this.#received, segment.isLast);
    if (!segment.isLast) return;
    this.#bundle = undefined;
    if (fits) this.#listener.bundle(bundle.finish());
    else this.#listener.oversized(Buffer.from(bundle.finish().subarray(0, KEPT_OF_OVERSIZED)), this.#received);
  }
}
