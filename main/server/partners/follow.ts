import { addRemark } from '../../../pfif/clean.ts';
import { PfifError } from '../../../pfif/error.ts';
import { fieldsOf, idOf, kindOf, type MarkedNote, type RecordKind, toPfifTime } from '../../../pfif/model.ts';
import type { ReadRecord } from '../../../pfif/read.ts';
import { Failure } from '../../../shared/failure.ts';
import { SECOND } from '../../../shared/time.ts';
import { storeBatch } from '../../exchange/store-batch.ts';
import { batchOf } from '../../exchange/xml-batches.ts';
import type { Node } from '../../node/node.ts';
import type { PartnerRow } from '../../store/migrations/008-partners.ts';
import { MAX_RESULTS } from './api-request.ts';
import { echoesAmong } from './held-records.ts';
import { askPartner, bodyOf } from './partner-client.ts';
import { noteVerdicts, sourceOfPartner, updatePartner, type Verdict } from './partner-list.ts';
import { readDocument } from './read-document.ts';

/** A record that changes leaves its place in the partner's order and shifts the rest, so each run starts a little back. */
const OVERLAP = 20;
/** Person Finder's manual caps `skip` here. */
const LOWEST_SKIP_CAP = 800;
const FAR_BEYOND = 100_000_000;
/** A feed that never ends must not keep the other feed and the push waiting. The next run goes on from the cursor. */
const MAX_PAGES_A_RUN = 10_000;

export interface Followed {
  /** Added or updated. */
  persons: number;
  notes: number;
  refused: number;
}

interface Cursor {
  date: string;
  skip: number;
}

interface Run {
  node: Node;
  partner: PartnerRow;
  signal: AbortSignal;
  tally: Followed;
  maxPages: number;
}

/** Reads both feeds to their end, persons first. A page and its cursor are stored together. */
export async function followPartner(
  node: Node,
  partner: PartnerRow,
  tally: Followed,
  signal: AbortSignal,
  maxPages: number = MAX_PAGES_A_RUN,
): Promise<void> {
  for (const kind of ['person', 'note'] as const) await followFeed({ node, partner, signal, tally, maxPages }, kind);
}

async function followFeed(run: Run, kind: RecordKind): Promise<void> {
  let cursor: Cursor = { date: run.partner[`${kind}_date`], skip: Math.max(0, run.partner[`${kind}_skip`] - OVERLAP) };
  let previous = '';
  for (let pages = 0; pages < run.maxPages; pages++) {
    const page = await fetchPage(run, kind, cursor);
    const entries = page.filter((read) => kindOfRead(read) === kind);
    if (entries.length === 0) return;
    const mark = markOf(page);
    if (mark === previous && mark === markOf(await fetchPage(run, kind, { ...cursor, skip: FAR_BEYOND }))) {
      // The partner takes no notice of `skip`: it is a plain file, or its cap is reached.
      if (cursor.skip <= LOWEST_SKIP_CAP || !page.some((read) => entryDateOf(read) === cursor.date)) return;
      const refusal = `The partner gives no more than ${cursor.skip} records with this entry_date, so any others are missing. Ask it for an export.`;
      const gap = { kind, id: `entry_date ${cursor.date}`, refusal };
      cursor = { date: toPfifTime(Date.parse(cursor.date) + SECOND), skip: 0 };
      await storePage(run, kind, [], cursor, [gap]);
      previous = '';
      continue;
    }
    previous = mark;
    cursor = cursorAfter(cursor, entries);
    await storePage(run, kind, page, cursor, []);
  }
}

function kindOfRead(read: ReadRecord): RecordKind {
  return 'record' in read ? kindOf(read.record) : read.kind;
}

function entryDateOf(read: ReadRecord): string | undefined {
  return 'record' in read ? fieldsOf(read.record).entry_date : undefined;
}

function markOf(page: readonly ReadRecord[]): string {
  return page
    .map((read) => ('record' in read ? `${entryDateOf(read)} ${idOf(read.record)}` : read.input.slice(0, 1000)))
    .join('\n');
}

/** The latest entry_date, and how many records have come with it. One whose date cannot be read counts by its place. */
function cursorAfter(cursor: Cursor, entries: readonly ReadRecord[]): Cursor {
  let { date, skip } = cursor;
  for (const read of entries) {
    const entryDate = entryDateOf(read) ?? date;
    if (entryDate > date) [date, skip] = [entryDate, 0];
    if (entryDate === date) skip++;
  }
  return { date, skip };
}

async function fetchPage(
  { node, partner, signal }: Run,
  kind: RecordKind,
  { date, skip }: Cursor,
): Promise<ReadRecord[]> {
  const path = `feeds/${kind}`;
  const parameters = {
    min_entry_date: date,
    skip: String(skip),
    max_results: String(MAX_RESULTS),
    ...(kind === 'person' && { omit_notes: 'yes' }),
  };
  const body = bodyOf(partner, path, await askPartner(partner, { path, parameters }, signal));
  return readDocument(body, node.clock.now()).catch((error: unknown) => {
    throw error instanceof PfifError
      ? new Failure('partner-unreadable', `${partner.url}${path}: ${error.message}`)
      : error;
  });
}

async function storePage(
  run: Run,
  kind: RecordKind,
  page: readonly ReadRecord[],
  cursor: Cursor,
  gaps: Verdict[],
): Promise<void> {
  const { node, partner, tally } = run;
  const source = sourceOfPartner(partner);
  const echoes = await echoesAmong(
    node.store.read,
    page.flatMap((read) => ('record' in read ? [read.record] : [])),
    source,
  );
  const batch = batchOf(page.filter((read) => !('record' in read && echoes.has(read.record))));
  for (const record of batch.records) if ('note' in record) await dropStatusOfSpam(run, record);
  const unread = page
    .filter((read) => 'refusal' in read)
    .map(({ kind, id, refusal }) => ({ kind, id: id || `after ${cursor.date}`, refusal }));
  const outcomes = await storeBatch(node, batch, {
    source,
    async alongside(tx, stored) {
      const verdicts = batch.records.map((record, index): Verdict => {
        const outcome = stored[index];
        return {
          kind: kindOf(record),
          id: idOf(record),
          refusal: outcome?.result === 'refused' ? (outcome.message ?? '') : undefined,
        };
      });
      await noteVerdicts(tx, partner.name, 'follow', [...gaps, ...unread, ...verdicts], node.clock.now());
      await updatePartner(tx, partner, { [`${kind}_date`]: cursor.date, [`${kind}_skip`]: cursor.skip });
    },
  });
  tally.refused += gaps.length + unread.length;
  for (const [index, record] of batch.records.entries()) {
    const result = outcomes[index]?.result;
    if (result === 'refused') tally.refused++;
    else if (result !== 'unchanged') tally[`${kindOf(record)}s`]++;
  }
}

/**
 * Person Finder leaves a note that was flagged as spam in its feed, with no text, its status, and both dates moved to
 * that moment, so a hoax would be the latest news. Only `api/read`, which leaves such notes out, tells them apart.
 */
async function dropStatusOfSpam({ node, partner, signal }: Run, marked: MarkedNote): Promise<void> {
  const { note } = marked;
  if (
    !note.status ||
    note.text ||
    Math.abs(Date.parse(note.source_date) - Date.parse(note.entry_date ?? '1970')) > SECOND
  )
    return;
  const answer = await askPartner(partner, { path: 'api/read', parameters: { id: note.person_record_id } }, signal);
  // A partner with no such route, or a key with no right to it, cannot tell us.
  if (answer.status >= 400 && answer.status < 500 && answer.status !== 429) return;
  const shown = await readDocument(bodyOf(partner, 'api/read', answer), node.clock.now()).catch(() => []);
  if (
    shown.length === 0 ||
    shown.some((read) => 'record' in read && 'note' in read.record && idOf(read.record) === note.note_record_id)
  )
    return;
  marked.remarks = addRemark(marked.remarks, `status, flagged as spam by ${partner.name}`, note.status);
  delete note.status;
}
