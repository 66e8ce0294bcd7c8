import { Alert, Select, Text, TextInput } from '@mantine/core';
import { useDebouncedValue, useLocalStorage } from '@mantine/hooks';
import { Info, UserSearch } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { MAX_POSTERS, type Poster, printoutsApi } from '../../../shared/api/printouts.ts';
import { isSought } from '../../../shared/case.ts';
import { useCall } from '../../api/hooks.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import { type PaperLanguage, Toolbar, useCentreName } from './paper.tsx';
import { PosterPaper } from './poster-paper.tsx';

const TYPING_PAUSE_MS = 200;

function mayBeMissing({ status }: Poster): boolean {
  return !status || isSought(status);
}

export function PosterTab({
  ids,
  onChoose,
  ...paper
}: PaperLanguage & { ids: string[]; onChoose(id: string): void }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const centre = useCentreName();
  const [contact, setContact] = useLocalStorage({ key: 'people-finder.poster-contact', defaultValue: '' });
  const isTooMany = ids.length > MAX_POSTERS;
  const query = useCall(printoutsApi.posters, { ids: isTooMany ? [] : ids });
  const posters = query.data?.filter(mayBeMissing) ?? [];
  const found = query.data?.filter((poster) => !mayBeMissing(poster)) ?? [];
  return (
    <>
      <Toolbar
        {...paper}
        isReady={posters.length > 0}
        audit={{ kind: 'poster', view: 'public', people: posters.length }}
      >
        <PersonPicker onChoose={onChoose} />
        <TextInput
          flex={1}
          maw={380}
          label={t('contact')}
          placeholder={centre}
          maxLength={160}
          value={contact}
          onChange={(event) => setContact(event.target.value)}
        />
      </Toolbar>
      <Text size="sm" c="dimmed" mt="xs" className="no-print">
        {t('contactHelp')}
      </Text>
      {found.length > 0 && (
        <Alert color="blue" icon={<Info size={20} />} mt="md" className="no-print">
          {t('notSought', { names: format.list(found.map(({ name }) => name)) })}
        </Alert>
      )}
      <Loaded query={query}>
        {() => {
          if (isTooMany)
            return (
              <EmptyState
                icon={UserSearch}
                title={t('tooLong')}
                description={t('tooLongHelp', { count: MAX_POSTERS })}
              />
            );
          if (posters.length === 0)
            return <EmptyState icon={UserSearch} title={t('choosePerson')} description={t('choosePersonHelp')} />;
          return posters.map((poster) => (
            <PosterPaper
              key={poster.id}
              poster={poster}
              contact={contact || centre}
              at={query.dataUpdatedAt}
              language={paper.language}
            />
          ));
        }}
      </Loaded>
    </>
  );
}

function PersonPicker({ onChoose }: { onChoose(id: string): void }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const [typed, setTyped] = useState('');
  const [query] = useDebouncedValue(typed, TYPING_PAUSE_MS);
  const { data = [] } = useCall(printoutsApi.findForPoster, { query }, { keepPrevious: true, live: false });
  return (
    <Select
      w={280}
      searchable
      label={t('findPerson')}
      placeholder={t('typeName')}
      nothingFoundMessage={query && t('noMatch')}
      maxLength={200}
      data={data.map(({ id, name, age, home }) => ({
        value: id,
        label: format.facts([name, age, home]),
      }))}
      // The engine has matched these already, across spellings and scripts.
      filter={({ options }) => options}
      value={null}
      searchValue={typed}
      onSearchChange={setTyped}
      onChange={(id) => id && onChoose(id)}
    />
  );
}
