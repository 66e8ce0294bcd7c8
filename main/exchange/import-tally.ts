import { idOf, type Note, type Problem } from '../../pfif/model.ts';
import type { ImportCounts, ImportReport, ImportSummary } from '../../shared/exchange.ts';
import type { IntakeOutcome } from '../registry/intake.ts';
import { type Database, selectIn } from '../store/store.ts';
import type { ReadBatch } from './formats.ts';
import { whereIs } from './xml-batches.ts';

/** How many problems of each severity a report lists. The rest are counted. */
export const MAX_LISTED = { refused: 100_000, warning: 10_000 } as const;
const MAX_UNSETTLED_NOTES = 200_000;

export function noCounts(): ImportCounts {
  return { added: 0, updated: 0, unchanged: 0 };
}

export function totalOf({ added, updated, unchanged }: ImportCounts): number {
  return added + updated + unchanged;
}

/** Builds the report of one or more files, in bounded memory. */
export class ImportTally {
  readonly report: ImportReport = {
    persons: noCounts(),
    notes: noCounts(),
    problems: [],
    refused: 0,
    warnings: 0,
    waiting: 0,
    files: [],
    cancelled: false,
  };
  readonly #db: Database;
  readonly #namesFiles: boolean;
  #unsettled: { personId: string; where: string }[] = [];

  constructor(db: Database, fileCount: number) {
    this.#db = db;
    this.#namesFiles = fileCount > 1;
  }

  async addBatch(file: ImportSummary, batch: ReadBatch, outcomes: readonly IntakeOutcome[]): Promise<void> {
    for (const { severity, where, message } of batch.problems) this.#addProblem(file, severity, where, message);
    for (const [index, record] of batch.records.entries()) {
      const { result, message, waiting } = outcomes[index] as IntakeOutcome;
      const kind = 'person' in record ? 'persons' : 'notes';
      if (result !== 'refused') {
        file[kind][result]++;
        this.report[kind][result]++;
      }
      if (!message && !waiting) continue;
      const place = batch.places[index] ?? '';
      // A list's ids are ours, and would mean nothing to whoever keeps the list.
      const where = file.format === 'pfif' ? whereIs(place, idOf(record)) : place;
      if (waiting)
        this.#unsettled.push({
          personId: (record as { note: Note }).note.person_record_id,
          where: this.#within(file, where),
        });
      else this.#addProblem(file, result === 'refused' ? 'refused' : 'warning', where, message ?? '');
    }
    if (this.#unsettled.length > MAX_UNSETTLED_NOTES) await this.#settleWaiting();
  }

  /** Always listed, however many problems came before. */
  addFailure(file: ImportSummary, failure: { code: string; message: string }): void {
    file.failure = failure;
    this.report.problems.push({ severity: 'refused', where: file.name, message: failure.message });
  }

  async finish(): Promise<ImportReport> {
    await this.#settleWaiting();
    const { problems, refused, warnings } = this.report;
    for (const [severity, count] of [
      ['refused', refused],
      ['warning', warnings],
    ] as const) {
      const more = count - MAX_LISTED[severity];
      if (more > 0)
        problems.push({ severity, where: 'the rest', message: `${more.toLocaleString('en')} more are not listed.` });
    }
    return this.report;
  }

  #addProblem(file: ImportSummary, severity: Problem['severity'], where: string, message: string): void {
    if (severity === 'refused') file.refused++;
    this.#list({ severity, where: this.#within(file, where), message });
  }

  #list(problem: Problem): void {
    const count = problem.severity === 'refused' ? ++this.report.refused : ++this.report.warnings;
    if (count <= MAX_LISTED[problem.severity]) this.report.problems.push(problem);
  }

  #within({ name }: ImportSummary, where: string): string {
    if (!where) return name;
    return this.#namesFiles ? `${name}, ${where}` : where;
  }

  /** A note may come before its person, so only those still alone at the end are reported. */
  async #settleWaiting(): Promise<void> {
    const arrived = await selectIn(new Set(this.#unsettled.map((note) => note.personId)), (ids) =>
      this.#db.selectFrom('persons').select('id').where('id', 'in', ids).where('entry_seq', 'is not', null).execute(),
    );
    const known = new Set(arrived.map((row) => row.id));
    for (const { personId, where } of this.#unsettled) {
      if (known.has(personId)) continue;
      this.report.waiting++;
      this.#list({
        severity: 'warning',
        where,
        message: `The note is waiting for its person, ${personId}, who has not arrived.`,
      });
    }
    this.#unsettled = [];
  }
}
