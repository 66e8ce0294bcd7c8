import type { MarkedNote, MarkedPerson, MarkedRecord, Problem } from '../../pfif/model.ts';

export interface ImportFile {
  path: string;
  /** What the user calls the file. An upload lies under another name. */
  name: string;
  size: number;
}

export interface ReadProblem extends Problem {
  /** The refused input as it was written, for the quarantine. */
  input?: string;
}

/** The next part of a file. Records are already cleaned, and `places[i]` says where `records[i]` stood. */
export interface ReadBatch {
  records: MarkedRecord[];
  places: string[];
  problems: ReadProblem[];
  /** How much of the file has been read, from 0 to 1. */
  fraction: number;
}

/** What a format hands to the import pipeline. Its batches throw a Failure when the file cannot be read on. */
export interface OpenedImport {
  format: string;
  batches: AsyncIterable<ReadBatch>;
}

/** One person with their notes, as the export's audience may see them. A placeholder has no notes. */
export interface ExportedPerson extends MarkedPerson {
  notes: MarkedNote[];
}

/** Turns pages of persons into the bytes of a file, never holding more than a page. */
export type ExportWriter = (pages: AsyncIterable<ExportedPerson[]>) => AsyncIterable<string | Uint8Array>;
