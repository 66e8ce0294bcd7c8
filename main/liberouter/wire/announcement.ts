import { z } from 'zod';
import { ByteReader, ByteWriter } from './bytes.ts';

const MAGIC = Buffer.from('00606e1c1c6e6000', 'hex');
const LONGEST_ANNOUNCEMENT = 4096;

const announcementSchema = z.object({
  scampi_id: z.string(),
  cl_types: z.array(z.string()),
  cl_params: z.array(z.string()),
  /** A signed 64-bit number, in decimal. A router that lost its link dials again only once this changes. */
  session_id: z.string(),
});

const beaconSchema = z.object({
  destination_ip: z.string(),
  scampi_id: z.string(),
  ip: z.string(),
  cl_types: z.array(z.string()),
  cl_ports: z.array(z.number()),
  probe: z.boolean(),
  disc_id: z.string(),
  known: z.string(),
});

/** What a router's announcer port tells a caller: who it is and where its TCPCL port is. */
export type Announcement = z.infer<typeof announcementSchema>;

export function looksLikeAnnouncement(bytes: Buffer): boolean {
  const seen = Math.min(bytes.length, MAGIC.length);
  return bytes.subarray(0, seen).equals(MAGIC.subarray(0, seen));
}

/** Undefined until the whole announcement has arrived. */
export function decodeAnnouncement(bytes: Buffer): Announcement | undefined {
  if (bytes.length < MAGIC.length + 4) return undefined;
  const reader = new ByteReader(bytes, 'announcement');
  reader.skip(MAGIC.length);
  const length = reader.u32();
  if (length > LONGEST_ANNOUNCEMENT) reader.fail(`longer than ${LONGEST_ANNOUNCEMENT} bytes`);
  if (reader.remaining < length) return undefined;
  return readJson(reader, length, announcementSchema);
}

/** One datagram of a router's multicast beacon. */
export function decodeBeacon(datagram: Buffer): z.infer<typeof beaconSchema> {
  const reader = new ByteReader(datagram, 'beacon');
  if (datagram.length > LONGEST_ANNOUNCEMENT) reader.fail(`longer than ${LONGEST_ANNOUNCEMENT} bytes`);
  return readJson(reader, datagram.length, beaconSchema);
}

function readJson<T>(reader: ByteReader, length: number, schema: z.ZodType<T>): T {
  const start = reader.offset;
  try {
    // These two numbers are too large for JavaScript.
    return schema.parse(JSON.parse(reader.text(length).replace(/("(?:session|disc)_id":)(-?\d+)/, '$1"$2"')));
  } catch {
    return reader.fail('not the JSON that a router announces', start);
  }
}

export function encodeAnnouncement(announcement: Announcement): Buffer {
  const json = JSON.stringify(announcement).replace(/("session_id":)"(-?\d+)"/, '$1$2');
  return new ByteWriter().raw(MAGIC).str(json).finish();
}
