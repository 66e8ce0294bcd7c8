import { z } from 'zod';
import { PFIF_VERSIONS, type Problem } from '../pfif/model.ts';
import { peopleFilterSchema } from './people-filter.ts';

export interface ImportCounts {
  added: number;
  updated: number;
  unchanged: number;
}

/** One file's import, which can be withdrawn as a whole. */
export interface ImportSummary {
  id: string;
  name: string;
  /** Absent where the file was not recognised. */
  format?: string;
  persons: ImportCounts;
  notes: ImportCounts;
  refused: number;
  /** Why the file could not be read, or not to its end. The records before that place are kept. */
  failure?: { code: string; message: string };
}

export interface ImportReport {
  persons: ImportCounts;
  notes: ImportCounts;
  /** Refusals and warnings, each up to a limit. The two counts below cover them all. */
  problems: Problem[];
  refused: number;
  warnings: number;
  /** Notes whose person has not arrived. They are counted in `notes` too. */
  waiting: number;
  files: ImportSummary[];
  /** Stopped on request. What had been stored stays. */
  cancelled: boolean;
}

export interface PastImport {
  id: string;
  name: string;
  format: string;
  at: number;
  by: string;
  /** Added or updated. */
  persons: number;
  notes: number;
  withdrawn: boolean;
  /** Later files that held some of the same records. Withdrawing hides those too, until such a file is imported again. */
  repeatedBy: string[];
}

export const EXPORT_FORMATS = ['pfif', 'atom', 'rss', 'csv', 'xlsx'] as const;
export type ExportFormat = (typeof EXPORT_FORMATS)[number];

export const EXPORT_AUDIENCES = ['staff', 'partner', 'public'] as const;
export type ExportAudience = (typeof EXPORT_AUDIENCES)[number];

export const exportChoicesSchema = z.object({
  format: z.enum(EXPORT_FORMATS),
  /** By default 1.4. */
  pfifVersion: z.enum(PFIF_VERSIONS).optional(),
  audience: z.enum(EXPORT_AUDIENCES),
  filter: peopleFilterSchema.optional(),
  /** A selection, in place of the filter. */
  ids: z.array(z.string()).optional(),
});
export type ExportChoices = z.infer<typeof exportChoicesSchema>;

export interface ExportCounts {
  persons: number;
  notes: number;
  placeholders: number;
}

export const EXPORT_FILE_TYPES: Record<ExportFormat, { extension: string; mediaType: string }> = {
  pfif: { extension: 'xml', mediaType: 'application/pfif+xml' },
  atom: { extension: 'atom', mediaType: 'application/atom+xml' },
  rss: { extension: 'rss', mediaType: 'application/rss+xml' },
  csv: { extension: 'csv', mediaType: 'text/csv; charset=utf-8' },
  xlsx: { extension: 'xlsx', mediaType: 'application/vnd.openxmlformats-officedocument.spreadsheetml.sheet' },
};
