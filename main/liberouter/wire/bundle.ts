import { hash, randomInt } from 'node:crypto';
import { NEVER } from '../../../shared/time.ts';
import { ByteReader, ByteWriter } from './bytes.ts';

export const CONTROL_DESTINATION = 'dtn://scampi.control';
const MOST_BLOCKS = 64;
export const LONGEST_EID = 1023;

const SERVICE_PREFIX = 'dtn://scampi.service/';
const VERSION = 6;
const SECONDS_BEFORE_2000 = 946_684_800;
const IS_FRAGMENT = 0x01;
const UNFRAGMENTED_SINGLETON_NORMAL = 0x94;
const PAYLOAD_BLOCK = 1;
const EXTENSION_BLOCK = 8;
const REPLICATE_BLOCK = 0x01;
const LAST_BLOCK = 0x08;
const HAS_EID_REFERENCES = 0x40;
// Without this block a message misses every application that subscribes later.
const FRAMED_PAYLOAD_MARK = new ByteWriter().sdnv(153).str('SCAMPIFramed').finish();

/** The primary block of an RFC 5050 bundle. */
export interface BundleHeader {
  /** Forty upper-case hex digits, derived from the four values that follow and not from the content. */
  id: string;
  source: string;
  destination: string;
  /** Seconds since 2000. */
  creationTime: number;
  sequence: bigint;
  /** Seconds. */
  lifetime: number;
  flags: number;
}

export interface Block {
  type: number;
  flags: number;
  body: Buffer;
}

export interface Bundle extends BundleHeader {
  blocks: Block[];
  payload: Buffer;
}

export function destinationOf(service: string): string {
  return SERVICE_PREFIX + service;
}

export function serviceOf(destination: string): string | undefined {
  return destination.startsWith(SERVICE_PREFIX) ? destination.slice(SERVICE_PREFIX.length) : undefined;
}

export function creationOf(header: BundleHeader): number {
  return Math.min((header.creationTime + SECONDS_BEFORE_2000) * 1000, NEVER);
}

export function expiryOf(header: BundleHeader): number {
  return Math.min(creationOf(header) + header.lifetime * 1000, NEVER);
}

function idOf(source: string, destination: string, creationTime: number, sequence: bigint): string {
  return hash('sha1', `${source}${destination}${creationTime}${sequence}`).toUpperCase();
}

export function newHeader(
  source: string,
  destination: string,
  nowMs: number,
  lifetime: number,
  sequence = BigInt(randomInt(2 ** 31)),
): BundleHeader {
  const creationTime = Math.max(0, Math.floor(nowMs / 1000) - SECONDS_BEFORE_2000);
  const id = idOf(source, destination, creationTime, sequence);
  return { id, source, destination, creationTime, sequence, lifetime, flags: UNFRAGMENTED_SINGLETON_NORMAL };
}

function readHeader(reader: ByteReader): BundleHeader {
  const version = reader.u8();
  if (version !== VERSION) reader.fail(`version ${version} is not bundle version ${VERSION}`, 0);
  const flags = reader.sdnv();
  reader.sdnv();
  const destinationAt = [reader.sdnv(), reader.sdnv()];
  const sourceAt = [reader.sdnv(), reader.sdnv()];
  for (let reportToAndCustodian = 0; reportToAndCustodian < 4; reportToAndCustodian++) reader.sdnv();
  const creationTime = reader.sdnv();
  const sequence = reader.signedSdnv();
  const lifetime = reader.sdnv();
  const dictionary = reader.take(reader.sdnv());
  const word = (start: number): string => {
    const end = start < dictionary.length ? dictionary.indexOf(0, start) : -1;
    if (end < 0) reader.fail('a name lies outside the dictionary');
    if (end - start > LONGEST_EID) reader.fail(`a name is longer than ${LONGEST_EID} bytes`);
    return dictionary.toString('utf8', start, end);
  };
  const source = sourceAt.map(word).join(':');
  const destination = destinationAt.map(word).join(':');
  const id = idOf(source, destination, creationTime, sequence);
  return { id, source, destination, creationTime, sequence, lifetime, flags };
}

/** Names a bundle whose later blocks are damaged or were not kept, if its start allows. */
export function salvageHeader(bytes: Buffer): BundleHeader | undefined {
  try {
    return readHeader(new ByteReader(bytes, 'bundle'));
  } catch {
    return undefined;
  }
}

export function decodeBundle(bytes: Buffer): Bundle {
  const reader: ByteReader = new ByteReader(bytes, 'bundle');
  const header = readHeader(reader);
  if (header.flags & IS_FRAGMENT) reader.fail('it is a fragment, which Liberouters do not use', 1);
  const blocks: Block[] = [];
  for (let flags = 0; !(flags & LAST_BLOCK); ) {
    if (blocks.length === MOST_BLOCKS) reader.fail(`more than ${MOST_BLOCKS} blocks`);
    const type = reader.u8();
    flags = reader.sdnv();
    if (flags & HAS_EID_REFERENCES) for (let left = reader.sdnv() * 2; left > 0; left--) reader.sdnv();
    blocks.push({ type, flags, body: reader.take(reader.sdnv()) });
  }
  const payload = blocks.find((block) => block.type === PAYLOAD_BLOCK)?.body;
  if (!payload) reader.fail('it has no payload block');
  return Object.assign(header, { blocks, payload });
}

export function encodeBundle(header: BundleHeader, payload: Buffer): Buffer {
  const dictionary = new ByteWriter();
  const offsets = new Map<string, number>();
  const place = (eid: string): number[] => {
    const colon = eid.indexOf(':');
    return [eid.slice(0, colon), eid.slice(colon + 1)].map((word) => {
      const offset = offsets.get(word) ?? dictionary.finish().length;
      if (!offsets.has(word)) dictionary.raw(Buffer.from(word)).u8(0);
      offsets.set(word, offset);
      return offset;
    });
  };
  const source = place(header.source);
  const primary = new ByteWriter();
  for (const offset of [...place(header.destination), ...source, ...source, 0, 0]) primary.sdnv(offset);
  primary.sdnv(header.creationTime).signedSdnv(header.sequence).sdnv(header.lifetime);
  primary.sdnv(dictionary.finish().length).raw(dictionary.finish());

  const out = new ByteWriter().u8(VERSION).sdnv(header.flags).sdnv(primary.finish().length).raw(primary.finish());
  const isControl = header.destination === CONTROL_DESTINATION;
  out.u8(PAYLOAD_BLOCK).sdnv(isControl ? REPLICATE_BLOCK | LAST_BLOCK : REPLICATE_BLOCK);
  out.sdnv(payload.length).raw(payload);
  if (!isControl) out.u8(EXTENSION_BLOCK).sdnv(LAST_BLOCK).sdnv(FRAMED_PAYLOAD_MARK.length).raw(FRAMED_PAYLOAD_MARK);
  return out.finish();
}
