import { Failure } from '../../shared/failure.ts';
import { LARGEST_INLINE_ITEM } from './wire/api.ts';
import type { BinaryItems, Items } from './wire/message.ts';

const PART_BYTES = LARGEST_INLINE_ITEM - 1000;

/** Which of our batches a parcel holds, and to whom it is encrypted. It is stored here and never sent. */
export interface ParcelLabel {
  after: number;
  through: number;
  recipients: string;
  /** It holds only the urgent batches of that range. */
  isUrgentOnly?: true;
}

/** In parts that a router's API hands over inline rather than as files. */
export function itemsOfParcel(parcel: Buffer): BinaryItems {
  const count = Math.ceil(parcel.length / PART_BYTES);
  return new Map(
    Array.from({ length: count }, (_, index) => [
      `parcel.${index}`,
      parcel.subarray(index * PART_BYTES, (index + 1) * PART_BYTES),
    ]),
  );
}

export function parcelOfItems(items: Items): Buffer {
  const parts: Buffer[] = [];
  for (let part = items.get('parcel.0'); Buffer.isBuffer(part); part = items.get(`parcel.${parts.length}`))
    parts.push(part);
  if (parts.length === 0) throw new Failure('router-malformed', 'message: it has no binary item "parcel.0"');
  return Buffer.concat(parts);
}
