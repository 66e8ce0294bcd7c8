import { Button, Text, Textarea, TextInput } from '@mantine/core';
import { BellPlus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { MAX_QUERY_LENGTH } from '../../../shared/api/people.ts';
import { enquiriesApi, MAX_CONTACT_LENGTH } from '../../../shared/api/search.ts';
import type { PeopleFilter } from '../../../shared/people-filter.ts';
import { useAction } from '../../api/hooks.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { useFilterWords } from './filter-words.ts';
import { messages } from './messages.ts';

interface Search {
  query: string;
  filter?: PeopleFilter;
}

export function EnquiryDialog({ query: searched, filter = {}, onClose }: Search & { onClose(): void }): ReactNode {
  const t = useMessages(messages);
  const [query, setQuery] = useState(searched);
  const [contact, setContact] = useState('');
  const limits = useFilterWords()(filter);
  const open = useAction(enquiriesApi.open, {
    inlineError: true,
    onSuccess: ({ matches }) => notifyDone(t('opened', { count: matches })),
  });
  return (
    <ConfirmDialog
      opened
      title={t('newEnquiry')}
      confirmLabel={t('saveEnquiry')}
      disabled={query.trim() === ''}
      onConfirm={() => open.mutateAsync({ query, filter, contact })}
      onClose={onClose}
    >
      <Text size="sm">{t('enquiryHelp')}</Text>
      <TextInput
        label={t('lookingFor')}
        description={limits && t('onlyWith', { limits })}
        required
        dir="auto"
        maxLength={MAX_QUERY_LENGTH}
        data-autofocus={searched === '' || undefined}
        value={query}
        onChange={(event) => setQuery(event.target.value)}
      />
      <Textarea
        label={t('contact')}
        description={t('contactHelp')}
        dir="auto"
        maxLength={MAX_CONTACT_LENGTH}
        data-autofocus={searched !== '' || undefined}
        value={contact}
        onChange={(event) => setContact(event.target.value)}
      />
    </ConfirmDialog>
  );
}

export function EnquireAfterSearch({ query, filter }: Search): ReactNode {
  const t = useMessages(messages);
  const [asked, setAsked] = useState<Search>();
  if (query === '' && !asked) return null;
  return (
    <>
      <Button variant="default" leftSection={<BellPlus size={16} />} onClick={() => setAsked({ query, filter })}>
        {t('keepLooking')}
      </Button>
      {asked && <EnquiryDialog {...asked} onClose={() => setAsked(undefined)} />}
    </>
  );
}
