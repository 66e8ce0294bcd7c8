import { pipeline } from 'node:stream';
import { crc32, createInflateRaw } from 'node:zlib';
import { SaxesParser } from 'saxes';
import { type Entry, fromBufferPromise, openPromise, type ZipFile } from 'yauzl';
import { Failure, messageOf } from '../../../shared/failure.ts';
import type { ListSource } from '../grid/list-source.ts';
import {
  EXPANSION_FLOOR_BYTES,
  MAX_EXPANSION,
  MAX_UNPACKED_BYTES,
  MAX_WORKBOOK_PARTS,
  MAX_XML_DEPTH,
  MAX_XML_RUN,
} from '../limits.ts';

const INFLATED_CHUNK_BYTES = 128 * 1024;

export type Attributes = Record<string, string | undefined>;

/** Element names come without their prefix, which differs from one writer to the next. */
export interface XmlHandlers {
  open(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
  /** Right after each such end tag, `take` may read whole elements in the parser's stead. It returns where they end. */
  shortcut?: { after: string; take(text: string, from: number): number };
}

/** The parts of a workbook. Each is checked against its declared size as it is read, so those sizes can be trusted. */
export class Archive {
  /** The most that a workbook of this size may unpack to. */
  readonly allowedBytes: number;
  readonly #zip: ZipFile;
  readonly #entries: Map<string, Entry>;

  private constructor(zip: ZipFile, entries: Map<string, Entry>, allowedBytes: number) {
    this.allowedBytes = allowedBytes;
    this.#zip = zip;
    this.#entries = entries;
  }

  static async open(source: ListSource, size: number): Promise<Archive> {
    let zip: ZipFile | undefined;
    try {
      const options = { lazyEntries: true, autoClose: false, validateEntrySizes: true };
      zip = await (typeof source === 'string' ? openPromise(source, options) : fromBufferPromise(source, options));
      if (zip.entryCount > MAX_WORKBOOK_PARTS) throw tooLarge(`has more than ${MAX_WORKBOOK_PARTS} parts`);
      const entries = new Map<string, Entry>();
      let unpacked = 0;
      for await (const entry of zip.eachEntry()) {
        entries.set(entry.fileName.toLowerCase(), entry);
        unpacked += entry.uncompressedSize;
      }
      const allowed = Math.min(MAX_UNPACKED_BYTES, Math.max(EXPANSION_FLOOR_BYTES, size * MAX_EXPANSION));
      if (unpacked > allowed)
        throw tooLarge(`would unpack to ${megabytes(unpacked)}, and ${megabytes(allowed)} is the most for its size`);
      return new Archive(zip, entries, allowed);
    } catch (error) {
      zip?.close();
      throw asFailure(error, 'its list of parts');
    }
  }

  has(part: string): boolean {
    return this.#entries.has(part.toLowerCase());
  }

  sizeOf(part: string): number {
    return this.#entries.get(part.toLowerCase())?.uncompressedSize ?? 0;
  }

  async *bytes(part: string): AsyncGenerator<Buffer> {
    try {
      const entry = this.#entries.get(part.toLowerCase());
      if (!entry) throw new Error('the part is missing');
      let left = entry.uncompressedSize;
      let checksum = 0;
      for await (const bytes of await this.#unpacked(entry)) {
        left -= bytes.length;
        if (left < 0) throw new Error('too many bytes');
        checksum = crc32(bytes, checksum);
        yield bytes;
      }
      if (left > 0) throw new Error('not enough bytes');
      // The unzipper does not look, and one bit that a worn stick has changed can make another name.
      if (checksum !== entry.crc32) throw new Error('its checksum is wrong');
    } catch (error) {
      throw asFailure(error, part);
    }
  }

  /** The unzipper's own inflating gives 16 KB at a time, each a round trip to another thread. */
  async #unpacked(entry: Entry): Promise<AsyncIterable<Buffer>> {
    if (!entry.isCompressed() || entry.isEncrypted()) return this.#zip.openReadStreamPromise(entry);
    const packed = await this.#zip.openReadStreamPromise(entry, { decodeFileData: false });
    // A fault on either side reaches whoever reads the result.
    return pipeline(packed, createInflateRaw({ chunkSize: INFLATED_CHUNK_BYTES }), () => undefined);
  }

  /** Parses a part a piece at a time, yielding the bytes read so far after each. */
  async *parse(part: string, handlers: XmlHandlers): AsyncGenerator<number> {
    const parser = new SaxesParser({ position: false });
    let depth = 0;
    let sinceTag = 0;
    parser.on('doctype', () => {
      throw new Error('a workbook may not hold a DOCTYPE');
    });
    parser.on('opentag', ({ name, attributes }) => {
      if (++depth > MAX_XML_DEPTH) throw tooLarge(`nests more than ${MAX_XML_DEPTH} elements deep`);
      sinceTag = 0;
      handlers.open(withoutPrefix(name), attributes as Attributes);
    });
    parser.on('closetag', ({ name }) => {
      depth--;
      sinceTag = 0;
      handlers.close?.(withoutPrefix(name));
    });
    if (handlers.text) {
      parser.on('text', handlers.text);
      parser.on('cdata', handlers.text);
    }
    const { shortcut } = handlers;
    const write = (text: string): void => {
      let at = 0;
      while (shortcut) {
        const tag = text.indexOf(shortcut.after, at);
        if (tag < 0) break;
        parser.write(text.slice(at, tag));
        // In a comment or a CDATA section, the same letters close nothing.
        const before = depth;
        parser.write(shortcut.after);
        at = tag + shortcut.after.length;
        if (depth < before) at = shortcut.take(text, at);
      }
      parser.write(text.slice(at));
    };
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    let bytesRead = 0;
    try {
      for await (const bytes of this.bytes(part)) {
        decoder ??= new TextDecoder(bytes[0] === 0xff ? 'utf-16le' : bytes[0] === 0xfe ? 'utf-16be' : 'utf-8');
        const text = decoder.decode(bytes, { stream: true });
        sinceTag += text.length;
        if (sinceTag > MAX_XML_RUN)
          throw tooLarge(`holds a text of more than ${MAX_XML_RUN.toLocaleString('en')} characters`);
        write(text);
        bytesRead += bytes.length;
        yield bytesRead;
      }
      parser.close();
    } catch (error) {
      throw asFailure(error, part);
    }
  }

  /** Parses a part whose content is kept in memory. */
  async parseWhole(part: string, maxBytes: number, handlers: XmlHandlers): Promise<void> {
    if (this.sizeOf(part) > maxBytes) throw tooLarge(`has more than ${megabytes(maxBytes)} in ${part}`);
    await Array.fromAsync(this.parse(part, handlers));
  }

  close(): void {
    this.#zip.close();
  }
}

function withoutPrefix(name: string): string {
  return name.length === 1 ? name : name.slice(name.indexOf(':') + 1);
}

function megabytes(bytes: number): string {
  return `${Math.round(bytes / 1024 ** 2).toLocaleString('en')} MB`;
}

export function tooLarge(fault: string): Failure {
  return new Failure('too-large', `The workbook ${fault}. Save the sheet as CSV and import that.`);
}

function asFailure(error: unknown, part: string): Failure {
  if (error instanceof Failure) return error;
  return new Failure(
    'damaged-file',
    `The workbook is damaged or incomplete in ${part} (${messageOf(error)}). Ask for a new copy.`,
    { cause: error },
  );
}
