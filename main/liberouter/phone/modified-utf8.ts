import { type ByteReader, ByteWriter } from '../wire/bytes.ts';

/** Java's encoding: each UTF-16 code unit by itself, and U+0000 as two bytes. */
export function encodeModifiedUtf8(text: string): Buffer {
  const out = new ByteWriter();
  for (let index = 0; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit > 0 && unit < 0x80) out.u8(unit);
    else if (unit < 0x800) out.u8(0xc0 | (unit >> 6)).u8(0x80 | (unit & 0x3f));
    else
      out
        .u8(0xe0 | (unit >> 12))
        .u8(0x80 | ((unit >> 6) & 0x3f))
        .u8(0x80 | (unit & 0x3f));
  }
  return out.finish();
}

export function readModifiedUtf8(reader: ByteReader, length: number): string {
  const { bytes } = reader;
  const start = reader.skip(length);
  const end = reader.offset;
  let at = start;
  while (at < end && (bytes[at] as number) < 0x80) at++;
  if (at === end) return bytes.toString('latin1', start, end);

  const units = Buffer.allocUnsafe(length * 2);
  let written = 0;
  for (at = start; at < end; ) {
    const lead = bytes[at++] as number;
    if ((lead >= 0x80 && lead < 0xc0) || lead >= 0xf0) reader.fail("text is not in Java's modified UTF-8", at - 1);
    let following = lead < 0x80 ? 0 : lead < 0xe0 ? 1 : 2;
    let unit = following === 0 ? lead : lead & (following === 1 ? 0x1f : 0x0f);
    for (; following > 0; following--) {
      const next = at < end ? (bytes[at++] as number) : 0;
      if (next >> 6 !== 2) reader.fail('text stops in the middle of a character', at - 1);
      unit = (unit << 6) | (next & 0x3f);
    }
    written = units.writeUInt16LE(unit, written);
  }
  return units.toString('utf16le', 0, written);
}
