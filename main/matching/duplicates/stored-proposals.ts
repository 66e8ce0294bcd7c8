import { hash } from 'node:crypto';
import { sql } from 'kysely';
import { chunksOf } from '../../../shared/collections.ts';
import { type Band, NEWS, type Proposal, REASONS, type Reason } from '../../../shared/duplicates.ts';
import type { ProposalRow } from '../../store/migrations/005-duplicates.ts';
import { type Database, MAX_IN_LIST, type Store, selectIn, type Transaction } from '../../store/store.ts';
import { flagOf } from '../../store/tables.ts';
import type { FoundProposal } from './proposing.ts';

const SCORE_UNITS = 1_000_000;

export function keyOf(ids: readonly string[]): string {
  return hash('sha256', [...ids].sort().join('\n'), 'base64url').slice(0, 20);
}

export function proposalOf(row: ProposalRow): Proposal {
  return {
    ids: JSON.parse(row.ids),
    score: row.score / SCORE_UNITS,
    band: row.band,
    news: NEWS[row.urgency] ?? 'none',
    reasons: row.reasons.split(' ').filter((reason): reason is Reason => reason in REASONS),
  };
}

export async function keysTouching(db: Database, personIds: Iterable<string>): Promise<string[]> {
  const rows = await selectIn(personIds, (ids) =>
    db.selectFrom('proposal_members').select('proposal_key').where('person_id', 'in', ids).execute(),
  );
  return [...new Set(rows.map((row) => row.proposal_key))];
}

/** The records of each stored proposal that involves one of these. */
export async function membersAround(db: Database, personIds: Iterable<string>, only?: 'likely'): Promise<string[][]> {
  const rows = await selectIn(await keysTouching(db, personIds), (keys) =>
    db
      .selectFrom('proposal_members')
      .innerJoin('proposals', 'key', 'proposal_key')
      .select(['key', 'band', 'person_id'])
      .where('proposal_key', 'in', keys)
      .execute(),
  );
  const wanted = rows.filter((row) => only === undefined || row.band === only);
  return [...Map.groupBy(wanted, (row) => row.key).values()].map((members) => members.map((row) => row.person_id));
}

export async function deleteProposals({ db }: Transaction, keys: readonly string[]): Promise<void> {
  for (const chunk of chunksOf(keys, MAX_IN_LIST)) {
    await db.deleteFrom('proposal_members').where('proposal_key', 'in', chunk).execute();
    await db.deleteFrom('proposals').where('key', 'in', chunk).execute();
  }
}

/** Puts `found` in place of the proposals that involve `personIds`, or of all. */
export async function replaceProposals(
  tx: Transaction,
  found: readonly FoundProposal[],
  personIds: string[] | 'all',
): Promise<void> {
  const { db } = tx;
  const announced = db.selectFrom('proposals').select('key').where('urgency', '=', 0).where('announced', '=', 1);
  const stale = personIds === 'all' ? undefined : await keysTouching(db, personIds);
  const told = stale
    ? await selectIn(stale, (keys) => announced.where('key', 'in', keys).execute())
    : await announced.execute();
  const toldKeys = new Set(told.map(({ key }) => key));
  if (stale) await deleteProposals(tx, stale);
  else for (const table of ['proposal_members', 'proposals'] as const) await db.deleteFrom(table).execute();

  const keyed = [...new Map(found.map((proposal) => [keyOf(proposal.ids), proposal]))];
  const rows = keyed.map(
    ([key, proposal]): ProposalRow => ({
      key,
      ids: JSON.stringify(proposal.ids),
      band: proposal.band,
      score: Math.round(proposal.score * SCORE_UNITS),
      urgency: NEWS.indexOf(proposal.news),
      reasons: proposal.reasons.join(' '),
      near_certain: flagOf(proposal.isNearCertain),
      announced: flagOf(toldKeys.has(key)),
    }),
  );
  const members = keyed.flatMap(([key, { memberIds }]) =>
    memberIds.map((id) => ({ proposal_key: key, person_id: id })),
  );
  await tx.insertRows('proposals', rows, { key: ['key'], action: 'update' });
  await tx.insertRows('proposal_members', members, { key: ['proposal_key', 'person_id'], action: 'ignore' });
}

export interface Listing {
  /** `routine`: likely, and no news to anyone. */
  view: 'all' | 'reunions' | 'routine' | Band;
  /** Keys to leave out. */
  except?: string[];
  limit?: number;
}

/** Possible reunions first, then reports of death, and within each the surest first. */
export async function listProposals(db: Database, { view, except = [], limit }: Listing): Promise<Proposal[]> {
  let query = db.selectFrom('proposals').selectAll().orderBy('urgency').orderBy('score', 'desc').orderBy('key');
  if (view === 'reunions') query = query.where('urgency', '=', NEWS.indexOf('reunion'));
  else if (view === 'routine') query = query.where('urgency', '=', NEWS.indexOf('none')).where('band', '=', 'likely');
  else if (view !== 'all') query = query.where('band', '=', view);
  if (except.length > 0) query = query.where('key', 'not in', except);
  if (limit !== undefined) query = query.limit(limit);
  return (await query.execute()).map(proposalOf);
}

export async function readProposals(db: Database, keys: string[]): Promise<Proposal[]> {
  const rows = await selectIn(keys, (chunk) =>
    db
      .selectFrom('proposals')
      .selectAll()
      .where('key', 'in', chunk)
      .orderBy('urgency')
      .orderBy('score', 'desc')
      .execute(),
  );
  return rows.map(proposalOf);
}

/** The ids of each possible reunion that staff have not been told of. They then count as told. */
export async function takeNewReunions(store: Store): Promise<string[][]> {
  const isNew = sql<boolean>`urgency = 0 and announced = 0`;
  if (!(await store.read.selectFrom('proposals').select('key').where(isNew).limit(1).executeTakeFirst())) return [];
  const told = await store.write(({ db }) =>
    db.updateTable('proposals').set({ announced: 1 }).where(isNew).returning('ids').execute(),
  );
  return told.map(({ ids }) => JSON.parse(ids));
}
