import { z } from 'zod';
import { STATUSES } from '../../pfif/model.ts';
import type { ImportReport, PastImport } from '../exchange.ts';
import {
  COLUMN_FIELDS,
  DATE_ORDERS,
  type ListChoices,
  type ListPreview,
  MAX_HEADER_ROW,
  type PreviewPerson,
} from '../lists.ts';
import { call, defineApi, download, upload } from './contract.ts';
import type { Job } from './jobs.ts';

/** A file that has reached the engine and waits to be imported. */
export interface StagedFile {
  fileId: string;
  name: string;
  size: number;
  kind: 'pfif' | 'list';
}

const shortText = z.string().max(500);
const listChoicesSchema = z
  .object({
    columns: z.record(shortText, z.enum(COLUMN_FIELDS)),
    headerRows: z.record(shortText, z.number().int().min(0).max(MAX_HEADER_ROW)),
    sheets: z.array(shortText).max(1000),
    encoding: shortText,
    dateOrder: z.enum(DATE_ORDERS),
    letterM: z.enum(['male', 'female']),
    utcOffset: z.number().min(-14).max(14),
    rowsAre: z.enum(['people', 'notes']),
    status: z.enum(STATUSES),
    place: shortText,
    restrict: shortText,
    continues: shortText,
  } satisfies Record<keyof ListChoices, z.ZodType>)
  .partial();

const byFile = z.object({ fileId: z.string().max(64) });
const withChoices = byFile.extend({ choices: listChoicesSchema });

export const importsApi = defineApi('imports', {
  stage: upload('caseworker', z.object({ name: z.string().min(1).max(300) })).returns<StagedFile>(),
  previewList: call('caseworker', withChoices).returns<ListPreview>(),
  /** The first people in the file. */
  previewPfif: call('caseworker', byFile).returns<PreviewPerson[]>(),
  /** Progress is in thousandths of the file, with `counts.records`. */
  start: call('caseworker', withChoices).returns<Job<ImportReport>>(),
  /** Of a list that has just been imported. */
  refusedRows: download('caseworker', byFile),
  discard: call('caseworker', byFile).returns(),
  past: call('caseworker', z.void()).returns<PastImport[]>(),
  withdraw: call('caseworker', z.object({ id: z.string().max(200) })).returns(),
});
