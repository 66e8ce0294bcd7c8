import { Alert, Button, Group } from '@mantine/core';
import { CalendarClock, EyeOff, Lock, type LucideIcon, ShieldQuestionMark, Split } from 'lucide-react';
import type { ReactNode } from 'react';
import { RESTRICTION_REASONS } from '../../../shared/api/person.ts';
import { EXPIRY_NOTICE_DAYS } from '../../../shared/api/queues.ts';
import { type Case, type CaseRecord, type Decision, isSought } from '../../../shared/case.ts';
import { DAY } from '../../../shared/time.ts';
import { useHasRole } from '../../api/session.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { type Choice, useRecordChoices } from './action-menu.tsx';
import { messages } from './messages.ts';

const EXPIRY_WARNING_MS = EXPIRY_NOTICE_DAYS * DAY;
const STOCK_REASONS = new Map<string, keyof typeof RESTRICTION_REASONS>(
  Object.entries(RESTRICTION_REASONS).map(([key, words]) => [words, key as keyof typeof RESTRICTION_REASONS]),
);

/** The form's own reasons are stored in English and shown in the reader's language; typed ones are shown as typed. */
export function useReason(): (reason: string | undefined) => string {
  const t = useMessages(messages);
  return (reason) =>
    (reason ?? t('noReason'))
      .split('; ')
      .map((part) => {
        const stock = STOCK_REASONS.get(part);
        return stock ? t(stock) : part;
      })
      .join('; ');
}

interface NoticeProps {
  color: string;
  icon: LucideIcon;
  title?: string;
  remedy?: Choice;
  children: ReactNode;
}

function Notice({ color, icon: Icon, title, remedy, children }: NoticeProps): ReactNode {
  return (
    <Alert color={color} icon={<Icon size={20} />} title={title} py="xs" role="note">
      <Group justify="space-between" gap="xs" wrap="nowrap">
        <div>{children}</div>
        {remedy && (
          <Button variant="default" size="xs" flex="none" onClick={remedy.choose}>
            {remedy.label}
          </Button>
        )}
      </Group>
    </Alert>
  );
}

function Decided({ decision: { reason, by, at } }: { decision: Decision }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  return <div>{t('decided', { reason: useReason()(reason), name: by.name, date: format.date(at) })}</div>;
}

function RecordNotices({ record, found }: { record: CaseRecord; found: Case }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const choices = useRecordChoices(record);
  const { hidden, person } = record;
  if (hidden) {
    return (
      <Notice color="red" icon={EyeOff} title={t(hidden.reason)} remedy={choices[0]}>
        {hidden.decision?.reason && <Decided decision={hidden.decision} />}
        {t('hiddenHelp', { date: format.dateTime(hidden.since) })}
      </Notice>
    );
  }
  const expiry = Date.parse(person.expiry_date ?? '');
  if (!isSought(found.status) || !(expiry - Date.now() < EXPIRY_WARNING_MS)) return null;
  return (
    <Notice color="orange" icon={CalendarClock} remedy={choices.find(({ key }) => key === 'extend')}>
      {t('expiresSoon', { when: format.relative(expiry) })}
    </Notice>
  );
}

/** News of life or death that rests on no one's signature. */
function isUnconfirmed({ status, notes }: Case): boolean {
  const saying = notes.filter(({ note }) => note.status === status);
  return status !== undefined && !isSought(status) && saying.at(-1)?.provenance.trust === 'unauthenticated';
}

export function Alerts({ found }: { found: Case }): ReactNode {
  // Those who can settle it get the review feature's own alert, which has the button for it.
  const canSettle = useHasRole('caseworker');
  const t = useMessages(messages);
  return (
    <>
      {found.records.map((record) => (
        <RecordNotices key={record.person.person_record_id} record={record} found={found} />
      ))}
      {found.restricted && (
        <Notice color="red" icon={Lock} title={t('restrictedTitle')}>
          {found.records.flatMap(({ restrictions }) =>
            restrictions.map((decision) => <Decided key={decision.entry} decision={decision} />),
          )}
        </Notice>
      )}
      {found.contradicted && !canSettle && (
        <Notice color="orange" icon={Split}>
          {t('contradicted')}
        </Notice>
      )}
      {isUnconfirmed(found) && (
        <Notice color="yellow" icon={ShieldQuestionMark}>
          {t('unconfirmed')}
        </Notice>
      )}
    </>
  );
}
