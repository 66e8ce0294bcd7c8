import { randomInt } from 'node:crypto';
import { z } from 'zod';
import { COLUMN_FIELDS, type ListChoices } from '../../shared/lists.ts';
import type { ImportFile, OpenedImport } from '../exchange/formats.ts';
import { inWorker } from '../exchange/in-worker.ts';
import type { Node } from '../node/node.ts';
import { siblingModule } from '../node/plugins.ts';
import { domainSetting } from '../registry/settings.ts';
import { defineSetting } from '../store/settings.ts';
import type { Transaction } from '../store/store.ts';
import type { RememberedColumns } from './columns/map-columns.ts';
import { loadLists, storeListPart } from './ledger/stored-lists.ts';
import type { ListBatch, ListOpening } from './list-batches.ts';
import type { ListJob } from './list-reading.ts';

/** Below this size, a file is read sooner than a thread is started. */
const WORKER_BYTES = 64 * 1024;
const MAX_REMEMBERED = 200;

const rememberedSetting = defineSetting<RememberedColumns>(
  'list-columns',
  z.record(z.string(), z.record(z.string(), z.enum(COLUMN_FIELDS).catch('remarks'))),
  {},
);

export async function listJobOf({ store, clock }: Node, file: ImportFile, choices: ListChoices): Promise<ListJob> {
  return {
    path: file.path,
    choices,
    remembered: await rememberedSetting.read(store.read),
    lists: await loadLists(store.read),
    key: randomInt(1, 2 ** 48),
    domain: await domainSetting.read(store.read),
    now: clock.now(),
  };
}

/** Runs a reading of a list, off this thread unless the file is small. `module` is the file in this folder that exports it. */
export function runListJob<Job, Item>(
  file: ImportFile,
  module: string,
  read: (job: Job) => AsyncGenerator<Item>,
  job: Job,
): AsyncGenerator<Item> {
  if (file.size < WORKER_BYTES) return read(job);
  return inWorker(siblingModule(import.meta.url, module).href, read, job);
}

/** Stands in for the export of this name, so that the reader is loaded only on the thread that runs it. */
async function* listBatches(job: ListJob): AsyncGenerator<ListOpening | ListBatch> {
  yield* (await import('./list-batches.ts')).listBatches(job);
}

/** Opens a CSV, TSV or XLSX file for the import pipeline. A file that leaves a question open is refused whole. */
export async function openList(
  node: Node,
  file: ImportFile,
  choices: ListChoices,
  { importId }: { importId: string },
): Promise<OpenedImport<ListBatch>> {
  const job = await listJobOf(node, file, choices);
  const items = runListJob(file, 'list-batches', listBatches, job);
  const { format, corrections } = (await items.next()).value as ListOpening;
  const head = { key: job.key, importId, importedAt: job.now, domain: job.domain };
  let part = 0;
  let isRemembered = !choices.columns;
  return {
    format,
    batches: items as AsyncIterable<ListBatch>,
    async alongside(tx, { ledger }) {
      if (ledger) await storeListPart(tx, head, part++, Buffer.from(ledger, 'base64'));
      if (!isRemembered) await remember(tx, corrections);
      isRemembered = true;
    },
    close: async () => void (await items.return(undefined)),
  };
}

async function remember(tx: Transaction, corrections: RememberedColumns): Promise<void> {
  const older = Object.entries(await rememberedSetting.read(tx.db)).filter(
    ([signature]) => !(signature in corrections),
  );
  await rememberedSetting.write(
    tx,
    Object.fromEntries([...older, ...Object.entries(corrections)].slice(-MAX_REMEMBERED)),
  );
}
