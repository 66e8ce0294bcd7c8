import { Anchor, Tabs, Text } from '@mantine/core';
import { ClipboardList, ListOrdered, UserSearch } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link, useSearchParams } from 'wouter';
import { useWatched } from '../../api/watched.ts';
import { Page } from '../../components/page.tsx';
import type { Language } from '../../i18n/catalogue.ts';
import { useLanguage } from '../../i18n/language.ts';
import { useMessages } from '../../i18n/translate.ts';
import { chosenPeople } from './chosen-people.ts';
import { messages } from './messages.ts';
import { NoticeboardTab } from './noticeboard-tab.tsx';
import classes from './paper.module.css';
import { PosterTab } from './poster-tab.tsx';
import { SheetTab } from './sheet-tab.tsx';

const TABS = { noticeboard: ListOrdered, poster: UserSearch, sheet: ClipboardList };
type Tab = keyof typeof TABS;
const TAB_NAMES = Object.keys(TABS) as Tab[];

export function PrintScreen(): ReactNode {
  const t = useMessages(messages);
  const [params, setParams] = useSearchParams();
  const tab = TAB_NAMES.find((name) => name === params.get('tab')) ?? 'noticeboard';
  const lastChosen = useWatched(chosenPeople);
  const chosen = params.has('chosen') ? lastChosen : undefined;
  const [language, onLanguage] = useState<Language>(useLanguage());
  const id = params.get('id');
  const show = (changes: Record<string, string>): void =>
    setParams({ ...Object.fromEntries(params), ...changes }, { replace: true });

  return (
    <div className={classes.screen}>
      <Page title={t('title')} description={t('description')}>
        <Tabs value={tab} onChange={(value) => show({ tab: value ?? tab })} keepMounted={false}>
          <Tabs.List className="no-print" mb="md">
            {TAB_NAMES.map((name) => {
              const Icon = TABS[name];
              return (
                <Tabs.Tab key={name} value={name} leftSection={<Icon size={16} />}>
                  {t(name)}
                </Tabs.Tab>
              );
            })}
          </Tabs.List>
          {chosen && tab !== 'sheet' && (
            <Text size="sm" mb="sm" className="no-print">
              {t('chosenOnly', { count: chosen.count })}{' '}
              <Anchor component={Link} href={`/print?tab=${tab}`} inherit>
                {t('everyone')}
              </Anchor>
            </Text>
          )}
          <Tabs.Panel value="noticeboard">
            <NoticeboardTab chosen={chosen} language={language} onLanguage={onLanguage} />
          </Tabs.Panel>
          <Tabs.Panel value="poster">
            <PosterTab
              ids={id ? [id] : (chosen?.ids ?? [])}
              onChoose={(picked) => show({ id: picked })}
              language={language}
              onLanguage={onLanguage}
            />
          </Tabs.Panel>
          <Tabs.Panel value="sheet">
            <SheetTab language={language} onLanguage={onLanguage} />
          </Tabs.Panel>
        </Tabs>
      </Page>
    </div>
  );
}
