import { createReadStream } from 'node:fs';
import { PfifError } from '../../pfif/error.ts';
import { idOf } from '../../pfif/model.ts';
import { PfifReader, type ReadRecord } from '../../pfif/read.ts';
import { Failure } from '../../shared/failure.ts';
import { rankReadings } from '../sheets/grid/code-pages.ts';
import { chooseCodePage } from '../sheets/grid/text-file.ts';
import type { ReadBatch } from './formats.ts';

const CHUNK_BYTES = 64 * 1024;
const BATCH_RECORDS = 2000;
const BATCH_BYTES = 4 * 1024 ** 2;
const ENCODING_SAMPLES = 300;

export interface XmlJob {
  path: string;
  size: number;
  encoding: string | undefined;
  fallbackSourceDate: string;
  /** The reason to restrict everyone in the file. */
  restrict: string | undefined;
}

function emptyBatch(): ReadBatch {
  return { records: [], places: [], problems: [], undated: [], fraction: 0 };
}

/** Names a record in a report. Its id matters most in a file that is all one line. */
export function whereIs(place: string, id: string | undefined): string {
  return id ? `${place} (${id.slice(0, 200)})` : place;
}

export function batchOf(records: readonly ReadRecord[]): ReadBatch {
  const batch = emptyBatch();
  for (const read of records) addToBatch(batch, read);
  return batch;
}

function addToBatch(batch: ReadBatch, read: ReadRecord): void {
  const place = `line ${read.line}`;
  if ('refusal' in read) {
    const { id, refusal, input } = read;
    batch.problems.push({ severity: 'refused', where: whereIs(place, id), message: refusal, input });
    return;
  }
  for (const message of read.warnings) {
    batch.problems.push({ severity: 'warning', where: whereIs(place, idOf(read.record)), message });
  }
  if (read.isUndated) batch.undated?.push(batch.records.length);
  batch.records.push(read.record);
  batch.places.push(place);
}

/** Reads a PFIF file. Whatever came before a fault is yielded before the fault is thrown. */
export async function* xmlBatches(job: XmlJob): AsyncGenerator<ReadBatch> {
  const { path, size, encoding, fallbackSourceDate, restrict } = job;
  let batch = emptyBatch();
  let bytesRead = 0;
  let bytesSent = 0;
  const onWarning = (message: string): void => void batch.problems.push({ severity: 'warning', where: '', message });
  const reader = new PfifReader({ encoding, fallbackSourceDate, guessEncoding, onWarning });
  const add = (read: ReadRecord): void => {
    if (restrict && 'record' in read && 'person' in read.record) read.record.restricted ??= restrict;
    addToBatch(batch, read);
  };
  try {
    for await (const bytes of createReadStream(path, { highWaterMark: CHUNK_BYTES })) {
      for (const read of reader.write(bytes)) add(read);
      bytesRead += bytes.length;
      const count = Math.max(batch.records.length, batch.problems.length);
      if (count < BATCH_RECORDS && bytesRead - bytesSent < BATCH_BYTES) continue;
      yield { ...batch, fraction: Math.min(1, bytesRead / size) };
      batch = emptyBatch();
      bytesSent = bytesRead;
    }
    for (const read of reader.end()) add(read);
  } catch (error) {
    yield { ...batch, fraction: Math.min(1, bytesRead / size) };
    throw error instanceof PfifError ? new Failure(error.code, error.message) : error;
  }
  yield { ...batch, fraction: 1 };
}

function guessEncoding(sample: Buffer): string {
  const texts = sample.toString('latin1').split(/[<>\r\n]/);
  const accented = new Set(texts.filter((text) => /[\x80-\xff]/.test(text)).map((text) => text.trim().slice(0, 200)));
  const bytes = Buffer.from([...accented].slice(0, ENCODING_SAMPLES).join('\n'), 'latin1');
  const { encoding, question } = chooseCodePage(rankReadings(bytes));
  if (question?.kind !== 'encoding') return encoding;
  const readings = question.readings.map((reading) => `--encoding ${reading.encoding} reads "${reading.sample}"`);
  const cause = 'The file is not in UTF-8 and declares no other encoding. Save it as UTF-8, or say which is right';
  throw new Failure('unknown-encoding', `${cause}: ${readings.join('; ')}.`);
}
