import { setImmediate } from 'node:timers/promises';
import type { Registry } from '../../registry/registry.ts';
import { BriefCases } from './brief-cases.ts';
import { type Reader, type SearchRequest, type SearchResult, searchThrough } from './search.ts';
import { indexOf } from './search-index.ts';

/** Node accepts one waiting connection in a turn of the event loop, and reads its request in the next. */
const QUIET_TURNS = 2;
const LONGEST_GATHERING_MS = 20;

export interface PublicRequest extends Pick<SearchRequest, 'query' | 'limit' | 'leastScore'> {
  town?: string;
}

/** Its hits hold only what a list shows. */
export type PublicSearch = (request: PublicRequest) => Promise<SearchResult>;

/** All calls made while `wait` lasts share one run of `work`. None gets the result of a run begun before it. */
function gathered<Call, Result>(
  wait: (calls: readonly Call[]) => Promise<void>,
  work: (calls: Call[]) => Promise<Result>,
): (call: Call) => Promise<Result> {
  let next: { calls: Call[]; result: Promise<Result> } | undefined;
  async function run(calls: Call[]): Promise<Result> {
    await wait(calls);
    next = undefined;
    return work(calls);
  }
  return (call) => {
    if (next) next.calls.push(call);
    else {
      const calls = [call];
      next = { calls, result: run(calls) };
    }
    return next.result;
  };
}

async function whileMoreArrive(calls: readonly unknown[]): Promise<void> {
  const deadline = performance.now() + LONGEST_GATHERING_MS;
  for (let quiet = 0; quiet < QUIET_TURNS && performance.now() < deadline; ) {
    const before = calls.length;
    await setImmediate();
    quiet = calls.length === before ? quiet + 1 : 0;
  }
}

function untilAllHaveRanked(): Promise<void> {
  return new Promise((resolve) => process.nextTick(resolve));
}

/** Searches for a crowd. Those that wait at one time read the store together, so the busier the site, the less each costs. */
export function createPublicSearch(registry: Registry): PublicSearch {
  const briefs = new BriefCases(registry);
  const reader: Reader = {
    prepare: gathered<void, boolean>(whileMoreArrive, () => indexOf(registry).prepare()),
    casesAt: gathered(untilAllHaveRanked, (lists: number[][]) => briefs.at(lists.flat())),
  };
  return ({ town, ...request }) =>
    searchThrough(registry, { ...request, audience: 'public', filter: { place: town } }, reader);
}
