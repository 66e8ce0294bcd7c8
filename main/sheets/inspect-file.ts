import { toPfifTime } from '../../pfif/model.ts';
import type { ListChoices, ListPreview, PreviewPerson } from '../../shared/lists.ts';
import type { ImportFile } from '../exchange/formats.ts';
import { xmlBatches } from '../exchange/xml-batches.ts';
import type { Node } from '../node/node.ts';
import { BYTE_ORDER_MARK } from './grid/write-csv.ts';
import { listPreview, previewOf } from './list-preview.ts';
import { listJobOf, runListJob } from './open-list.ts';
import { refusedRows } from './refused-rows.ts';

/** What importing a list with these choices would do. Nothing is stored. */
export async function previewList(node: Node, file: ImportFile, choices: ListChoices): Promise<ListPreview> {
  const [preview] = await Array.fromAsync(
    runListJob(file, 'list-preview', listPreview, await listJobOf(node, file, choices)),
  );
  return preview as ListPreview;
}

/** The first people of a PFIF file. A fault further on is left for the import to report. */
export async function previewPfif({ clock }: Node, { path, size }: ImportFile): Promise<PreviewPerson[]> {
  const job = { path, size, encoding: undefined, restrict: undefined, fallbackSourceDate: toPfifTime(clock.now()) };
  for await (const { records, places, problems } of xmlBatches(job)) {
    if (records.length + problems.length > 0) return previewOf(records, (index) => `${places[index]}, ${index + 1}`);
  }
  return [];
}

/** Why each refused row was refused, by file and place. */
export type Refusals = Map<ImportFile, Map<string, string>>;

/** The rows that an import refused, as a CSV file to mend and import. */
export async function* refusedRowsOf(node: Node, choices: ListChoices, refusals: Refusals): AsyncGenerator<string> {
  yield BYTE_ORDER_MARK;
  for (const [file, reasons] of refusals) {
    yield* runListJob(file, 'refused-rows', refusedRows, {
      ...(await listJobOf(node, file, choices)),
      lists: [],
      reasons,
    });
  }
}
