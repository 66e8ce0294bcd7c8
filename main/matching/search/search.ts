import { MAX_QUERY_LENGTH } from '../../../shared/api/people.ts';
import type { Case } from '../../../shared/case.ts';
import { Failure } from '../../../shared/failure.ts';
import type { PeopleFilter } from '../../../shared/people-filter.ts';
import type { Audience } from '../../../shared/roles.ts';
import { loadCases } from '../../registry/cases.ts';
import { listedPeople, passesAsSeen } from '../../registry/people-query.ts';
import type { Registry } from '../../registry/registry.ts';
import { selectIn } from '../../store/store.ts';
import { foldName, nameWords } from '../names/index.ts';
import { loadBriefCases, type Stamped } from './brief-cases.ts';
import { type DetailKind, detailsOfNote, detailsOfPerson, detailsOfQuery, hashDetail } from './details.ts';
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
  /** For the public: hits hold only what a list shows, with no records or notes, and come faster. */
  brief?: boolean;
  /** Looks only at the records with these `num`s. */
  among?: ReadonlySet<number>;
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

export async function searchPeople(registry: Registry, request: SearchRequest): Promise<SearchResult> {
  if (request.query.length > MAX_QUERY_LENGTH)
    throw new Failure('query-too-long', `A search can be at most ${MAX_QUERY_LENGTH} characters long.`);
  const query = request.query.trim();
  const limit = Math.min(request.limit ?? DEFAULT_HITS, MAX_HITS);
  if (query === '' || limit < 1) return { hits: [], complete: true };
  const complete = await indexOf(registry).prepare();

  // Merged records and the exact filter thin the candidates out, so more are fetched until there are enough.
  for (let wanted = limit + 4; ; wanted = Math.min(wanted * 4, MOST_CANDIDATES)) {
    const candidates = findCandidates(registry, { ...request, query }, wanted);
    const hits = await loadHits(registry, request, candidates, limit);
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
  const accept = among ? (num: number): boolean => among.has(num) && mayPass(num) : mayPass;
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
  registry: Registry,
  request: SearchRequest,
  candidates: Candidate[],
  limit: number,
): Promise<SearchHit[]> {
  const { audience, brief, query, filter = {} } = request;
  const listed = await listedAmong(registry, request, candidates);
  const hits = new Map<string, SearchHit>();
  for (let next = 0; next < listed.length && hits.size < limit; ) {
    const batch = listed.slice(next, next + limit - hits.size);
    next += batch.length;
    const ids = batch.map(({ id }) => id);
    const isBrief = brief && audience === 'public';
    const cases = await (isBrief ? loadBriefCases(registry, batch) : loadCases(registry, ids, audience));
    for (const candidate of batch) {
      const { id, num, score, matchedOn } = candidate;
      const found = cases.get(id);
      if (!found || hits.has(found.id) || !bearsOut(found, candidate, query)) continue;
      if (isStaffView(audience) || passesAsSeen(found, filter)) hits.set(found.id, { found, num, score, matchedOn });
    }
  }
  return [...hits.values()];
}

/** The candidates that are live and pass the filter by the store's own rows, each with its leading id. */
async function listedAmong(
  { store, clock }: Registry,
  request: SearchRequest,
  candidates: Candidate[],
): Promise<(Candidate & Stamped)[]> {
  const [audience, filter] = [request.audience, indexedFilter(request)];
  const now = clock.now();
  const persons = store.read.selectFrom('persons').select(['num', 'id', 'merged_into', 'live_until', 'changed']);
  const rows = await selectIn(new Set(candidates.map(({ num }) => num)), (nums) =>
    persons.where('num', 'in', nums).execute(),
  );
  const live = new Map(rows.filter((row) => row.live_until > now).map((row) => [row.num, row]));
  const listed = candidates.flatMap((candidate) => {
    const row = live.get(candidate.num);
    return row ? [{ ...candidate, id: row.merged_into ?? row.id, changed: row.changed }] : [];
  });
  if (Object.values(filter).every((value) => value === undefined)) return listed;
  const passing = await selectIn(new Set(listed.map(({ id }) => id)), (ids) =>
    listedPeople(store.read, { filter, audience, now }).select('id').where('id', 'in', ids).execute(),
  );
  const passed = new Set(passing.map((row) => row.id));
  return listed.filter(({ id }) => passed.has(id));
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
  return hits.sort((a, b) => b.score - a.score || closeness(b) - closeness(a));
}
