import { QueryClient, type QueryFilters } from '@tanstack/react-query';

// The engine is on this machine, so the browser's idea of being offline must not hold anything back.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { networkMode: 'always', retry: false, refetchOnWindowFocus: false, gcTime: 60_000 },
    mutations: { networkMode: 'always', gcTime: 0 },
  },
});

type Cause = 'own-change' | 'event';

/** Queries whose answer was already on its way when something changed. react-query would take that answer as current. */
const overtaken = new WeakSet<object>();

queryClient.getQueryCache().subscribe(({ query }) => {
  if (query.state.fetchStatus === 'idle' && overtaken.delete(query))
    queueMicrotask(() => void refreshQueries({ queryKey: query.queryKey, exact: true }, 'event'));
});

/**
 * After one's own change, answers on their way are dropped. After others', they finish and are then asked for again, so
 * that a stream of events cannot starve a slow query.
 */
export function refreshQueries(filters: QueryFilters, cause: Cause): Promise<void> {
  for (const query of queryClient.getQueryCache().findAll({ ...filters, fetchStatus: 'fetching' })) {
    // A first load is never cancelled.
    if (cause === 'event' || query.state.data === undefined) overtaken.add(query);
  }
  return queryClient.invalidateQueries(filters, { cancelRefetch: cause === 'own-change' });
}

export function refreshLiveQueries(cause: Cause): Promise<void> {
  return refreshQueries({ predicate: (query) => query.meta?.live === true }, cause);
}
