import { useLayoutEffect } from 'react';
import { MAX_QUERY_LENGTH, type PeopleOrder } from '../../../shared/api/people.ts';
import { type PeopleFilter, peopleFilterSchema } from '../../../shared/people-filter.ts';
import { keptForStaff } from '../../api/session.ts';
import { useWatched } from '../../api/watched.ts';
import { navigate, useFragmentSearch } from '../../shell/location.ts';

export interface ListState {
  query: string;
  filter: PeopleFilter;
  order: PeopleOrder;
  selected: ReadonlySet<string>;
}

// Kept here and not in the address, so that no name ends up in a browser's history.
const listState = keptForStaff<ListState>({ query: '', filter: {}, order: 'name', selected: new Set() });

/** Where the list was scrolled to, for coming back from a person. */
export const scrollOffset = keptForStaff(0);

export function changeList(change: Partial<ListState>): void {
  if (!('selected' in change)) scrollOffset.set(0);
  listState.set({ ...listState.get(), ...change });
}

export function countFilters(filter: PeopleFilter): number {
  return Object.values(filter).filter((value) => (Array.isArray(value) ? value.length > 0 : value || value === 0))
    .length;
}

/** Other screens link here with `?q=`, `?status=` or `?order=`, which replace the last search. */
export function useListState(): ListState {
  const search = useFragmentSearch();
  useLayoutEffect(() => {
    if (!search) return;
    const asked = new URLSearchParams(search);
    changeList({
      query: asked.get('q')?.slice(0, MAX_QUERY_LENGTH) ?? '',
      filter: peopleFilterSchema.safeParse({ statuses: asked.get('status')?.split(',') }).data ?? {},
      order: asked.get('order') === 'recent' ? 'recent' : 'name',
    });
    navigate('/people', { replace: true });
  }, [search]);
  return useWatched(listState);
}
