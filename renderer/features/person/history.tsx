import { Badge, Drawer, Group, Stack, Text, VisuallyHidden } from '@mantine/core';
import type { ReactNode } from 'react';
import { personApi } from '../../../shared/api/person.ts';
import type { HistoryEvent } from '../../../shared/history.ts';
import { useCall } from '../../api/hooks.ts';
import { Loaded } from '../../components/loaded.tsx';
import { hasMessage } from '../../i18n/catalogue.ts';
import { originMessages } from '../../i18n/common-messages.ts';
import { fieldMessages } from '../../i18n/field-messages.ts';
import { useFieldValue } from '../../i18n/field-value.ts';
import { useFormat } from '../../i18n/format.ts';
import { isolated, useMessages } from '../../i18n/translate.ts';
import { useReason } from './alerts.tsx';
import { Facts, type FieldName } from './facts.tsx';
import { historyMessages } from './history-messages.ts';
import { messages } from './messages.ts';
import classes from './person.module.css';

type Version = Partial<Record<FieldName, string>>;

const FIELDS = Object.keys(fieldMessages.en) as FieldName[];
const FIRST_VERSION_FIELDS = FIELDS.filter(
  (field) => !['given_name', 'family_name', 'expiry_date', 'source_name'].includes(field),
);

function versionOf({ person, note, remarks }: HistoryEvent): Version | undefined {
  return (person || note) && { ...person, ...note, remarks };
}

function recordIdOf({ person, note }: HistoryEvent): string | undefined {
  return note?.note_record_id ?? person?.person_record_id;
}

function Changes({ before, after }: { before: Version; after: Version }): ReactNode {
  const t = useMessages(historyMessages);
  const label = useMessages(fieldMessages);
  const inWords = useFieldValue();
  const shown = (field: FieldName, { [field]: value }: Version): string => (value ? inWords(field, value) : t('empty'));
  return (
    <dl className={classes.facts}>
      {FIELDS.filter((field) => before[field] !== after[field]).flatMap((field) => [
        <dt key={field}>{label(field)}</dt>,
        <dd key={`${field} values`} className="as-typed">
          <Text c="dimmed" td="line-through" inherit>
            <VisuallyHidden>{t('before')}</VisuallyHidden>
            {shown(field, before)}
          </Text>
          <VisuallyHidden>{t('after')}</VisuallyHidden>
          {shown(field, after)}
        </dd>,
      ])}
    </dl>
  );
}

function Step({ event, earlier }: { event: HistoryEvent; earlier: HistoryEvent | undefined }): ReactNode {
  const t = useMessages(historyMessages);
  const page = useMessages(messages);
  const origin = useMessages(originMessages);
  const format = useFormat();
  const reasonInWords = useReason();
  const nameOf = (kind: string): string => t(hasMessage(historyMessages, kind) ? kind : 'unknown');
  const [before, after] = [earlier && versionOf(earlier), versionOf(event)];
  return (
    <Stack gap={4} className={classes.record}>
      <Group gap="xs">
        <Text size="sm" fw={600}>
          {event.undoes
            ? t('undid', { step: nameOf(event.undoes) })
            : nameOf(earlier ? `${event.kind}Again` : event.kind)}
        </Text>
        {event.effect !== 'stands' && (
          <Badge color={event.effect === 'powerless' ? 'yellow' : 'gray'}>{t(event.effect)}</Badge>
        )}
      </Group>
      <Text size="xs" c="dimmed">
        {format.facts([
          isolated(event.by?.name ?? t('unknownSigner')),
          format.dateTime(event.at),
          event.origin && event.origin !== 'staff' && origin(event.origin),
        ])}
      </Text>
      {event.reason && (
        <Text size="sm" className="as-typed">
          {reasonInWords(event.reason)}
        </Text>
      )}
      {event.until !== undefined && <Text size="sm">{page('keptUntil', { date: format.date(event.until) })}</Text>}
      {after &&
        (before ? (
          <Changes before={before} after={after} />
        ) : (
          <Facts fields={FIRST_VERSION_FIELDS} sources={[after]} />
        ))}
    </Stack>
  );
}

function Steps({ id }: { id: string }): ReactNode {
  return (
    <Loaded query={useCall(personApi.history, { id })}>
      {(events) => {
        const latest = new Map<string | undefined, HistoryEvent>();
        const steps = events.map((event) => {
          const recordId = recordIdOf(event);
          const step = <Step key={event.entry} event={event} earlier={recordId ? latest.get(recordId) : undefined} />;
          latest.set(recordId, event);
          return step;
        });
        return <Stack gap="sm">{steps.reverse()}</Stack>;
      }}
    </Loaded>
  );
}

/** Every signed step, newest first. Replaced versions stay readable here. */
export function HistoryDrawer({ id, opened, onClose }: { id: string; opened: boolean; onClose(): void }): ReactNode {
  const t = useMessages(messages);
  return (
    <Drawer opened={opened} onClose={onClose} title={t('history')} position="right" size={480}>
      <Steps id={id} />
    </Drawer>
  );
}
