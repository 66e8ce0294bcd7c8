import { isAscii, isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { sniffUnicode } from '../../../pfif/encoding.ts';
import { Failure } from '../../../shared/failure.ts';
import type { ListQuestion } from '../../../shared/lists.ts';
import { MAX_ROW_CHARACTERS } from '../limits.ts';
import { type Reading, rankReadings } from './code-pages.ts';
import { bytesOf, type ListSource } from './list-source.ts';

const SAMPLE_PIECES = 300;
const SAMPLE_PIECE_BYTES = 60;
/** UTF-8 with some pieces in Windows-1252, as comes of editing one file in two programs. */
const MIXED = 'utf-8+windows-1252';

export interface TextEncoding {
  encoding: string;
  question?: ListQuestion;
  warning?: string;
}

export async function detectEncoding(
  source: ListSource,
  head: Buffer,
  chosen: string | undefined,
): Promise<TextEncoding> {
  if (chosen && !iconv.encodingExists(chosen)) {
    throw new Failure('unknown-encoding', `"${chosen}" is not an encoding. Try utf-8, windows-1252 or windows-1256.`);
  }
  const marked = sniffUnicode(head);
  if (marked && marked !== 'utf-8') return { encoding: marked };
  if (chosen && !marked) return { encoding: chosen };
  const { legacy, unicodeCount } = await sampleBeyondAscii(source);
  if (legacy.length === 0) return { encoding: 'utf-8' };
  const sample = Buffer.from(legacy.join('\n'), 'latin1');
  if (marked || unicodeCount >= legacy.length) {
    const example = firstLine(iconv.decode(sample, 'windows-1252'));
    return {
      encoding: MIXED,
      warning: `The file is in UTF-8 except for some cells, which are read as Windows-1252. Check that "${example}" is right.`,
    };
  }
  return chooseCodePage(rankReadings(sample));
}

export function chooseCodePage([best, ...others]: Reading[]): TextEncoding {
  if (!best) return { encoding: 'windows-1252' };
  const { encoding } = best;
  // Any other code page must win clearly, and by more in a long list, where slight odds add up.
  const lead = encoding === 'windows-1252' ? 1.5 : 2 + 0.2 * best.text.replace(/[\0-\x7f]/g, '').length;
  const rivals = others.filter((other) => other.cost - best.cost < lead).slice(0, 3);
  const [closest] = others;
  if (!closest || closest.cost - best.cost > lead + 6) return { encoding };
  const shown = differingLines(best, rivals.length > 0 ? rivals : [closest]);
  const sampleOf = ({ text }: Reading): string =>
    text
      .split('\n')
      .filter((_, line) => shown.includes(line))
      .join(', ');
  if (rivals.length === 0) {
    return {
      encoding,
      warning: `The file does not name its encoding and is read as ${encoding}. Check that "${sampleOf(best)}" is right.`,
    };
  }
  const readings = [best, ...rivals].map((reading) => ({ encoding: reading.encoding, sample: sampleOf(reading) }));
  return { encoding, question: { kind: 'encoding', readings } };
}

/** For each rival, the first line that it reads otherwise. */
function differingLines(best: Reading, rivals: Reading[]): number[] {
  const lines = best.text.split('\n');
  return rivals.map((rival) => rival.text.split('\n').findIndex((line, index) => line !== lines[index]));
}

function firstLine(text: string): string {
  return text.split('\n', 1).join('');
}

/** Different cells that are not UTF-8, a byte to a character, and how many of their neighbours are. */
async function sampleBeyondAscii(source: ListSource): Promise<{ legacy: string[]; unicodeCount: number }> {
  const legacy = new Set<string>();
  const unicode = new Set<string>();
  for await (const lines of wholeLines(source)) {
    if (isAscii(lines) || (unicode.size >= SAMPLE_PIECES && isUtf8(lines))) continue;
    for (const piece of lines.toString('latin1').split(/[\t\n\r,;"]/)) {
      if (!/[\x80-\xff]/.test(piece)) continue;
      if (isUtf8(Buffer.from(piece, 'latin1'))) unicode.add(piece);
      else legacy.add(nearFirstAccent(piece));
    }
    if (legacy.size >= SAMPLE_PIECES && legacy.size > unicode.size) break;
  }
  return {
    legacy: [...legacy].slice(0, SAMPLE_PIECES),
    unicodeCount: (unicode.size * Math.min(SAMPLE_PIECES, legacy.size)) / legacy.size,
  };
}

/** Shortens a long cell at spaces, which no double-byte character contains. */
function nearFirstAccent(piece: string): string {
  if (piece.length <= SAMPLE_PIECE_BYTES) return piece.trim();
  const start = piece.lastIndexOf(' ', piece.search(/[\x80-\xff]/)) + 1;
  const end = piece.indexOf(' ', start + SAMPLE_PIECE_BYTES / 2);
  return piece.slice(start, Math.min(end < 0 ? piece.length : end, start + 4 * SAMPLE_PIECE_BYTES));
}

/** Chunks that end at a line end, so that no character is cut in two. */
async function* wholeLines(source: ListSource): AsyncGenerator<Buffer> {
  let rest = Buffer.alloc(0);
  for await (const chunk of bytesOf(source)) {
    const bytes = Buffer.concat([rest, chunk]);
    const end = Math.max(bytes.lastIndexOf(10), bytes.lastIndexOf(13)) + 1;
    rest = bytes.subarray(end);
    if (rest.length > 4 * MAX_ROW_CHARACTERS) throw rowTooLong('A line');
    if (end > 0) yield bytes.subarray(0, end);
  }
  if (rest.length > 0) yield rest;
}

export function rowTooLong(subject: string): Failure {
  return new Failure('too-large', `${subject} is longer than ${MAX_ROW_CHARACTERS.toLocaleString('en')} characters.`);
}

export interface TextChunk {
  text: string;
  bytesRead: number;
}

/** The file's text, with no byte-order mark and with every line end as U+000A. */
export async function* readText(source: ListSource, encoding: string): AsyncGenerator<TextChunk> {
  const isMixed = encoding === MIXED;
  const decoder = iconv.getDecoder(isMixed ? 'utf-8' : encoding);
  let bytesRead = 0;
  let heldReturn = '';
  for await (const bytes of isMixed ? wholeLines(source) : bytesOf(source)) {
    bytesRead += bytes.length;
    const text = heldReturn + decoder.write(isMixed ? mendUtf8(bytes) : bytes);
    // A chunk may end between a carriage return and its line feed.
    heldReturn = /\r{1,2}$/.exec(text.slice(-2))?.[0] ?? '';
    yield { text: text.slice(0, text.length - heldReturn.length).replace(/\r\r\n|\r\n?/g, '\n'), bytesRead };
  }
  yield { text: decoder.end() ?? '', bytesRead };
}

function mendUtf8(bytes: Buffer): Buffer {
  if (isUtf8(bytes)) return bytes;
  const character = /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|([\x80-\xff])/g;
  const mended = bytes
    .toString('latin1')
    .replace(character, (whole, stray: string | undefined) =>
      stray ? Buffer.from(iconv.decode(Buffer.from(stray, 'latin1'), 'windows-1252')).toString('latin1') : whole,
    );
  return Buffer.from(mended, 'latin1');
}
