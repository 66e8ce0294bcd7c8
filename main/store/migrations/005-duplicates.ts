import { sql } from 'kysely';
import type { Band } from '../../../shared/duplicates.ts';
import type { Migration } from '../migration.ts';
import type { Flag } from '../tables.ts';

/** The review queue. It can be rebuilt from the records, and holds ids and codes only. */
export interface ProposalRow {
  /** A hash of `ids`. */
  key: string;
  /** JSON: the leading ids, sorted. */
  ids: string;
  band: Band;
  /** The probability in millionths. */
  score: number;
  /** The position in `NEWS`. */
  urgency: number;
  /** Keys of `REASONS`, separated by spaces. */
  reasons: string;
  near_certain: Flag;
  /** A console has told staff of this possible reunion. */
  announced: Flag;
}

declare module '../tables.ts' {
  interface Tables {
    proposals: ProposalRow;
    /** Every record of a proposal, with those merged into its leading ones. */
    proposal_members: { proposal_key: string; person_id: string };
  }
}

export const migration: Migration = {
  name: '005-duplicates',
  async up({ db }) {
    const statements = `
      create table proposals (
        key text primary key, ids text not null, band text not null, score integer not null, urgency integer not null,
        reasons text not null, near_certain integer not null, announced integer not null);
      create index proposals_in_order on proposals (urgency, score desc, key, band);
      create index proposals_near_certain on proposals (key) where near_certain > 0;
      create index proposals_unannounced on proposals (key) where urgency = 0 and announced = 0;

      create table proposal_members (proposal_key text not null, person_id text not null, primary key (proposal_key, person_id));
      create index proposal_members_by_person on proposal_members (person_id)`;
    for (const statement of statements.split(';')) await sql.raw(statement).execute(db);
  },
};
