import type { Status } from '../pfif/model.ts';
import { isFoundAlive, isSought } from './case.ts';

export const BANDS = ['likely', 'possible'] as const;
export type Band = (typeof BANDS)[number];

/** What a merge would tell those who seek someone, most urgent first: found alive, reported dead, or nothing new. */
export const NEWS = ['reunion', 'death', 'none'] as const;
export type News = (typeof NEWS)[number];

export function newsOf(statuses: readonly (Status | null | undefined)[]): News {
  if (statuses.includes('believed_dead') && statuses.some((status) => status !== 'believed_dead')) return 'death';
  return statuses.some(isSought) && statuses.some(isFoundAlive) ? 'reunion' : 'none';
}

const SUPPORTING = {
  linked: 'A note says that these records are one person',
  sameName: 'Same name',
  rareName: 'The name is rare here',
  nameSpeltDifferently: 'Similar name, spelt differently',
  nameInOtherScript: 'Similar name, in another script',
  namesSwapped: 'Given and family name are swapped',
  namePartlyGiven: 'The names agree as far as they are given',
  sameBirthDate: 'Same date of birth',
  birthDateClose: 'The dates of birth differ by what may be a slip',
  sameAge: 'Same age',
  ageClose: 'The ages are close',
  sameContact: 'Same phone number or e-mail address',
  sameStreet: 'Same street',
  sameNeighbourhood: 'Same neighbourhood',
  samePostalCode: 'Same postal code',
  sameTown: 'Same home town',
  townsNear: 'The home towns are near each other',
  sameDescription: 'Same description',
};

const DOUBTING = {
  givenNameDiffers: 'The given names differ',
  familyNameDiffers: 'The family names differ',
  otherNameDiffers: 'A middle or second name differs',
  birthDateDiffers: 'The dates of birth differ',
  ageDiffers: 'The ages differ',
  sexDiffers: 'The sex differs',
  sexPreselected: 'The sex differs, but the phone form sends “male” unless it is changed',
  streetDiffers: 'The streets differ',
  townDiffers: 'The home towns differ',
  commonName: 'Other people here have this name',
  ageUnknown: 'There is no age to compare',
  mayBeRelatives: 'They may be relatives in one household',
  severalCandidates: 'Another record fits about as well',
};

/** Why records are proposed, and why to doubt it, in English. Only the keys are stored. */
export const REASONS = { ...SUPPORTING, ...DOUBTING };
export type Reason = keyof typeof REASONS;

export function isDoubt(reason: Reason): boolean {
  return reason in DOUBTING;
}

/** Records that may be one person. A person who is already merged appears once, by the leading id. */
export interface Proposal {
  ids: string[];
  /** The estimated probability, from 0 to 1. */
  score: number;
  band: Band;
  news: News;
  reasons: Reason[];
}

/** No group grows past this many records: a review of more is no review. */
export const MAX_GROUP_SIZE = 50;
