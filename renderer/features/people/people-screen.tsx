import { Button, CloseButton, Group, Loader, Paper, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { Search, SearchX, UserPlus, Users, X } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useEffect, useRef, useState } from 'react';
import { Link } from 'wouter';
import { MAX_LISTED_PEOPLE, MAX_QUERY_LENGTH, MAX_SEARCH_HITS, peopleApi } from '../../../shared/api/people.ts';
import { useCall } from '../../api/hooks.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Loading } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { Slot } from '../../shell/slot.tsx';
import { Filters } from './filters.tsx';
import { changeList, countFilters, useListState } from './list-state.ts';
import { messages } from './messages.ts';
import classes from './people.module.css';
import { PeopleTable, type TableControl } from './people-table.tsx';

const TYPING_PAUSE_MS = 90;
const INDEXING_RETRY_MS = 1000;

function Nobody({ query, isFiltered }: { query: string; isFiltered: boolean }): ReactNode {
  const t = useMessages(messages);
  const isEmptyConsole = !query && !isFiltered;
  return (
    <Paper withBorder flex={1} pt="xl" style={{ overflow: 'auto' }}>
      <EmptyState
        icon={isEmptyConsole ? Users : SearchX}
        title={t(isEmptyConsole ? 'emptyTitle' : 'noMatchTitle')}
        description={t(isEmptyConsole ? 'emptyHelp' : isFiltered ? 'noMatchFiltered' : 'noMatchHelp')}
      >
        {query && <Slot name="noMatches" props={{ query }} />}
        {(query || isEmptyConsole) && (
          <Button
            component={Link}
            href={query ? `/register?${new URLSearchParams({ name: query })}` : '/register'}
            leftSection={<UserPlus size={16} />}
          >
            {t('register')}
          </Button>
        )}
      </EmptyState>
    </Paper>
  );
}

export function PeopleScreen(): ReactNode {
  const t = useMessages(messages);
  const list = useListState();
  const format = useFormat();
  const { filter, selected } = list;
  const [query] = useDebouncedValue(list.query.trim(), TYPING_PAUSE_MS);
  const [isIndexing, setIsIndexing] = useState(false);
  const search = useCall(
    peopleApi.search,
    { query, filter },
    { enabled: query !== '', keepPrevious: true, refreshEveryMs: isIndexing ? INDEXING_RETRY_MS : undefined },
  );
  const count = useCall(peopleApi.count, { filter }, { enabled: query === '', keepPrevious: true });
  useEffect(() => setIsIndexing(query !== '' && search.data?.complete === false), [query, search.data]);

  const hits = query ? search.data?.hits : undefined;
  const total = query ? hits?.length : count.data;
  const asked = query ? search : count;
  const isBehind = list.query.trim() !== query || asked.isPlaceholderData;
  const ids = selected.size > 0 ? [...selected] : hits?.map(({ id }) => id);

  const input = useRef<HTMLInputElement>(null);
  const table = useRef<TableControl>(null);
  useEffect(() => input.current?.select(), []);
  function onSearchKey(event: KeyboardEvent): void {
    if ((event.key !== 'ArrowDown' && event.key !== 'Enter') || event.nativeEvent.isComposing) return;
    event.preventDefault();
    // The rows on show may still answer an earlier search, and so be someone else.
    if (!isBehind) table.current?.focusRow(0);
  }

  const summary = [
    total !== undefined && t(!hits ? 'count' : total < MAX_SEARCH_HITS ? 'matches' : 'bestMatches', { count: total }),
    total !== undefined && total > MAX_LISTED_PEOPLE && t('onlyFirst', { count: MAX_LISTED_PEOPLE }),
    isIndexing && t('indexing'),
  ];
  const actions = (
    <>
      {selected.size > 0 && (
        <Button
          variant="light"
          rightSection={<X size={15} />}
          title={t('clearSelection')}
          onClick={() => changeList({ selected: new Set() })}
        >
          {t('selected', { count: selected.size })}
        </Button>
      )}
      {(ids?.length ?? total ?? 0) > 0 && (
        // A tick outlasts the search and the filter it was made under.
        <Slot
          name="peopleActions"
          props={{ ids, query, filter: selected.size > 0 ? {} : filter, count: ids?.length ?? total ?? 0 }}
        />
      )}
    </>
  );
  return (
    <Page
      title={t('title')}
      description={<span role="status">{format.facts(summary) || '\u00a0'}</span>}
      actions={actions}
      fill
    >
      <Group gap="xs">
        <TextInput
          ref={input}
          type="search"
          flex="1 1 18rem"
          className={classes.search}
          aria-label={t('search')}
          placeholder={t('searchHint')}
          maxLength={MAX_QUERY_LENGTH}
          leftSection={isBehind ? <Loader size={14} /> : <Search size={16} />}
          rightSection={
            list.query && <CloseButton aria-label={t('clearSearch')} onClick={() => changeList({ query: '' })} />
          }
          value={list.query}
          onChange={(event) => changeList({ query: event.target.value })}
          onKeyDown={onSearchKey}
        />
        <Filters filter={filter} />
      </Group>
      {asked.isLoadingError && <FailureAlert error={asked.error} onRetry={asked.refetch} />}
      {asked.isPending && <Loading />}
      {total === 0 && <Nobody query={query} isFiltered={countFilters(filter) > 0} />}
      {!!total && (
        <PeopleTable
          ref={table}
          list={list}
          rows={Math.min(total, MAX_LISTED_PEOPLE)}
          hits={hits}
          onLeaveTop={() => input.current?.focus()}
        />
      )}
    </Page>
  );
}
