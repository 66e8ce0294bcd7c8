import type { Registry } from '../../registry/registry.ts';
import { BriefCases } from './brief-cases.ts';
import { type Reader, type SearchRequest, type SearchResult, searchThrough } from './search.ts';
import { indexOf } from './search-index.ts';

export interface PublicRequest extends Pick<SearchRequest, 'query' | 'limit' | 'leastScore'> {
  town?: string;
}

/** Its hits hold only what a list shows. */
export type PublicSearch = (request: PublicRequest) => Promise<SearchResult>;

/** All calls made before `schedule` calls back share one run of `work`. None gets the result of a run begun before it. */
function gathered<Result>(
  schedule: (start: () => void) => void,
  work: (nums: number[]) => Promise<Result>,
): (nums?: number[]) => Promise<Result> {
  let next: { nums: number[]; result: Promise<Result> } | undefined;
  function begin(): Promise<Result> {
    const nums = next?.nums ?? [];
    next = undefined;
    return work(nums);
  }
  return (nums = []) => {
    next ??= { nums: [], result: new Promise<void>(schedule).then(begin) };
    next.nums.push(...nums);
    return next.result;
  };
}

/**
 * Searches for a crowd. Those that arrive in one turn of the event loop read the store together, so the busier the site
 * is, the less each costs.
 */
export function createPublicSearch(registry: Registry): PublicSearch {
  const briefs = new BriefCases(registry);
  const reader: Reader = {
    prepare: gathered(setImmediate, () => indexOf(registry).prepare()),
    casesAt: gathered(process.nextTick, (nums) => briefs.at(nums)),
  };
  return ({ town, ...request }) =>
    searchThrough(registry, { ...request, audience: 'public', filter: { place: town } }, reader);
}
