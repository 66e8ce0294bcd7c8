import { type SelectQueryBuilder, sql } from 'kysely';
import type { Database } from '../store/store.ts';
import type { Tables } from '../store/tables.ts';
import { type Body, type Kind, readBody } from './entry-kinds.ts';

export interface BatchOrigin {
  hash: string;
  signer: string;
  signedAt: number;
}

/** A stored entry, read. Whether it has any power is another question: see `Rules`. */
export interface Fact<Content = unknown> {
  seq: number;
  kind: string;
  id: string;
  hash: string;
  /** Undefined where it was erased, or this release cannot read it. */
  body: Content | undefined;
  erased: boolean;
  batch: BatchOrigin;
}

export type FactOf<K extends Kind> = Fact<Body<K>>;

export function factsOfKind<K extends Kind>(facts: readonly Fact[], kind: K): FactOf<K>[] {
  return facts.filter((fact) => fact.kind === kind) as FactOf<K>[];
}

/** The order of signing, the same on every node. */
export function bySigning(a: Fact, b: Fact): number {
  return a.batch.signedAt - b.batch.signedAt || (a.hash < b.hash ? -1 : Number(a.hash > b.hash));
}

/** Spelt as the partial index is, so that the database uses it. */
export const IS_DECISION = sql<boolean>`kind not in ('person', 'note')`;

type EntryQuery = SelectQueryBuilder<Tables, 'entries' | 'batches', object>;

export async function selectFacts(db: Database, narrow: (query: EntryQuery) => EntryQuery): Promise<Fact[]> {
  const rows = await narrow(db.selectFrom('entries').innerJoin('batches', 'batches.seq', 'entries.batch_seq'))
    .select(['entries.seq', 'kind', 'id', 'entries.hash', 'body', 'batches.hash as batch', 'signer', 'signed_at'])
    .execute();
  const batches = new Map<string, BatchOrigin>();
  return rows.map(({ seq, kind, id, hash, body, ...row }) => {
    const batch = batches.get(row.batch) ?? { hash: row.batch, signer: row.signer, signedAt: row.signed_at };
    batches.set(row.batch, batch);
    return {
      seq,
      kind,
      id,
      hash,
      body: body === null ? undefined : readBody(kind, body),
      erased: body === null,
      batch,
    };
  });
}

export function selectFactsOfKinds(db: Database, kinds: readonly Kind[]): Promise<Fact[]> {
  return selectFacts(db, (query) => query.where(IS_DECISION).where('kind', 'in', kinds));
}
