import { Button, Group, Modal, Stack, Text, TextInput } from '@mantine/core';
import { useDebouncedValue, useDisclosure } from '@mantine/hooks';
import { Merge, Search } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { MAX_QUERY_LENGTH, peopleApi } from '../../../shared/api/people.ts';
import type { Case } from '../../../shared/case.ts';
import { useCall } from '../../api/hooks.ts';
import { Loaded } from '../../components/loaded.tsx';
import { PersonLine, useSexAndAge } from '../../components/person-line.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import { reviewPath } from './queue.ts';

const SHOWN_HITS = 6;
const TYPING_PAUSE_MS = 150;

function OtherRecordSearch({ found }: { found: Case }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const sexAndAge = useSexAndAge();
  const [typed, setTyped] = useState(found.person.full_name.split('\n')[0]?.slice(0, MAX_QUERY_LENGTH) ?? '');
  const [query] = useDebouncedValue(typed, TYPING_PAUSE_MS);
  const search = useCall(peopleApi.search, { query, filter: {} }, { keepPrevious: true });
  return (
    <Stack gap="sm" mih={340}>
      <TextInput
        label={t('find')}
        leftSection={<Search size={16} />}
        data-autofocus
        dir="auto"
        maxLength={MAX_QUERY_LENGTH}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      <Loaded query={search}>
        {({ hits }) => {
          const others = hits.filter(({ id }) => !found.ids.includes(id)).slice(0, SHOWN_HITS);
          if (others.length === 0)
            return (
              <Text size="sm" c="dimmed">
                {t('noOthers')}
              </Text>
            );
          return others.map((other) => (
            <Group key={other.id} justify="space-between" wrap="nowrap">
              <PersonLine person={other}>{format.facts([sexAndAge(other), other.home])}</PersonLine>
              <Button component={Link} href={reviewPath([found.id, other.id])} variant="default" size="xs" flex="none">
                {t('compare')}
              </Button>
            </Group>
          ));
        }}
      </Loaded>
    </Stack>
  );
}

/** Nothing is merged from here: the two records are first shown side by side. */
export function MergeWithButton({ found }: { found: Case }): ReactNode {
  const t = useMessages(messages);
  const [opened, { open, close }] = useDisclosure();
  if (found.records[0]?.hidden) return null;
  return (
    <>
      <Button variant="default" leftSection={<Merge size={16} />} onClick={open}>
        {t('mergeWith')}
      </Button>
      <Modal opened={opened} onClose={close} title={t('mergeWithTitle')} size={520}>
        <OtherRecordSearch found={found} />
      </Modal>
    </>
  );
}
