import { open } from 'node:fs/promises';
import { startsAsXml } from '../../pfif/encoding.ts';
import { toPfifTime } from '../../pfif/model.ts';
import { Failure } from '../../shared/failure.ts';
import type { ListChoices } from '../../shared/lists.ts';
import type { Node } from '../node/node.ts';
import { siblingModule } from '../node/plugins.ts';
import type { ImportFile, OpenedImport } from './formats.ts';
import { inWorker } from './in-worker.ts';
import { type XmlJob, xmlBatches } from './xml-batches.ts';

const HEAD_BYTES = 16 * 1024;
/** Below this size, a file is read sooner than a thread is started. */
const WORKER_BYTES = 256 * 1024;

export async function isXmlFile(path: string): Promise<boolean> {
  await using file = await open(path);
  const { buffer, bytesRead } = await file.read(Buffer.alloc(HEAD_BYTES), 0, HEAD_BYTES, 0);
  return startsAsXml(buffer.subarray(0, bytesRead));
}

/** Tells the format from the content; the file's name plays no part. */
export async function openImport(
  node: Node,
  file: ImportFile,
  choices: ListChoices,
  importId: string,
): Promise<OpenedImport> {
  if (!(await isXmlFile(file.path))) {
    const { openList } = await import('../sheets/open-list.ts');
    return openList(node, file, choices, { importId });
  }
  if (choices.status || choices.place) {
    throw new Failure(
      'list-choice',
      'This is a PFIF file. A status or place for everyone can be given to a list only.',
    );
  }
  const { path, size } = file;
  const job: XmlJob = {
    path,
    size,
    encoding: choices.encoding,
    fallbackSourceDate: toPfifTime(node.clock.now()),
    restrict: choices.restrict,
  };
  const module = siblingModule(import.meta.url, 'xml-batches').href;
  return { format: 'pfif', batches: size < WORKER_BYTES ? xmlBatches(job) : inWorker(module, xmlBatches, job) };
}
