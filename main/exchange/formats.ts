import type { MarkedPersonWithNotes, MarkedRecord, Problem } from '../../pfif/model.ts';
import type { IntakeOutcome } from '../registry/intake.ts';
import type { Transaction } from '../store/store.ts';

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

/**
 * The next part of a file. Records are already cleaned, and `places[i]` says where `records[i]` stood.
 * Places, and a problem's `where`, leave out the file's name.
 */
export interface ReadBatch {
  records: MarkedRecord[];
  places: string[];
  problems: ReadProblem[];
  /** Indexes of persons who came with no date, and were given the time of the import. */
  undated?: number[];
  /** How much of the file has been read, from 0 to 1. */
  fraction: number;
}

/** What a format hands to the import pipeline. Its batches throw a Failure when the file cannot be read on. */
export interface OpenedImport<Batch extends ReadBatch = ReadBatch> {
  format: string;
  batches: AsyncIterable<Batch>;
  /** Runs in the transaction that stores a batch. `outcomes[i]` is that of `batch.records[i]`. */
  alongside?(tx: Transaction, batch: Batch, outcomes: readonly IntakeOutcome[]): Promise<void>;
  /** Runs once, however the import ends. */
  close?(): void | Promise<void>;
}

/** One person with their notes, as the export's audience may see them. A placeholder has no notes. */
export type ExportedPerson = MarkedPersonWithNotes;

/** Turns pages of persons into the bytes of a file, never holding more than a page. */
export type ExportWriter = (pages: AsyncIterable<ExportedPerson[]>) => AsyncIterable<string | Uint8Array>;
