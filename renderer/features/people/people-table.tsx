import { Checkbox, Paper, UnstyledButton, VisuallyHidden } from '@mantine/core';
import { useVirtualizer } from '@tanstack/react-virtual';
import { ArrowDown, ChevronsUpDown } from 'lucide-react';
import {
  type KeyboardEvent,
  type ReactNode,
  type Ref,
  useCallback,
  useEffect,
  useImperativeHandle,
  useRef,
} from 'react';
import { PEOPLE_PAGE_SIZE, type PeopleOrder, peopleApi, type SearchHit } from '../../../shared/api/people.ts';
import { useCall } from '../../api/hooks.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { changeList, type ListState, scrollOffset } from './list-state.ts';
import { messages } from './messages.ts';
import classes from './people.module.css';
import { COLUMNS, type ListedPerson, PersonRow, ROW_HEIGHT } from './person-row.tsx';

const HEADER_HEIGHT = 38;
const KEY_STEPS: Record<string, number> = {
  ArrowDown: 1,
  ArrowUp: -1,
  PageDown: 8,
  PageUp: -8,
  End: Infinity,
  Home: -Infinity,
};

export interface TableControl {
  focusRow(index: number): void;
}

interface PeopleTableProps {
  list: ListState;
  rows: number;
  /** Absent while browsing, when rows are fetched as they scroll into view. */
  hits: SearchHit[] | undefined;
  onLeaveTop(): void;
  ref: Ref<TableControl>;
}

/** A page is longer than any window, so the rows in view lie on two pages at most. */
function useRowsInView(
  { filter, order }: ListState,
  first: number,
  last: number,
  enabled: boolean,
): { at(index: number): ListedPerson | undefined; error: unknown } {
  const pageOf = (index: number): number => Math.floor(index / PEOPLE_PAGE_SIZE);
  const upper = useCall(peopleApi.page, { filter, order, page: pageOf(first) }, { enabled });
  const lower = useCall(peopleApi.page, { filter, order, page: pageOf(last) }, { enabled });
  return {
    at: (index) => (pageOf(index) === pageOf(first) ? upper : lower).data?.[index % PEOPLE_PAGE_SIZE],
    error: enabled && ((upper.isLoadingError && upper.error) || (lower.isLoadingError && lower.error)),
  };
}

function SortHeader({
  by,
  order,
  label,
  width,
}: {
  by: PeopleOrder;
  order: PeopleOrder | undefined;
  label: string;
  width?: number;
}): ReactNode {
  const direction = by === 'name' ? 'ascending' : 'descending';
  return (
    <th style={{ width }} aria-sort={order === by ? direction : undefined}>
      {order ? (
        <UnstyledButton className={classes.sort} onClick={() => changeList({ order: by })}>
          {label} {order === by ? <ArrowDown size={13} /> : <ChevronsUpDown size={13} />}
        </UnstyledButton>
      ) : (
        label
      )}
    </th>
  );
}

function Header({ list: { order, selected }, hits }: Pick<PeopleTableProps, 'list' | 'hits'>): ReactNode {
  const t = useMessages(messages);
  const ids = hits?.map(({ id }) => id) ?? [];
  const hasAll = ids.every((id) => selected.has(id));
  const toggleAll = (): void =>
    changeList({ selected: new Set(hasAll ? [...selected].filter((id) => !ids.includes(id)) : [...selected, ...ids]) });
  return (
    <thead>
      <tr aria-rowindex={1}>
        <th style={{ width: 46 }}>
          {hits ? (
            <Checkbox ms={4} aria-label={t('selectAll')} checked={hasAll} onChange={toggleAll} />
          ) : (
            <VisuallyHidden>{t('selection')}</VisuallyHidden>
          )}
        </th>
        <SortHeader by="name" order={hits ? undefined : order} label={t('name')} />
        <th style={{ width: '18%' }}>{t('home')}</th>
        <th style={{ width: '21%' }}>{t('status')}</th>
        <th style={{ width: 166 }}>{t('source')}</th>
        <SortHeader by="recent" order={hits ? undefined : order} label={t('updated')} width={126} />
      </tr>
    </thead>
  );
}

export function PeopleTable({ list, rows, hits, onLeaveTop, ref }: PeopleTableProps): ReactNode {
  const t = useMessages(messages);
  const scroller = useRef<HTMLDivElement>(null);
  const virtualizer = useVirtualizer({
    count: rows,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    initialOffset: scrollOffset.get,
    scrollMargin: HEADER_HEIGHT,
    scrollPaddingStart: HEADER_HEIGHT,
    overscan: 4,
  });
  const inView = virtualizer.getVirtualItems().map(({ index }) => index);
  const [first = 0, last = 0] = [inView[0], inView.at(-1)];
  const fetched = useRowsInView(list, first, last, !hits);

  // A new search or filter sets the offset to 0, and the list follows.
  useEffect(() => scrollOffset.subscribe(() => scrollOffset.get() === 0 && scroller.current?.scrollTo(0, 0)), []);

  // The row that is to take the keyboard may not be drawn, or fetched, until later.
  const awaitedRow = useRef<number>(undefined);
  function focusAwaitedRow(): void {
    const link = scroller.current?.querySelector<HTMLElement>(`[data-index="${awaitedRow.current}"] a`);
    if (!link) return;
    awaitedRow.current = undefined;
    link.focus({ preventScroll: true });
  }
  useEffect(focusAwaitedRow);
  function focusRow(index: number): void {
    awaitedRow.current = Math.max(0, Math.min(index, rows - 1));
    virtualizer.scrollToIndex(awaitedRow.current);
    focusAwaitedRow();
  }
  useImperativeHandle(ref, () => ({ focusRow }));

  const selected = useRef(list.selected);
  selected.current = list.selected;
  const toggle = useCallback((id: string) => {
    const next = new Set(selected.current);
    if (!next.delete(id)) next.add(id);
    changeList({ selected: next });
  }, []);

  function onKeyDown(event: KeyboardEvent): void {
    const row = (event.target as Element).closest<HTMLElement>('[data-index]');
    const [index, step] = [Number(row?.dataset.index), KEY_STEPS[event.key]];
    if (!row || (!step && event.key !== ' ')) return;
    event.preventDefault();
    if (!step) row.querySelector('input')?.click();
    else if (index === 0 && step === -1) onLeaveTop();
    else focusRow(index + step);
  }

  return (
    <>
      <FailureAlert error={fetched.error} />
      <Paper
        withBorder
        ref={scroller}
        className={classes.scroller}
        onScroll={(event) => scrollOffset.set(event.currentTarget.scrollTop)}
      >
        <table className={classes.table} aria-label={t('title')} aria-rowcount={rows + 1} onKeyDown={onKeyDown}>
          <Header list={list} hits={hits} />
          <tbody>
            <Spacer rows={first} />
            {inView.map((index) => {
              const person = hits ? hits[index] : fetched.at(index);
              return (
                <PersonRow
                  key={index}
                  index={index}
                  person={person}
                  isSelected={!!person && list.selected.has(person.id)}
                  onToggle={toggle}
                />
              );
            })}
            <Spacer rows={rows - first - inView.length} />
          </tbody>
        </table>
      </Paper>
    </>
  );
}

function Spacer({ rows }: { rows: number }): ReactNode {
  if (rows <= 0) return null;
  return (
    <tr inert>
      <td colSpan={COLUMNS} style={{ height: rows * ROW_HEIGHT, padding: 0 }} />
    </tr>
  );
}
