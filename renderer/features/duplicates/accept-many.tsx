import { Button, Checkbox, Group, Modal, Stack, Table, Text } from '@mantine/core';
import { type ReactNode, useState } from 'react';
import { duplicatesApi, type QueueItem } from '../../../shared/api/duplicates.ts';
import { isDoubt } from '../../../shared/duplicates.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Loaded, Loading } from '../../components/loaded.tsx';
import { useSexAndAge } from '../../components/person-line.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { shownScore } from './item-badge.tsx';
import { messages } from './messages.ts';
import { reasonMessages } from './reason-messages.ts';
import type { Step } from './use-review.ts';

const OFFERED = 100;
const TICKED_FROM = 0.95;

interface AcceptManyProps {
  onDecided(step: Step): void;
  onClose(): void;
}

function isClear({ proposal }: QueueItem): boolean {
  return proposal !== undefined && proposal.score >= TICKED_FROM && !proposal.reasons.some(isDoubt);
}

function OfferedRow({ item, isTicked, onToggle }: { item: QueueItem; isTicked: boolean; onToggle(): void }): ReactNode {
  const say = useMessages(reasonMessages);
  const format = useFormat();
  const sexAndAge = useSexAndAge();
  const { score = 0, reasons = [] } = item.proposal ?? {};
  return (
    <Table.Tr>
      <Table.Td w={40}>
        <Checkbox
          aria-label={format.list(item.people.map(({ name }) => name))}
          checked={isTicked}
          onChange={onToggle}
        />
      </Table.Td>
      <Table.Td w="55%">
        {item.people.map((person) => (
          <Text key={person.id} size="sm">
            <bdi>{person.name}</bdi>
            <Text span size="xs" c="dimmed" mx="xs">
              {format.facts([sexAndAge(person), person.home])}
            </Text>
          </Text>
        ))}
      </Table.Td>
      <Table.Td fz="xs">
        <Text size="xs" c="orange" fw={600}>
          {reasons
            .filter(isDoubt)
            .map((reason) => say(reason))
            .join(' · ')}
        </Text>
        {reasons
          .filter((reason) => !isDoubt(reason))
          .map((reason) => say(reason))
          .join(' · ')}
      </Table.Td>
      <Table.Td ta="end">{format.percent(shownScore(score))}</Table.Td>
    </Table.Tr>
  );
}

function Offered({ offered, onDecided, onClose }: AcceptManyProps & { offered: QueueItem[] }): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  // The list must not change under the reviewer's ticks.
  const [items] = useState(offered);
  const [ticked, setTicked] = useState(() => items.filter(isClear));
  const accept = useAction(duplicatesApi.acceptMany, {
    inlineError: true,
    onSuccess({ entries }) {
      onDecided({ items: ticked, entries, said: t('mergedCount', { count: ticked.length }) });
      onClose();
    },
  });
  const isAll = ticked.length === items.length;
  return (
    <Stack gap="sm">
      <Text size="sm">{t('acceptManyHelp')}</Text>
      {items.length === 0 && (
        <Text size="sm" fw={600}>
          {t('acceptManyNone')}
        </Text>
      )}
      <Table.ScrollContainer type="native" minWidth={480} maxHeight="55vh">
        <Table fz="sm">
          <Table.Tbody>
            {items.map((item) => (
              <OfferedRow
                key={item.key}
                item={item}
                isTicked={ticked.includes(item)}
                onToggle={() =>
                  setTicked(ticked.includes(item) ? ticked.filter((other) => other !== item) : [...ticked, item])
                }
              />
            ))}
          </Table.Tbody>
        </Table>
      </Table.ScrollContainer>
      <FailureAlert error={accept.error} />
      <Group gap="xs" justify="flex-end">
        {items.length > 0 && (
          <Checkbox
            ms="xs"
            me="auto"
            label={t('tickAll')}
            checked={isAll}
            indeterminate={!isAll && ticked.length > 0}
            onChange={() => setTicked(isAll ? [] : items)}
          />
        )}
        <Button variant="default" onClick={onClose}>
          {word('cancel')}
        </Button>
        <Button
          disabled={ticked.length === 0}
          loading={accept.isPending}
          onClick={() => accept.mutate({ groups: ticked.map(({ ids }) => ids), reason: t('acceptedReason') })}
        >
          {t('mergeCount', { count: ticked.length })}
        </Button>
      </Group>
    </Stack>
  );
}

function FreshOffer(props: AcceptManyProps): ReactNode {
  const offer = useCall(duplicatesApi.queue, { view: 'routine', limit: OFFERED }, { live: false });
  if (!offer.isFetchedAfterMount) return <Loading />;
  return <Loaded query={offer}>{(offered) => <Offered offered={offered} {...props} />}</Loaded>;
}

export function AcceptMany({ opened, ...props }: AcceptManyProps & { opened: boolean }): ReactNode {
  const t = useMessages(messages);
  return (
    <Modal opened={opened} onClose={props.onClose} title={t('acceptManyTitle')} size={960}>
      <FreshOffer {...props} />
    </Modal>
  );
}
