import { Alert, Checkbox, Group, Radio, SimpleGrid, Text } from '@mantine/core';
import { Info } from 'lucide-react';
import { type ReactNode, useId } from 'react';
import { mapApi } from '../../../shared/api/map.ts';
import { useCall } from '../../api/hooks.ts';
import { STATUS_LOOKS } from '../../components/status-badge.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { Field, type Form } from './fields.tsx';
import classes from './forms.module.css';
import { messages } from './messages.ts';

const CHOICES = [
  'is_note_author',
  'believed_alive',
  'information_sought',
  'believed_missing',
  'believed_dead',
] as const;

/** "Not known" is an answer too: it sets the status to undefined. */
export function isStatusAnswered(values: Form['values']): boolean {
  return 'status' in values;
}

export function StatusChoice({ form, required }: { form: Form; required?: boolean }): ReactNode {
  const t = useMessages(messages);
  const { status } = form.values;
  return (
    <>
      <Radio.Group
        label={t('situation')}
        withAsterisk={required}
        error={form.faults.status && t('needStatus')}
        value={status ?? (required && !isStatusAnswered(form.values) ? null : 'none')}
        onChange={(chosen) => form.change({ status: CHOICES.find((choice) => choice === chosen) })}
      >
        <SimpleGrid cols={3} spacing={6} my={6} data-faulty={form.faults.status}>
          {[...CHOICES, 'none' as const].map((choice) => {
            const { icon: Icon, color } = STATUS_LOOKS[choice];
            const label = (
              <Group gap={6} wrap="nowrap" component="span" justify="space-between">
                <Text span inherit>
                  {choice === 'none' ? t(required ? 'unknown' : 'noChange') : t(choice)}
                </Text>
                <Icon size={16} color={`var(--mantine-color-${color}-text)`} />
              </Group>
            );
            return (
              <Radio
                key={choice}
                value={choice}
                label={label}
                size="xs"
                classNames={{
                  root: classes.choice,
                  body: classes.choiceBody,
                  labelWrapper: classes.choiceText,
                  label: classes.choiceLabel,
                }}
              />
            );
          })}
        </SimpleGrid>
      </Radio.Group>
      {status === 'believed_dead' && (
        <Alert color="violet" icon={<Info size={18} />} py="xs">
          {t('deathHelp')}
        </Alert>
      )}
    </>
  );
}

/** Offers the centre's named places, so that one shelter is not spelled five ways. */
function LocationField({ form }: { form: Form }): ReactNode {
  const list = useId();
  const places = useCall(mapApi.places, undefined).data;
  return (
    <>
      <Field form={form} field="last_known_location" list={places?.length ? list : undefined} />
      <datalist id={list}>
        {places?.map(({ id, name }) => (
          <option key={id} value={name} />
        ))}
      </datalist>
    </>
  );
}

export function NewsFields({ form, textHint }: { form: Form; textHint: string }): ReactNode {
  const t = useMessages(messages);
  const { status, author_made_contact } = form.values;
  return (
    <>
      <LocationField form={form} />
      <Field form={form} field="text" description={textHint} rows={2} />
      <SimpleGrid cols={2} spacing="sm">
        <Field form={form} field="phone_of_found_person" inputMode="tel" />
        <Field form={form} field="email_of_found_person" inputMode="email" />
      </SimpleGrid>
      {status !== 'is_note_author' && (
        <>
          <SimpleGrid cols={3} spacing="sm">
            <Field form={form} field="author_name" placeholder={t('reporterHint')} />
            <Field form={form} field="author_phone" inputMode="tel" />
            <Field form={form} field="author_email" inputMode="email" />
          </SimpleGrid>
          <Checkbox
            label={t('madeContact')}
            checked={author_made_contact === 'true'}
            onChange={({ target }) => form.change({ author_made_contact: target.checked ? 'true' : undefined })}
          />
        </>
      )}
    </>
  );
}

/** Someone who is here in person has no reporter, whatever was typed before that was chosen. */
export function withoutHiddenFields(values: Form['values']): Form['values'] {
  return values.status === 'is_note_author'
    ? { ...values, author_name: '', author_phone: '', author_email: '' }
    : values;
}
