import { Alert, Stack } from '@mantine/core';
import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { noteApi } from '../../../shared/api/person.ts';
import { type HeldDeath, queuesApi } from '../../../shared/api/queues.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { notifyDone } from '../../components/notify.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import { DecisionButton, NoteQuote, QueueCard, QueueView } from './parts.tsx';

function DeathCard({ held: { person, report, contrary } }: { held: HeldDeath }): ReactNode {
  const t = useMessages(messages);
  const id = report.note.note_record_id;
  const release = useAction(noteApi.releaseDeath, { inlineError: true, onSuccess: () => notifyDone(t('released')) });
  const flag = useAction(noteApi.flag, { inlineError: true, onSuccess: () => notifyDone(t('flagged')) });
  const actions = (
    <>
      <DecisionButton
        label={t('flagWrong')}
        help={t('flagHelp')}
        person={person}
        needsReason
        onConfirm={(reason) => flag.mutateAsync({ id, reason })}
      />
      <DecisionButton
        label={t('release')}
        help={contrary.length > 0 ? `${t('contrary')}. ${t('releaseHelp')}` : t('releaseHelp')}
        person={person}
        danger
        onConfirm={() => release.mutateAsync({ id })}
      />
    </>
  );
  return (
    <QueueCard person={person} actions={actions}>
      <NoteQuote of={report} />
      {contrary.length > 0 && (
        <Alert color="yellow" role="note" icon={<TriangleAlert size={18} />} title={t('contrary')}>
          <Stack gap="xs">
            {contrary.map((note) => (
              <NoteQuote key={note.note.note_record_id} of={note} />
            ))}
          </Stack>
        </Alert>
      )}
    </QueueCard>
  );
}

export function Deaths(): ReactNode {
  const t = useMessages(messages);
  return (
    <QueueView query={useCall(queuesApi.deaths, undefined)} empty={t('deathsEmpty')}>
      {(items) => items.map((held) => <DeathCard key={held.report.note.note_record_id} held={held} />)}
    </QueueView>
  );
}
