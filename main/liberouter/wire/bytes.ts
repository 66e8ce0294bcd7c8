import { Failure } from '../../../shared/failure.ts';
import { ByteCursor } from '../../node/byte-cursor.ts';

const LONGEST_SDNV = 10;

/** Reads the routers' and Java's values. Every failure names what was being read, and where. */
export class ByteReader extends ByteCursor {
  constructor(bytes: Buffer, subject: string) {
    super(bytes, (cause, offset) => new Failure('router-malformed', `${subject}, byte ${offset}: ${cause}`));
  }

  /** Exact up to 2^53, which no honest size or time reaches. */
  i64(): number {
    const start = this.skip(8);
    return this.bytes.readInt32BE(start) * 2 ** 32 + this.bytes.readUInt32BE(start + 4);
  }

  f64(): number {
    return this.bytes.readDoubleBE(this.skip(8));
  }

  str(): string {
    return this.text(this.u32());
  }

  sdnv(): number {
    const start = this.offset;
    let value = 0;
    while (this.offset - start < LONGEST_SDNV && value <= Number.MAX_SAFE_INTEGER) {
      const byte = this.u8();
      value = value * 128 + (byte & 0x7f);
      if (byte < 0x80 && value <= Number.MAX_SAFE_INTEGER) return value;
    }
    return this.fail('a number is too large', start);
  }

  /** SCAMPI writes a negative number as ten bytes, of which the low 64 bits count. */
  signedSdnv(): bigint {
    const start = this.offset;
    let value = 0n;
    while (this.offset - start < LONGEST_SDNV) {
      const byte = this.u8();
      value = (value << 7n) | BigInt(byte & 0x7f);
      if (byte < 0x80) return BigInt.asIntN(64, value);
    }
    return this.fail('a number is too large', start);
  }
}

export class ByteWriter {
  #buffer = Buffer.allocUnsafe(256);
  #length = 0;

  #reserve(count: number): number {
    if (this.#length + count > this.#buffer.length) {
      const grown = Buffer.allocUnsafe(Math.max(this.#buffer.length * 2, this.#length + count));
      this.#buffer.copy(grown, 0, 0, this.#length);
      this.#buffer = grown;
    }
    this.#length += count;
    return this.#length - count;
  }

  u8(value: number): this {
    const start = this.#reserve(1);
    this.#buffer[start] = value;
    return this;
  }

  u16(value: number): this {
    const start = this.#reserve(2);
    this.#buffer.writeUInt16BE(value, start);
    return this;
  }

  u32(value: number): this {
    const start = this.#reserve(4);
    this.#buffer.writeUInt32BE(value, start);
    return this;
  }

  i64(value: number): this {
    const start = this.#reserve(8);
    this.#buffer.writeBigInt64BE(BigInt(value), start);
    return this;
  }

  raw(bytes: Uint8Array): this {
    const start = this.#reserve(bytes.length);
    this.#buffer.set(bytes, start);
    return this;
  }

  sized(bytes: Uint8Array): this {
    return this.u32(bytes.length).raw(bytes);
  }

  str(text: string): this {
    return this.sized(Buffer.from(text));
  }

  sdnv(value: number): this {
    let scale = 1;
    while (value >= scale * 128) scale *= 128;
    for (; scale > 1; scale /= 128) this.u8(0x80 | (Math.floor(value / scale) % 128));
    return this.u8(value % 128);
  }

  signedSdnv(value: bigint): this {
    if (value >= 0n) return this.sdnv(Number(value));
    for (let shift = 63n; shift > 0n; shift -= 7n) this.u8(0x80 | Number((value >> shift) & 0x7fn));
    return this.u8(Number(value & 0x7fn));
  }

  finish(): Buffer {
    return this.#buffer.subarray(0, this.#length);
  }
}
