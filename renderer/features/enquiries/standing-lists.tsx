import { ActionIcon, Anchor, Group, Text, TextInput, Tooltip } from '@mantine/core';
import { BellOff, type LucideIcon, Search, X } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { PersonSummary } from '../../../shared/api/people.ts';
import { type Enquiry, enquiriesApi } from '../../../shared/api/search.ts';
import { useAction } from '../../api/hooks.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { Section } from '../../components/page.tsx';
import { PersonWithStatus } from '../../components/person-with-status.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { useFilterWords } from './filter-words.ts';
import { messages } from './messages.ts';

/** A longer list shows its newest, and a box to find the others. */
const MOST_SHOWN = 30;

function useNarrowed<Item>(items: Item[], textOf: (item: Item) => string, label: string): [Item[], ReactNode] {
  const t = useMessages(messages);
  const [typed, setTyped] = useState('');
  if (items.length <= MOST_SHOWN) return [items, null];
  const wanted = typed.trim().toLowerCase();
  const shown = items.filter((item) => textOf(item).toLowerCase().includes(wanted)).slice(0, MOST_SHOWN);
  const box = (
    <TextInput
      aria-label={label}
      placeholder={t('findAmong', { count: items.length })}
      leftSection={<Search size={16} />}
      value={typed}
      onChange={(event) => setTyped(event.target.value)}
    />
  );
  return [shown, box];
}

function RowAction({ icon: Icon, label, onClick }: { icon: LucideIcon; label: string; onClick(): void }): ReactNode {
  return (
    <Tooltip label={label}>
      <ActionIcon variant="subtle" color="gray" aria-label={label} onClick={onClick}>
        <Icon size={16} />
      </ActionIcon>
    </Tooltip>
  );
}

export function EnquiryList({ enquiries }: { enquiries: Enquiry[] }): ReactNode {
  const t = useMessages(messages);
  const filterWords = useFilterWords();
  const [closing, setClosing] = useState<Enquiry>();
  const close = useAction(enquiriesApi.close, { inlineError: true });
  const [shown, box] = useNarrowed(enquiries, ({ query, contact }) => `${query} ${contact}`, t('standing'));
  return (
    <Section title={t('standing')} description={enquiries.length === 0 && t('noEnquiries')}>
      {box}
      {shown.map((enquiry) => (
        <Group key={enquiry.id} justify="space-between" align="flex-start" wrap="nowrap" gap="xs">
          <div style={{ minWidth: 0, overflowWrap: 'anywhere' }}>
            <Anchor
              component={Link}
              href={`/people?${new URLSearchParams({ q: enquiry.query })}`}
              size="sm"
              fw={600}
              lh="24px"
            >
              <bdi>{enquiry.query}</bdi>
            </Anchor>
            <Text size="xs">{filterWords(enquiry.filter)}</Text>
            <Text size="sm" className="as-typed">
              {enquiry.contact}
            </Text>
            <Text size="xs" c="dimmed">
              <bdi>{enquiry.createdBy}</bdi> – <TimeAgo at={enquiry.createdAt} />
            </Text>
          </div>
          <RowAction icon={X} label={t('closeEnquiry')} onClick={() => setClosing(enquiry)} />
        </Group>
      ))}
      {closing && (
        <ConfirmDialog
          opened
          danger
          title={t('closeEnquiry')}
          confirmLabel={t('closeEnquiry')}
          onConfirm={() => close.mutateAsync({ id: closing.id })}
          onClose={() => setClosing(undefined)}
        >
          {t('closeHelp', { query: closing.query })}
        </ConfirmDialog>
      )}
    </Section>
  );
}

export function WatchList({ watches }: { watches: PersonSummary[] }): ReactNode {
  const t = useMessages(messages);
  const set = useAction(enquiriesApi.setWatched);
  const [shown, box] = useNarrowed(watches, ({ name }) => name, t('watched'));
  return (
    <Section title={t('watched')} description={watches.length === 0 && t('noWatches')}>
      {box}
      {shown.map((person) => (
        <Group key={person.id} wrap="nowrap" gap="xs">
          <PersonWithStatus person={person} />
          <RowAction
            icon={BellOff}
            label={t('unwatch')}
            onClick={() => set.mutate({ personId: person.id, watched: false })}
          />
        </Group>
      ))}
    </Section>
  );
}
