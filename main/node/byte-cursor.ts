import type { Failure } from '../../shared/failure.ts';

type Refusal = (cause: string, offset: number) => Failure;

/** Reads big-endian values from untrusted bytes, and never past their end. */
export class ByteCursor {
  readonly bytes: Buffer;
  offset = 0;
  readonly #refusal: Refusal;

  constructor(bytes: Buffer, refusal: Refusal) {
    this.bytes = bytes;
    this.#refusal = refusal;
  }

  get remaining(): number {
    return this.bytes.length - this.offset;
  }

  fail(cause: string, offset = this.offset): never {
    throw this.#refusal(cause, offset);
  }

  /** Steps over `length` bytes and returns where they start. */
  skip(length: number): number {
    if (length < 0 || length > this.remaining) {
      this.fail(`cut short: ${length} bytes should follow, but ${this.remaining} do`);
    }
    this.offset += length;
    return this.offset - length;
  }

  take(length: number): Buffer {
    return this.bytes.subarray(this.skip(length), this.offset);
  }

  rest(): Buffer {
    return this.take(this.remaining);
  }

  u8(): number {
    return this.bytes[this.skip(1)] as number;
  }

  u16(): number {
    return this.bytes.readUInt16BE(this.skip(2));
  }

  u32(): number {
    return this.bytes.readUInt32BE(this.skip(4));
  }

  text(length: number, encoding: BufferEncoding = 'utf8'): string {
    return this.bytes.toString(encoding, this.skip(length), this.offset);
  }
}
