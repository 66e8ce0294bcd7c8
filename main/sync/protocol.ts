import { z } from 'zod';
import type { Call } from './calls.ts';
import { splitBody } from './message.ts';

const HASH_BYTES = 32;
/** The most hashes in one call. */
export const MAX_LISTED = 1000;

const nothing = z.object({});
const count = z.int().min(0);
const parcelStart = z.object({ length: count, hash: z.string() });
export type ParcelStart = z.infer<typeof parcelStart>;

function call<Ask, Answer>(name: string, ask: z.ZodType<Ask>, answer: z.ZodType<Answer>): Call<Ask, Answer> {
  return { name, ask, answer };
}

/** The notice `state`. `photos` changes whenever its sender stores a photo. */
export const stateNotice = z.object({ now: z.int(), photos: count.default(0), textOnly: z.boolean().default(false) });

/** Notices that each side sends as it finishes a step of the first exchange. */
export const STAGES = ['sent', 'repaired', 'fetched'] as const;
export type Stage = (typeof STAGES)[number];

/** Either side may make any of these. docs/sync.md describes their bodies. */
export const CALLS = {
  offer: call('offer', nothing, z.object({ begun: parcelStart.optional() })),
  parcel: call('parcel', z.object({ left: count, skipped: count.optional() }), z.object({ refused: z.array(count) })),
  ranges: call('ranges', z.object({ depth: z.int().min(0).max(3) }), nothing),
  content: call(
    'content',
    z.object({ batch: z.string().regex(/^[0-9a-f]{64}$/), positions: z.array(count).max(1000) }),
    nothing,
  ),
  photos: call('photos', nothing, nothing),
  piece: call('piece', z.object({ offset: count }), z.object({ size: count })),
  centres: call('centres', nothing, nothing),
};

export function packHashes(hashes: readonly string[]): Buffer {
  return Buffer.from(hashes.join(''), 'hex');
}

export function unpackHashes(body: Buffer): string[] {
  return splitBody(body, HASH_BYTES, MAX_LISTED).map((hash) => hash.toString('hex'));
}
