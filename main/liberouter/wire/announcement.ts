import { ByteReader } from './bytes.ts';

export const ANNOUNCEMENT_MAGIC = Buffer.from('00606e1c1c6e6000', 'hex');
const LONGEST_ANNOUNCEMENT = 4096;

/** A router's announcer port, which is easily mistaken for its TCPCL port, starts like this. */
export function looksLikeAnnouncement(bytes: Buffer): boolean {
  const seen = Math.min(bytes.length, ANNOUNCEMENT_MAGIC.length);
  return bytes.subarray(0, seen).equals(ANNOUNCEMENT_MAGIC.subarray(0, seen));
}

/** The TCPCL port that an announcement names. Undefined until the whole of it has arrived. */
export function announcedPort(bytes: Buffer): number | undefined {
  if (bytes.length < ANNOUNCEMENT_MAGIC.length + 4) return undefined;
  const reader = new ByteReader(bytes, 'announcement');
  reader.skip(ANNOUNCEMENT_MAGIC.length);
  const length = reader.u32();
  if (length > LONGEST_ANNOUNCEMENT) reader.fail(`longer than ${LONGEST_ANNOUNCEMENT} bytes`);
  if (reader.remaining < length) return undefined;
  const start = reader.offset;
  return portIn(reader.text(length)) || reader.fail('not the JSON that a router announces', start);
}

function portIn(json: string): number | undefined {
  try {
    const { cl_types: protocols, cl_params: ports } = JSON.parse(json);
    return Number(ports[protocols.indexOf('tcpcl')]);
  } catch {
    return undefined;
  }
}
