import { isAscii } from 'node:buffer';
import iconv from 'iconv-lite';
import { PfifError } from './error.ts';

export type UnicodeEncoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be';

const HEAD_BYTES = 1024;
/** How much must follow the first byte beyond ASCII before the encoding is settled. */
const SAMPLE_BYTES = 16 * 1024;

const MARKS: [UnicodeEncoding, number[]][] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** The encoding that a byte-order mark names or, for the wide ones, that the zero bytes give away. */
export function sniffUnicode(head: Uint8Array): UnicodeEncoding | undefined {
  const marked = MARKS.find(([, mark]) => mark.every((byte, index) => head[index] === byte));
  if (marked) return marked[0];
  const units = Math.min(head.length, HEAD_BYTES) >> 2;
  const zerosAt = (offset: number): number => {
    let zeros = 0;
    for (let unit = 0; unit < units; unit++) if (head[unit * 4 + offset] === 0) zeros++;
    return zeros;
  };
  const [first, second, third, fourth] = [zerosAt(0), zerosAt(1), zerosAt(2), zerosAt(3)];
  if (third === units && fourth === units && first < units / 4) return 'utf-32le';
  if (first === units && second === units && fourth < units / 4) return 'utf-32be';
  // In Arabic or Chinese text only the spaces, digits and separators have a zero byte.
  const [even, odd] = [first + third, second + fourth];
  if (odd > units / 5 && odd > 4 * even) return 'utf-16le';
  if (even > units / 5 && even > 4 * odd) return 'utf-16be';
  return undefined;
}

/** Whether a file starts as XML does, in any encoding. */
export function startsAsXml(head: Uint8Array): boolean {
  const text = iconv.decode(Buffer.from(head), sniffUnicode(head) ?? 'latin1');
  return /^\s*<(?:\?xml|!--|!DOCTYPE|[A-Za-z_][\w.:-]*(?:\s+[\w.:-]+\s*=|\s*\/?>\s*(?:<|$)))/i.test(text);
}

export interface EncodingOptions {
  /** In place of the document's own declaration. A byte-order mark still wins. */
  encoding?: string;
  /** Names the code page of a document that claims to be UTF-8 and is not. Without it, the document is refused. */
  guessEncoding?(sample: Buffer): string;
}

interface Decoder {
  write(bytes: Buffer): string;
  end(): string | undefined;
}

/**
 * Decodes an XML document piece by piece. Editors re-save a file without touching its declaration, so that is only
 * believed once the first bytes beyond ASCII agree with it.
 */
export class XmlDecoder {
  readonly #options: EncodingOptions;
  readonly #warn: (message: string) => void;
  #held: Buffer = Buffer.alloc(0);
  #declared: string | undefined;
  #decoder: Decoder | undefined;

  constructor(options: EncodingOptions, warn: (message: string) => void) {
    this.#options = options;
    this.#warn = warn;
  }

  write(bytes: Uint8Array): string {
    if (this.#decoder) return this.#decoder.write(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length));
    this.#held = Buffer.concat([this.#held, bytes]);
    return this.#release(false);
  }

  end(): string {
    return (this.#decoder ? '' : this.#release(true)) + (this.#decoder?.end() ?? '');
  }

  #release(isLast: boolean): string {
    const held = this.#held;
    if (this.#declared === undefined) {
      if (held.length < HEAD_BYTES && !isLast) return '';
      this.#readHead(held);
    }
    if (!this.#decoder && !isAscii(held)) {
      if (held.length - held.findIndex((byte) => byte > 0x7f) < SAMPLE_BYTES && !isLast) return '';
      this.#decoder = decoderFor(this.#settle(held));
    }
    this.#held = Buffer.alloc(0);
    return this.#decoder ? this.#decoder.write(held) : held.toString('latin1');
  }

  #readHead(head: Buffer): void {
    const declaration = /^\s*<\?xml\s[^>]*?encoding\s*=\s*["']([^"']+)/.exec(head.toString('latin1', 0, HEAD_BYTES));
    const declared = declaration?.[1]?.trim().toLowerCase() ?? 'utf-8';
    // A declaration that could be read byte by byte is not in UTF-16, whatever it says.
    this.#declared = /^(?:utf|ucs|unicode|(?:us-)?ascii)/.test(declared) ? 'utf-8' : declared;
    // ISO 2022 shifts between alphabets without ever leaving ASCII's range.
    const certain = sniffUnicode(head) ?? this.#options.encoding ?? /^iso-2022.*/.exec(declared)?.[0];
    if (certain) this.#decoder = decoderFor(certain);
  }

  #settle(sample: Buffer): string {
    const declared = this.#declared ?? 'utf-8';
    if (isMostlyUtf8(sample)) {
      if (declared !== 'utf-8') this.#warn(`The file says it is in ${declared}, but it is in UTF-8 and is read so.`);
      return 'utf-8';
    }
    if (declared !== 'utf-8') return declared;
    const guess = this.#options.guessEncoding?.(sample);
    if (!guess) throw new PfifError('unknown-encoding', 'The document is not in UTF-8 and declares no other encoding.');
    this.#warn(`The file is not in UTF-8 and declares no other encoding. It is read as ${guess}: check the names.`);
    return guess;
  }
}

/** One damaged byte does not make a file of another encoding. */
function isMostlyUtf8(sample: Buffer): boolean {
  const beyondAscii = new TextDecoder().decode(sample, { stream: true }).replace(/[\0-\x7f]+/g, '');
  const sound = beyondAscii.replaceAll('\ufffd', '').length;
  return sound > 0 && sound >= 4 * (beyondAscii.length - sound);
}

function decoderFor(name: string): Decoder {
  // Files that say Latin-1 are written on Windows, and use its quotation marks and its euro sign.
  const encoding = /^(?:iso[-_]?8859[-_]?1|latin-?1)$/i.test(name) ? 'windows-1252' : name;
  if (iconv.encodingExists(encoding) && !/^(?:hex|base64)$/i.test(name)) return iconv.getDecoder(encoding);
  try {
    const decoder = new TextDecoder(encoding);
    return { write: (bytes) => decoder.decode(bytes, { stream: true }), end: () => decoder.decode() };
  } catch {
    throw new PfifError('unknown-encoding', `The encoding "${name}" is not known. Save the file as UTF-8.`);
  }
}
