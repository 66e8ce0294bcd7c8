import { NativeSelect, Text } from '@mantine/core';
import { ListOrdered } from 'lucide-react';
import { type ReactNode, useMemo, useState } from 'react';
import {
  ASK_LIST,
  MAX_PRINTED_NAMES,
  type NoticeList,
  type PrintView,
  printoutsApi,
  SOUGHT_LIST,
} from '../../../shared/api/printouts.ts';
import { useCall } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useLanguage } from '../../i18n/language.ts';
import { useMessages } from '../../i18n/translate.ts';
import type { PeopleChoice } from '../../shell/slot-props.ts';
import { messages } from './messages.ts';
import { NoticePaper, titleOf } from './notice-paper.tsx';
import { type PaperLanguage, Toolbar } from './paper.tsx';

export function NoticeboardTab({ chosen, ...paper }: PaperLanguage & { chosen: PeopleChoice | undefined }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const screenLanguage = useLanguage();
  const [view, setView] = useState<PrintView>('public');
  const [only, setOnly] = useState('');
  const maySeeAll = useHasRole('caseworker');
  const people = chosen?.ids ? { ids: chosen.ids } : { filter: chosen?.filter };
  const board = useCall(printoutsApi.noticeboard, { ...people, view, only: only || undefined }, { live: false });
  const lists = useMemo(() => board.data?.lists.toSorted(byPlace) ?? [], [board.data]);
  const printed = lists.filter((list) => list.people.length > 0);
  const count = printed.reduce((sum, list) => sum + list.count, 0);
  const offered = lists.map((list) => ({
    value: list.key,
    label: `${titleOf(list, screenLanguage)} (${format.number(list.count)})`,
  }));
  function changeView(next: PrintView): void {
    setView(next);
    setOnly('');
  }

  return (
    <>
      <Toolbar {...paper} isReady={count > 0} audit={{ kind: 'noticeboard', view, people: count }}>
        <NativeSelect
          w={300}
          label={t('list')}
          data={[{ value: '', label: t('allLists') }, ...offered]}
          value={only}
          onChange={(event) => setOnly(event.target.value)}
        />
        {maySeeAll && (
          <NativeSelect
            label={t('view')}
            data={[
              { value: 'public', label: t('publicView') },
              { value: 'staff', label: t('staffView') },
            ]}
            value={view}
            onChange={(event) => changeView(event.target.value as PrintView)}
          />
        )}
      </Toolbar>
      <Text size="sm" c={view === 'staff' ? 'red' : 'dimmed'} mt="xs" className="no-print">
        {t(`${view}Help`)}
      </Text>
      <Loaded query={board}>
        {({ isTooLong }) => {
          if (isTooLong)
            return (
              <EmptyState
                icon={ListOrdered}
                title={t('tooLong')}
                description={t('tooLongHelp', { count: MAX_PRINTED_NAMES })}
              />
            );
          if (count === 0) return <EmptyState icon={ListOrdered} title={t('noOne')} description={t('noOneHelp')} />;
          return printed.map((list) => (
            <NoticePaper key={list.key} list={list} view={view} at={board.dataUpdatedAt} language={paper.language} />
          ));
        }}
      </Loaded>
    </>
  );
}

function byPlace(a: NoticeList, b: NoticeList): number {
  const rank = ({ key }: NoticeList): number => [ASK_LIST, SOUGHT_LIST].indexOf(key);
  return rank(a) - rank(b) || a.key.localeCompare(b.key);
}
