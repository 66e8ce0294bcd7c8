import type { Problem } from '../../pfif/model.ts';
import type { ListChoices, ListPreview } from '../../shared/lists.ts';
import type { ImportFile } from '../exchange/formats.ts';
import type { Node } from '../node/node.ts';
import { listPreview } from './list-preview.ts';
import { listJobOf, runListJob } from './open-list.ts';
import { refusedRows } from './refused-rows.ts';

/** What importing a list with these choices would do. Nothing is stored. */
export async function previewList(node: Node, file: ImportFile, choices: ListChoices): Promise<ListPreview> {
  const [preview] = await Array.fromAsync(
    runListJob(file, 'list-preview', listPreview, await listJobOf(node, file, choices)),
  );
  return preview as ListPreview;
}

/** A list's refused rows as CSV, without a byte-order mark. `problems` are those of its import. */
export async function* refusedRowsOf(
  node: Node,
  file: ImportFile,
  choices: ListChoices,
  problems: readonly Problem[],
): AsyncGenerator<string> {
  const reasons = problems
    .filter(({ severity, where }) => severity === 'refused' && where.startsWith(file.name))
    .map(({ where, message }): [string, string] => [where.slice(file.name.length).replace(/^\W+/, ''), message]);
  yield* runListJob(file, 'refused-rows', refusedRows, {
    ...(await listJobOf(node, file, choices)),
    lists: [],
    reasons,
  });
}
