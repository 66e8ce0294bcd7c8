import { MAX_QUERY_LENGTH } from '../../../shared/api/people.ts';
import type { Case } from '../../../shared/case.ts';
import { Failure } from '../../../shared/failure.ts';
import type { PeopleFilter } from '../../../shared/people-filter.ts';
import type { Audience } from '../../../shared/roles.ts';
import { passesAsSeen } from '../../registry/people-query.ts';
import type { Registry } from '../../registry/registry.ts';
import { foldName, nameWords } from '../names/index.ts';
import { type DetailKind, detailsOfNote, detailsOfPerson, detailsOfQuery, hashDetail } from './details.ts';
import { casesAt } from './listed-cases.ts';
import type { Ranked } from './name-ranker.ts';
import { writtenNamesOf } from './person-names.ts';
import { indexOf } from './search-index.ts';
import { isStaffView, roughFilter } from './traits.ts';

export const MAX_HITS = 1000;
const DEFAULT_HITS = 20;
const LEAST_SCORE = 0.5;
const DETAIL_SCORES: Record<DetailKind, number> = { id: 1, phone: 0.99, description: 0.75 };
const MOST_CANDIDATES = 5000;

export interface SearchRequest {
  query: string;
  /** Partners and the public match names only, and only whole words of them. */
  audience: Audience;
  /** For partners and the public, `place` means the home, and ages are ignored: they would give a birth date away. */
  filter?: PeopleFilter;
  limit?: number;
  /** Leaves out weaker matches. */
  leastScore?: number;
  /** The last word is whole, and not the start of one still being typed. */
  finished?: boolean;
  /** Looks only at the records whose `num` passes. */
  among?(num: number): boolean;
}

export interface SearchHit {
  /** In the audience's view. */
  found: Case;
  /** The local number of the record that matched. */
  num: number;
  /** From 0 to 1, which only an exact match scores. */
  score: number;
  matchedOn: 'name' | DetailKind;
}

export interface SearchResult {
  /** Best first, one for each merged person. */
  hits: SearchHit[];
  /** False while a large import is still being indexed. */
  complete: boolean;
}

/** All that a search asks of the store. */
export interface Reader {
  /** Brings the index up to date, and says whether every record is in. */
  prepare(): Promise<boolean>;
  /** By `num`, those of the records that the audience may see now. */
  casesAt(nums: number[]): Promise<ReadonlyMap<number, Case>>;
}

interface Candidate extends Ranked {
  matchedOn: SearchHit['matchedOn'];
  details?: string[];
}

/** Whether a query is enough of a name for an outsider to be answered. */
export function namesSomeone(query: string): boolean {
  return nameWords(query.slice(0, MAX_QUERY_LENGTH)).some((word) =>
    /\p{L}\p{M}*\p{L}|\p{L}\p{M}|\p{sc=Han}|\p{sc=Hangul}/u.test(word),
  );
}

export function searchPeople(registry: Registry, request: SearchRequest): Promise<SearchResult> {
  return searchThrough(registry, request, {
    prepare: () => indexOf(registry).prepare(),
    casesAt: (nums) => casesAt(registry, nums, request.audience, indexedFilter(request)),
  });
}

export async function searchThrough(registry: Registry, request: SearchRequest, reader: Reader): Promise<SearchResult> {
  if (request.query.length > MAX_QUERY_LENGTH)
    throw new Failure('query-too-long', `A search can be at most ${MAX_QUERY_LENGTH} characters long.`);
  const query = request.query.trim();
  const limit = Math.min(request.limit ?? DEFAULT_HITS, MAX_HITS);
  if (query === '' || limit < 1) return { hits: [], complete: true };
  const complete = await reader.prepare();

  // Merged records and the exact filter thin the candidates out, so more are fetched until there are enough.
  for (let wanted = limit + 4; ; wanted = Math.min(wanted * 4, MOST_CANDIDATES)) {
    const candidates = findCandidates(registry, { ...request, query }, wanted);
    const hits = await loadHits(reader, request, candidates, limit);
    if (hits.length >= limit || candidates.length < wanted || wanted === MOST_CANDIDATES)
      return { hits: asWrittenFirst(hits, query), complete };
  }
}

/** The indexes hold the staff's view, so they may judge only those parts of an outsider's filter that are public. */
function indexedFilter({ audience, filter = {} }: SearchRequest): PeopleFilter {
  return isStaffView(audience) ? filter : { sexes: filter.sexes, trust: filter.trust, place: filter.place };
}

function findCandidates(registry: Registry, request: SearchRequest, limit: number): Candidate[] {
  const { query, audience, leastScore = LEAST_SCORE, among } = request;
  const { table, ranker } = indexOf(registry);
  const isStaff = isStaffView(audience);
  const mayPass = roughFilter(table, { filter: indexedFilter(request), audience, now: registry.clock.now() });
  const accept = among ? (num: number): boolean => among(num) && mayPass(num) : mayPass;
  const asYouType = isStaff && !request.finished;

  const byName = ranker.rank(query, { asYouType, leastScore, limit, accept });
  const candidates: Candidate[] = byName.map((ranked) => ({ ...ranked, matchedOn: 'name' }));
  for (const [matchedOn, details] of isStaff ? detailsOfQuery(query) : []) {
    const score = DETAIL_SCORES[matchedOn];
    if (score < (byName[limit - 1]?.score ?? leastScore)) continue;
    for (const num of table.withDetails(details.map(hashDetail), accept, limit))
      candidates.push({ num, score, matchedOn, details });
  }
  return candidates.sort((a, b) => b.score - a.score);
}

async function loadHits(
  reader: Reader,
  { audience, query, filter = {} }: SearchRequest,
  candidates: Candidate[],
  limit: number,
): Promise<SearchHit[]> {
  const isJudgedAsSeen = !isStaffView(audience) && Boolean(filter.statuses?.length || filter.place);
  const hits = new Map<string, SearchHit>();
  for (let next = 0; next < candidates.length && hits.size < limit; ) {
    const batch = candidates.slice(next, next + Math.max(limit, next));
    next += batch.length;
    const cases = await reader.casesAt(batch.map(({ num }) => num));
    for (const candidate of batch) {
      const { num, score, matchedOn } = candidate;
      const found = cases.get(num);
      if (!found || hits.size === limit || hits.has(found.id) || !bearsOut(found, candidate, query)) continue;
      if (!isJudgedAsSeen || passesAsSeen(found, filter)) hits.set(found.id, { found, num, score, matchedOn });
    }
  }
  return [...hits.values()];
}

/** Two details can share a hash, and the index also holds those of notes that this audience may not read. */
function bearsOut(found: Case, { matchedOn, details }: Candidate, query: string): boolean {
  if (!details) return true;
  const asked = query.trim().toLowerCase();
  if (matchedOn === 'id') return found.ids.some((id) => `/${id.toLowerCase()}`.endsWith(`/${asked}`));
  const held = new Set([
    ...found.records.flatMap(({ person, remarks }) => detailsOfPerson(person, remarks)),
    ...found.notes.flatMap(({ note }) => detailsOfNote(note)),
  ]);
  return details.every((detail) => held.has(detail));
}

/** Among exact matches, one with the very accents that were typed leads, and a full name leads an alternate one. */
function asWrittenFirst(hits: SearchHit[], query: string): SearchHit[] {
  const [written, folded] = [query.normalize().toLowerCase(), foldName(query)];
  const closeness = ({ found, score }: SearchHit): number => {
    if (score < 1) return 0;
    const names = [found, ...found.records].flatMap(({ person }) => writtenNamesOf(person));
    const isAsWritten = names.some((name) => name.normalize().toLowerCase() === written);
    return Number(isAsWritten) + 2 * Number(foldName(found.person.full_name) === folded);
  };
  const ranked = hits.map((hit) => ({ hit, closeness: closeness(hit) }));
  return ranked.sort((a, b) => b.hit.score - a.hit.score || b.closeness - a.closeness).map(({ hit }) => hit);
}
