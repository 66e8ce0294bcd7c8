import type { ImportReport, ImportSummary } from '../../shared/exchange.ts';
import { Failure, messageOf } from '../../shared/failure.ts';
import type { ListChoices } from '../../shared/lists.ts';
import type { Node } from '../node/node.ts';
import { recordAudit } from '../registry/audit.ts';
import type { IntakeOutcome } from '../registry/intake.ts';
import type { Signer } from '../trust/keys.ts';
import type { ImportFile, ReadBatch } from './formats.ts';
import { ImportTally, noCounts, totalOf } from './import-tally.ts';
import { openImport } from './open-import.ts';
import { countIntoImport, newImportId, noteRepeats, sourceOfImport } from './past-imports.ts';
import { storeBatch } from './store-batch.ts';

export interface ImportOptions {
  /** By default, the centre itself. */
  signer?: Signer;
  choices?: ListChoices;
  /** Stops after the batch in hand. What was stored stays, and importing the file again takes the rest. */
  signal?: AbortSignal;
  onProgress?(progress: { file: ImportFile; fraction: number; records: number }): void;
  /** Hears every refusal, including those past the report's limit. */
  onRefused?(file: ImportFile, place: string, reason: string): void;
}

/** The reading of a file failed, as opposed to the storing of it. */
class UnreadableFile extends Failure {}

/** Imports files in any supported format. A file that cannot be read is reported, and the others are still imported. */
export async function importFiles(
  node: Node,
  files: readonly ImportFile[],
  options: ImportOptions = {},
): Promise<ImportReport> {
  const tally = new ImportTally(node.store.read, files.length);
  for (const file of files) {
    if (options.signal?.aborted) break;
    const summary: ImportSummary = {
      id: newImportId(node),
      name: file.name,
      persons: noCounts(),
      notes: noCounts(),
      refused: 0,
    };
    tally.report.files.push(summary);
    try {
      await importFile(node, file, summary, tally, options);
    } catch (error) {
      if (!(error instanceof UnreadableFile)) throw error;
      tally.addFailure(summary, { code: error.code, message: error.message });
    } finally {
      await audit(node, summary, options.signer);
    }
  }
  tally.report.cancelled = options.signal?.aborted ?? false;
  return tally.finish();
}

export function recordsRead({ persons, notes, refused }: ImportSummary): number {
  return totalOf(persons) + totalOf(notes) + refused;
}

async function importFile(
  node: Node,
  file: ImportFile,
  summary: ImportSummary,
  tally: ImportTally,
  options: ImportOptions,
): Promise<void> {
  const { signer = node.registry.centre, choices = {}, signal } = options;
  const opened = await openImport(node, file, choices, summary.id).catch(blameFile);
  summary.format = opened.format;
  const importer = (await node.registry.trust()).signatory(signer.fingerprint)?.name ?? '';
  const row = { id: summary.id, name: file.name, format: opened.format, at: node.clock.now(), importer };
  try {
    for await (const batch of readingOf(opened.batches)) {
      if (signal?.aborted) return;
      const outcomes = await storeBatch(node, batch, {
        source: sourceOfImport(summary.id),
        signer,
        restrictNotes: opened.format === 'pfif' ? choices.restrict : undefined,
        async alongside(tx, stored) {
          await opened.alongside?.(tx, batch, stored);
          await countIntoImport(tx, row, batch.records, stored);
          await noteRepeats(tx, file.name, stored);
        },
      });
      await tally.addBatch(summary, batch, outcomes);
      if (options.onRefused)
        for (const [place, reason] of refusalsOf(batch, outcomes)) options.onRefused(file, place, reason);
      options.onProgress?.({ file, fraction: batch.fraction, records: recordsRead(summary) });
    }
  } finally {
    await opened.close?.();
  }
  if (recordsRead(summary) === 0) throw new UnreadableFile('no-records', 'The file holds no person and no note.');
}

async function* readingOf(batches: AsyncIterable<ReadBatch>): AsyncGenerator<ReadBatch> {
  try {
    yield* batches;
  } catch (error) {
    blameFile(error);
  }
}

function blameFile(error: unknown): never {
  if (error instanceof Failure) throw new UnreadableFile(error.code, error.message);
  if (!(error instanceof Error && 'syscall' in error)) throw error;
  throw new UnreadableFile('unreadable-file', `The file cannot be read: ${messageOf(error)}`);
}

function* refusalsOf(batch: ReadBatch, outcomes: readonly IntakeOutcome[]): Generator<[place: string, reason: string]> {
  for (const { severity, where, message } of batch.problems) if (severity === 'refused') yield [where, message];
  for (const [index, { result, message = '' }] of outcomes.entries()) {
    if (result === 'refused') yield [batch.places[index] ?? '', message];
  }
}

async function audit({ registry }: Node, summary: ImportSummary, actor: Signer | undefined): Promise<void> {
  if (recordsRead(summary) === 0) return;
  const { id, format, persons, notes, refused } = summary;
  const detail = `${format}: ${totalOf(persons)} persons, ${totalOf(notes)} notes, ${refused} refused`;
  await recordAudit(registry, { actor, action: 'imported', subject: id, detail });
}
