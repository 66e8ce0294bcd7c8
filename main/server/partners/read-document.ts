import { setImmediate as nextTurn } from 'node:timers/promises';
import { toPfifTime } from '../../../pfif/model.ts';
import { PfifReader, type ReadRecord } from '../../../pfif/read.ts';

const SLICE_BYTES = 32 * 1024;

/** Reads a document from another registry in slices, so that searches are answered in between. Throws a PfifError. */
export async function readDocument(bytes: Buffer, now: number): Promise<ReadRecord[]> {
  const reader = new PfifReader({ fallbackSourceDate: toPfifTime(now) });
  const records: ReadRecord[] = [];
  for (let at = 0; at < bytes.length; at += SLICE_BYTES) {
    for (const record of reader.write(bytes.subarray(at, at + SLICE_BYTES))) records.push(record);
    await nextTurn();
  }
  return [...records, ...reader.end()];
}
