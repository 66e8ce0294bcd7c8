import { QueryClient } from '@tanstack/react-query';

// The engine is on this machine, so the browser's idea of being offline must not hold anything back.
export const queryClient = new QueryClient({
  defaultOptions: {
    queries: { networkMode: 'always', retry: false, refetchOnWindowFocus: false, gcTime: 60_000 },
    mutations: { networkMode: 'always', gcTime: 0 },
  },
});

/** After one's own change, answers already on their way are out of date. After others', let them finish. */
export function refreshLiveQueries(cause: 'own-change' | 'event'): Promise<void> {
  return queryClient.invalidateQueries(
    { predicate: (query) => query.meta?.live === true },
    { cancelRefetch: cause === 'own-change' },
  );
}
