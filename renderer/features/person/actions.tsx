import { Input, SegmentedControl, Text } from '@mantine/core';
import { createContext, type ReactNode, useState } from 'react';
import type { Note } from '../../../pfif/model.ts';
import { noteApi, personApi } from '../../../shared/api/person.ts';
import type { Case, CaseRecord } from '../../../shared/case.ts';
import { callApi } from '../../api/client.ts';
import { refreshLiveQueries } from '../../api/query-client.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { NoteDialog } from '../forms/note-dialog.tsx';
import { actionMessages } from './action-messages.ts';
import { messages } from './messages.ts';

const EXTENSIONS_IN_DAYS = [30, 90, 180, 365];

const ACTIONS = {
  vouch: { endpoint: personApi.vouch },
  extend: { endpoint: personApi.extend },
  restrict: { endpoint: personApi.restrict, needsReason: true },
  liftRestriction: { endpoint: personApi.liftRestriction, danger: true },
  delete: { endpoint: personApi.delete, danger: true },
  takeDown: { endpoint: personApi.takeDown, danger: true, needsReason: true },
  restore: { endpoint: personApi.restore },
  retract: { endpoint: noteApi.retract, danger: true },
  flag: { endpoint: noteApi.flag, needsReason: true },
  unflag: { endpoint: noteApi.unflag },
  releaseDeath: { endpoint: noteApi.releaseDeath, danger: true },
};
export type ActionName = keyof typeof ACTIONS;

/** What a button on the person's page can ask for. Each opens a dialog. */
export type Request =
  | { action: ActionName; id: string }
  | { action: 'addNote' }
  | { action: 'editNote'; note: Note }
  | { action: 'explain'; record: CaseRecord };

export const Ask = createContext<(request: Request) => void>(() => undefined);

function ActionDialog({
  action,
  id,
  name,
  onClose,
}: {
  action: ActionName;
  id: string;
  name: string;
  onClose(): void;
}): ReactNode {
  const t = useMessages(actionMessages);
  const word = useMessages(common);
  const [days, setDays] = useState(90);
  const { endpoint, ...rule } = ACTIONS[action];
  async function confirm(reason: string): Promise<void> {
    await callApi(endpoint, { id, reason, days });
    notifyDone(t(`${action}Done`));
    void refreshLiveQueries('own-change');
  }
  return (
    <ConfirmDialog
      opened
      title={t(action)}
      confirmLabel={t(action)}
      danger={'danger' in rule}
      reasonLabel={'needsReason' in rule ? word('reason') : undefined}
      onConfirm={confirm}
      onClose={onClose}
    >
      <div>
        <Text fw={600}>
          <bdi>{name}</bdi>
        </Text>
        <Text size="sm">{t(`${action}Help`)}</Text>
      </div>
      {action === 'extend' && (
        <Input.Wrapper label={t('extendBy')} labelElement="div">
          <SegmentedControl
            aria-label={t('extendBy')}
            fullWidth
            value={String(days)}
            onChange={(chosen) => setDays(Number(chosen))}
            data={EXTENSIONS_IN_DAYS.map((count) => ({ value: String(count), label: t('days', { count }) }))}
          />
        </Input.Wrapper>
      )}
    </ConfirmDialog>
  );
}

function WhyNot({
  record: { provenance },
  onNote,
  onClose,
}: {
  record: CaseRecord;
  onNote(): void;
  onClose(): void;
}): ReactNode {
  const t = useMessages(actionMessages);
  const page = useMessages(messages);
  const why = ({ staff: 'whySigned', import: 'whyClone', phone: 'whyOutside', public: 'whyOutside' } as const)[
    provenance.origin
  ];
  return (
    <ConfirmDialog opened title={t('cannotEdit')} confirmLabel={page('addNote')} onConfirm={onNote} onClose={onClose}>
      <Text size="sm">{t(why, { name: provenance.signature?.by.name ?? '' })}</Text>
      <Text size="sm">{t('offerNote')}</Text>
    </ConfirmDialog>
  );
}

/** Holds the one dialog that is open, for every button on the page. */
export function WithDialogs({ found, name, children }: { found: Case; name: string; children: ReactNode }): ReactNode {
  const [request, setRequest] = useState<Request>();
  // A dialog that has handed over to another must not close that one.
  const close = (): void => setRequest((current) => (current === request ? undefined : current));
  const about = { personId: found.id, name, onClose: close };
  return (
    <Ask value={setRequest}>
      {children}
      <NoteDialog {...about} opened={request?.action === 'addNote'} />
      {request?.action === 'editNote' && <NoteDialog {...about} opened note={request.note} />}
      {request?.action === 'explain' && (
        <WhyNot record={request.record} onNote={() => setRequest({ action: 'addNote' })} onClose={close} />
      )}
      {request && 'id' in request && <ActionDialog {...request} name={name} onClose={close} />}
    </Ask>
  );
}
