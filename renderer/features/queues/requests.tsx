import { Badge, Group, Text } from '@mantine/core';
import { EyeOff, Flag } from 'lucide-react';
import type { ReactNode } from 'react';
import { type PublicRequest, queuesApi } from '../../../shared/api/queues.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { notifyDone } from '../../components/notify.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import { DecisionButton, NoteQuote, QueueCard, QueueView, UserText } from './parts.tsx';

function RequestCard({
  request: { entry, type, at, message, contact, person, note },
}: {
  request: PublicRequest;
}): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const respond = useAction(queuesApi.answerRequest, { inlineError: true, onSuccess: () => notifyDone(t('answered')) });
  const answers = (['dismiss', 'flag', 'restrict', 'takedown'] as const).filter((answer) =>
    answer === 'flag' ? note && !note.flag : answer !== 'restrict' || !person.restricted,
  );
  const actions = answers.map((answer) => (
    <DecisionButton
      key={answer}
      label={t(answer)}
      help={t(`${answer}Help`)}
      person={person}
      needsReason={answer !== 'dismiss'}
      danger={answer === 'takedown'}
      onConfirm={(reason) => respond.mutateAsync({ entry, answer, reason: reason || undefined })}
    />
  ));
  return (
    <QueueCard person={person} actions={actions}>
      <Group gap="xs">
        <Badge color="orange" leftSection={type === 'abuse' ? <Flag size={13} /> : <EyeOff size={13} />}>
          {t(`${type}Request`)}
        </Badge>
        <Text size="xs" c="dimmed">
          {format.facts([format.dateTime(at), contact || t('noContact')])}
        </Text>
      </Group>
      <UserText>{message}</UserText>
      {note && <NoteQuote of={note} />}
    </QueueCard>
  );
}

export function Requests(): ReactNode {
  const t = useMessages(messages);
  return (
    <QueueView query={useCall(queuesApi.requests, undefined)} empty={t('requestsEmpty')}>
      {(items) => items.map((request) => <RequestCard key={request.entry} request={request} />)}
    </QueueView>
  );
}
