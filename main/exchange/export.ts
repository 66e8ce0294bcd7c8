import { createWriteStream } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { isPlaceholder, toPfifTime } from '../../pfif/model.ts';
import { hasPlaceholders } from '../../pfif/versions.ts';
import { type DocumentOptions, documentEnd, documentStart, writeEntries } from '../../pfif/write-document.ts';
import type { Case } from '../../shared/case.ts';
import { chunksOf } from '../../shared/collections.ts';
import type { ExportChoices, ExportCounts } from '../../shared/exchange.ts';
import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { writePrivateFile } from '../node/private-files.ts';
import { recordAudit } from '../registry/audit.ts';
import { loadCases, streamCases } from '../registry/cases.ts';
import { streamPlaceholders } from '../registry/placeholders.ts';
import { domainSetting } from '../registry/settings.ts';
import type { Signer } from '../trust/keys.ts';
import { exportedPersonsOf } from './exported.ts';
import type { ExportedPerson, ExportWriter } from './formats.ts';

const SELECTION_PAGE = 500;

export interface ExportControl {
  /** Who exports, for the audit trail. */
  signer?: Signer;
  signal?: AbortSignal;
  onProgress?(counts: ExportCounts): void;
}

export interface RunningExport {
  chunks: AsyncIterable<string | Uint8Array>;
  /** Grows as the chunks are read. */
  counts: ExportCounts;
}

/** The one way out to a file, for every format and audience. It holds a page of records at a time. */
export function exportRecords(
  node: Node,
  choices: ExportChoices,
  { signer, signal, onProgress }: ExportControl = {},
): RunningExport {
  const counts: ExportCounts = { persons: 0, notes: 0, placeholders: 0 };
  async function* counted(domain: string): AsyncGenerator<ExportedPerson[]> {
    for await (const page of pagesOf(node, choices, domain)) {
      signal?.throwIfAborted();
      for (const { person, notes } of page) {
        counts[isPlaceholder(person) ? 'placeholders' : 'persons']++;
        counts.notes += notes.length;
      }
      yield page;
      onProgress?.(counts);
      // SQLite answers without ever waiting, so nothing else would get a turn.
      await nextTurn();
    }
  }
  async function* chunks(): AsyncGenerator<string | Uint8Array> {
    const domain = await domainSetting.read(node.store.read);
    const write = await writerFor(choices, domain, node.clock.now());
    try {
      yield* write(counted(domain));
    } finally {
      const detail = `${choices.format} for ${choices.audience}: ${counts.persons} persons, ${counts.notes} notes`;
      await recordAudit(node.registry, { actor: signer, action: 'exported', detail });
    }
  }
  return { chunks: chunks(), counts };
}

/** The file appears whole or not at all, readable by its owner only. */
export async function exportToFile(
  node: Node,
  choices: ExportChoices,
  path: string,
  control?: ExportControl,
): Promise<ExportCounts> {
  const existing = await stat(path).catch(() => undefined);
  if (existing?.isDirectory()) throw new Failure('not-a-file', `${path} is a folder. Give the name of a file.`);
  const { chunks, counts } = exportRecords(node, choices, control);
  if (!existing || existing.isFile()) await writePrivateFile(existing ? await realpath(path) : path, chunks);
  else await pipeline(chunks, createWriteStream(path));
  return counts;
}

async function* pagesOf(node: Node, choices: ExportChoices, domain: string): AsyncGenerator<ExportedPerson[]> {
  const { audience, filter, ids } = choices;
  const { registry } = node;
  for await (const cases of ids ? selectedCases(node, ids, choices) : streamCases(registry, audience, filter)) {
    yield cases.flatMap((found) => exportedPersonsOf(found, { audience, domain }));
  }
  if (!carriesPlaceholders(choices)) return;
  for await (const persons of streamPlaceholders(registry, audience))
    yield persons.map((person) => ({ person, notes: [] }));
}

async function* selectedCases(
  { registry }: Node,
  ids: readonly string[],
  { audience }: ExportChoices,
): AsyncGenerator<Case[]> {
  const seen = new Set<string>();
  for (const some of chunksOf(ids, SELECTION_PAGE)) {
    const cases = await loadCases(registry, some, audience);
    yield [...cases.values()].filter(({ id }) => !seen.has(id) && seen.add(id));
  }
}

/** Placeholders tell a registry what to delete. They mean nothing in a list for people, or in a part of the whole. */
function carriesPlaceholders({ format, pfifVersion = '1.4', filter = {}, ids }: ExportChoices): boolean {
  const isFiltered = Object.values(filter).some((value) =>
    Array.isArray(value) ? value.length > 0 : value || value === 0,
  );
  return !ids && !isFiltered && format !== 'csv' && format !== 'xlsx' && hasPlaceholders(pfifVersion);
}

async function writerFor(
  { format, pfifVersion = '1.4', audience }: ExportChoices,
  domain: string,
  now: number,
): Promise<ExportWriter> {
  if (format === 'csv' || format === 'xlsx')
    return (await import('../sheets/list-writers.ts')).listWriter(format, audience);
  // A file has no address of its own, so the feed's name stands in for its link.
  const id = `pfif:${domain}/export`;
  const feed = {
    id,
    link: id,
    title: domain,
    subtitle: 'Records exported from People Finder',
    updated: toPfifTime(now),
  };
  const options: DocumentOptions = { container: format, version: pfifVersion, feed };
  return async function* (pages) {
    yield documentStart(options);
    for await (const page of pages) yield writeEntries(options, page);
    yield documentEnd(options);
  };
}
