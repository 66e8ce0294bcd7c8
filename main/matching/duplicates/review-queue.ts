import { sql } from 'kysely';
import type { QueueItem, QueueSummary } from '../../../shared/api/duplicates.ts';
import { NEWS, newsOf, type Proposal } from '../../../shared/duplicates.ts';
import { summarise } from '../../../shared/person-summary.ts';
import { loadCases } from '../../registry/cases.ts';
import type { Registry } from '../../registry/registry.ts';
import { sidesOf } from './compared.ts';
import { isQueueCurrent } from './progress.ts';
import { keyOf, keysTouching, type Listing, listProposals, readProposals } from './stored-proposals.ts';

interface Question {
  ids: string[];
  isContradiction?: boolean;
  proposal?: Proposal;
}

const asked = (proposal: Proposal): Question => ({ ids: proposal.ids, proposal });

/** Pairs of live records that were called both the same and different, directly or through other merges. */
async function contradictions({ store, clock }: Registry): Promise<Question[]> {
  const now = clock.now();
  const { rows } = await sql<{ low_id: string; high_id: string }>`
    select low_id, high_id from persons as low
    cross join links cross join persons as high
    where low.contradicted > 0 and low_id = low.id and high.id = high_id
      and low.live_until + 0 > ${now} and high.live_until + 0 > ${now}
      and (verdict = 'contradicted'
        or (verdict = 'different' and coalesce(low.merged_into, low.id) = coalesce(high.merged_into, high.id)))
    order by low_id, high_id`.execute(store.read);
  return rows.map((row) => ({ ids: [row.low_id, row.high_id], isContradiction: true }));
}

/** Leaves out what was merged or hidden since the queue was last brought up to date. */
async function itemsOf(registry: Registry, questions: Question[]): Promise<QueueItem[]> {
  const cases = await loadCases(
    registry,
    questions.flatMap(({ ids }) => ids),
    'staff',
  );
  return questions.flatMap(({ ids, isContradiction = false, proposal }) => {
    const people = sidesOf(ids, cases, isContradiction).map((side) => summarise(side, registry.clock.now()));
    const news = newsOf(people.map(({ status }) => status));
    return people.length < 2
      ? []
      : [{ key: keyOf(ids), ids: people.map(({ id }) => id), people, news, isContradiction, proposal }];
  });
}

export async function summariseQueue(registry: Registry): Promise<QueueSummary> {
  const db = registry.store.read;
  const isCurrent = await isQueueCurrent(db);
  const groups = await db
    .selectFrom('proposals')
    .select(['urgency', 'band', sql<number>`count(*)`.as('count')])
    .groupBy(['urgency', 'band'])
    .execute();
  const disputed = (await contradictions(registry)).length;
  const counts = { all: disputed, reunions: 0, likely: 0, possible: 0, contradictions: disputed };
  for (const { urgency, band, count } of groups) {
    counts.all += Number(count);
    counts[band] += Number(count);
    if (NEWS[urgency] === 'reunion') counts.reunions += Number(count);
  }
  return { counts, isCurrent };
}

interface QueuePage {
  view: Listing['view'] | 'contradictions';
  except: string[];
  limit: number;
}

/** Possible reunions, then contradictions, then the rest. */
export async function listQueue(registry: Registry, { view, except, limit }: QueuePage): Promise<QueueItem[]> {
  const proposals = view === 'contradictions' ? [] : await listProposals(registry.store.read, { view, except, limit });
  const disputed = view === 'all' || view === 'contradictions' ? await contradictions(registry) : [];
  const questions = [
    ...proposals.filter(({ news }) => news === 'reunion').map(asked),
    ...disputed.filter(({ ids }) => !except.includes(keyOf(ids))),
    ...proposals.filter(({ news }) => news !== 'reunion').map(asked),
  ];
  return itemsOf(registry, questions.slice(0, limit));
}

/** What the queue holds about any of a person's records. */
export async function itemsAbout(registry: Registry, personIds: string[]): Promise<QueueItem[]> {
  const db = registry.store.read;
  const disputed = (await contradictions(registry)).filter(({ ids }) => ids.some((id) => personIds.includes(id)));
  return itemsOf(registry, [...disputed, ...(await readProposals(db, await keysTouching(db, personIds))).map(asked)]);
}

export async function itemFor(registry: Registry, ids: string[]): Promise<QueueItem | undefined> {
  const key = keyOf(ids);
  const disputed = (await contradictions(registry)).find((question) => keyOf(question.ids) === key);
  const [proposal] = await readProposals(registry.store.read, [key]);
  return (await itemsOf(registry, [disputed ?? { ids, proposal }]))[0];
}
