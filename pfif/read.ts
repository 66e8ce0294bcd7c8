import { type EncodingOptions, XmlDecoder } from './encoding.ts';
import { type RefusedRecord, readPiece, type SoundRecord } from './read-record.ts';
import { RecordSplitter } from './splitter.ts';

export type ReadRecord = SoundRecord | RefusedRecord;

export interface ReadOptions extends EncodingOptions {
  /** Dates a person who has neither a source_date nor an entry_date. Without it they are refused. */
  fallbackSourceDate?: string;
  /** Hears what concerns the whole document. */
  onWarning?(message: string): void;
}

/**
 * Reads PFIF 1.1 to 1.4, bare or inside Atom or RSS, holding one record at a time. Records come out cleaned and under
 * the 1.4 names, a person before their notes. Both methods throw a PfifError where the document cannot be read on.
 */
export class PfifReader {
  readonly #splitter = new RecordSplitter();
  readonly #decoder: XmlDecoder;
  readonly #fallbackSourceDate: string | undefined;

  constructor(options: ReadOptions = {}) {
    this.#decoder = new XmlDecoder(options, (message) => options.onWarning?.(message));
    this.#fallbackSourceDate = options.fallbackSourceDate;
  }

  *write(bytes: Uint8Array): Generator<ReadRecord> {
    yield* this.#read(this.#decoder.write(bytes));
  }

  *end(): Generator<ReadRecord> {
    yield* this.#read(this.#decoder.end());
    yield* this.#splitter.end();
  }

  *#read(text: string): Generator<ReadRecord> {
    for (const piece of this.#splitter.write(text)) {
      if ('refusal' in piece) yield piece;
      else yield* readPiece(piece, this.#fallbackSourceDate);
    }
  }
}
