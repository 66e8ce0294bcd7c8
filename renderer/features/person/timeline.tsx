import { ActionIcon, Anchor, Button, Group, Stack, Text, ThemeIcon } from '@mantine/core';
import {
  Ellipsis,
  FileText,
  Flag,
  GitCompare,
  Hourglass,
  Lock,
  type LucideIcon,
  MapPin,
  MessageSquareText,
  Speech,
} from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import type { Case, CaseNote } from '../../../shared/case.ts';
import { Section } from '../../components/page.tsx';
import { Photo } from '../../components/photo.tsx';
import { STATUS_LOOKS, StatusBadge } from '../../components/status-badge.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { personPath } from '../../shell/location.ts';
import { ActionMenu, useNoteChoices } from './action-menu.tsx';
import { Facts } from './facts.tsx';
import { messages } from './messages.ts';
import classes from './person.module.css';
import { ProvenanceLine } from './provenance.tsx';

const NOTES_AT_A_TIME = 30;
const NOTE_FACTS = [
  'phone_of_found_person',
  'email_of_found_person',
  'author_phone',
  'author_email',
  'photo_url',
  'remarks',
] as const;

export function Remark({
  icon: Icon,
  color,
  children,
}: {
  icon: LucideIcon;
  color?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <Group gap={6} wrap="nowrap" align="flex-start" c={color} fz="sm">
      <Icon size={15} style={{ marginTop: 3 }} />
      <div className="as-typed">{children}</div>
    </Group>
  );
}

function NoteEvent({ entry, found }: { entry: CaseNote; found: Case }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const choices = useNoteChoices(entry);
  const { note, flag } = entry;
  const { icon: Icon, color } = note.status ? STATUS_LOOKS[note.status] : { icon: MessageSquareText, color: 'gray' };
  const linked = note.linked_person_record_id;
  return (
    <article className={classes.event}>
      <ThemeIcon variant="light" color={color} size={32} radius="xl">
        <Icon size={17} />
      </ThemeIcon>
      <Stack gap={6}>
        <Group gap="xs" mih={32} style={{ rowGap: 0 }}>
          <Text size="sm" fw={600}>
            <bdi>{note.author_name || t('anonymous')}</bdi>
          </Text>
          {note.status && <StatusBadge status={note.status} />}
          <Text size="xs" c="dimmed" ms="auto" title={format.relative(note.source_date)}>
            {format.dateTime(note.source_date)}
          </Text>
          <ActionMenu choices={found.records.some(({ hidden }) => hidden) ? [] : choices}>
            <ActionIcon variant="subtle" color="gray" aria-label={t('noteActions')} className="no-print">
              <Ellipsis size={16} />
            </ActionIcon>
          </ActionMenu>
        </Group>
        {flag && (
          <Remark icon={Flag} color="red">
            {t('noteFlagged', { name: flag.by.name, reason: flag.reason ?? t('noReason') })}
          </Remark>
        )}
        {entry.deathPending && (
          <Remark icon={Hourglass} color="violet">
            {t('deathPending')}
          </Remark>
        )}
        {entry.restricted && (
          <Remark icon={Lock} color="red">
            {t('noteRestricted')}
          </Remark>
        )}
        {entry.conflict && (
          <Remark icon={GitCompare} color="yellow">
            {t('copiesDiffer')}
          </Remark>
        )}
        {note.text && (
          <Text size="sm" className="as-typed" c={flag && 'dimmed'}>
            {note.text}
          </Text>
        )}
        {note.last_known_location && <Remark icon={MapPin}>{note.last_known_location}</Remark>}
        {note.author_made_contact === 'true' && note.status !== 'is_note_author' && (
          <Remark icon={Speech}>{t('madeContact')}</Remark>
        )}
        <Facts fields={NOTE_FACTS} sources={[{ ...note, remarks: entry.remarks }]} />
        {linked && !found.ids.includes(linked) && (
          <Anchor component={Link} href={personPath(linked)} size="sm" w="fit-content">
            {t('linked')}
          </Anchor>
        )}
        {found.photos
          .filter(({ noteId }) => noteId === note.note_record_id)
          .map((photo) => (
            <Photo key={photo.entry} personId={found.id} hash={photo.hash} size={80} />
          ))}
        <ProvenanceLine provenance={entry.provenance} id={note.note_record_id} />
      </Stack>
    </article>
  );
}

export function Timeline({ found }: { found: Case }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const [shown, setShown] = useState(NOTES_AT_A_TIME);
  const older = found.notes.length - shown;
  const [firstDate = ''] = found.records.map(({ person }) => person.source_date).sort();
  return (
    <Section
      title={t('timeline')}
      description={found.notes.length === 0 ? t('noNotes') : found.notes.length > 1 && t('newestFirst')}
    >
      <div>
        {found.notes
          .slice(-shown)
          .reverse()
          .map((entry) => (
            <NoteEvent key={entry.note.note_record_id} entry={entry} found={found} />
          ))}
        {older > 0 && (
          <Button variant="default" size="xs" mb="md" onClick={() => setShown(shown + NOTES_AT_A_TIME)}>
            {t('showOlder', { count: Math.min(older, NOTES_AT_A_TIME) })}
          </Button>
        )}
        <div className={classes.event}>
          <ThemeIcon variant="light" color="gray" size={32} radius="xl">
            <FileText size={17} />
          </ThemeIcon>
          <Text size="sm" c="dimmed" lh="32px">
            {t('firstRecorded', { date: format.dateTime(firstDate) })}
          </Text>
        </div>
      </div>
    </Section>
  );
}
