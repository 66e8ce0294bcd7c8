import { PfifError } from '../../../pfif/error.ts';
import { readWriteReply, writeReplyXml } from '../../../pfif/write-reply.ts';
import type { FuzzTarget } from '../target.ts';

const status = { parsed: 2, written: 1, skipped: [{ id: 'a.example/1', error: 'Not in <authorized> domain' }] };

export const target: FuzzTarget = {
  name: "a partner's write reply",
  seeds: () => [Buffer.from(writeReplyXml({ person: status, note: status }))],
  run: (input) => readWriteReply(input.toString()),
  isRefusal: (error) => error instanceof PfifError,
};
