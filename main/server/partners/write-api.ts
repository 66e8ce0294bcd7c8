import { PfifError } from '../../../pfif/error.ts';
import { idOf, kindOf } from '../../../pfif/model.ts';
import type { ReadRecord } from '../../../pfif/read.ts';
import type { SoundRecord } from '../../../pfif/read-record.ts';
import { domainOf } from '../../../pfif/values.ts';
import type { WriteReply } from '../../../pfif/write-reply.ts';
import { chunksOf } from '../../../shared/collections.ts';
import { storeBatch } from '../../exchange/store-batch.ts';
import { batchOf } from '../../exchange/xml-batches.ts';
import type { Node } from '../../node/node.ts';
import { type ApiKey, sourceOfKey } from './api-keys.ts';
import { readDocument } from './read-document.ts';

export const MAX_WRITE_BYTES = 10 * 1024 ** 2;
const RECORDS_A_TRANSACTION = 500;

/** Stores what a key may write. Malformed XML throws a PfifError, and then nothing is stored. */
export async function writeUpload(node: Node, key: ApiKey, body: Buffer): Promise<WriteReply> {
  const records = await readDocument(body, node.clock.now());
  const malformed = records.find((read) => 'refusal' in read && read.isMalformed);
  if (malformed && 'refusal' in malformed)
    throw new PfifError('malformed-xml', `Line ${malformed.line}: ${malformed.refusal}`);

  const reply: WriteReply = {
    person: { parsed: 0, written: 0, skipped: [] },
    note: { parsed: 0, written: 0, skipped: [] },
  };
  // Of an id that is repeated, the last is written.
  const allowed = new Map<string, SoundRecord>();
  for (const read of records) {
    const [kind, id = ''] = 'record' in read ? [kindOf(read.record), idOf(read.record)] : [read.kind, read.id];
    const error = faultOf(read, id, key);
    reply[kind].parsed++;
    if (error) reply[kind].skipped.push({ id, error });
    else if ('record' in read) allowed.set(`${kind} ${id}`, read);
  }

  for (const some of chunksOf([...allowed.values()], RECORDS_A_TRANSACTION)) {
    const outcomes = await storeBatch(node, batchOf(some), { source: sourceOfKey(key) });
    for (const [index, { record }] of some.entries()) {
      const status = reply[kindOf(record)];
      const outcome = outcomes[index];
      if (outcome?.result === 'refused') status.skipped.push({ id: idOf(record), error: outcome.message ?? 'Refused' });
      else status.written++;
    }
  }
  return reply;
}

/** Each error starts as Person Finder's does, since its clients look for those words. */
function faultOf(read: ReadRecord, id: string, { writeDomain, reportsDeaths }: ApiKey): string | undefined {
  if (domainOf(id) !== writeDomain) return `Not in authorized domain: '${id}'`;
  if ('refusal' in read) {
    const missing = /^The note has no (person_record_id|source_date)/.exec(read.refusal)?.[1];
    if (missing) return `AssertionError: ${missing} is required`;
    return `ValueError: ${/^\w+_date /.test(read.refusal) ? 'Bad datetime: ' : ''}${read.refusal}`;
  }
  if ('note' in read.record && read.record.note.status === 'believed_dead' && !reportsDeaths) {
    return 'Not authorized to post notes with the status "believed_dead"';
  }
  return undefined;
}
