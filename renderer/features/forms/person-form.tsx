import { Group, Stack, Text } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type FormEvent, type ReactNode, useMemo } from 'react';
import { fullNameOf } from '../../../shared/api/person.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { Slot } from '../../shell/slot.tsx';
import { type Form, saveOnCtrlEnter } from './fields.tsx';
import classes from './forms.module.css';
import { messages } from './messages.ts';

const TYPING_PAUSE_MS = 250;

interface PersonFormProps {
  form: Form;
  /** The record's id, where it exists already. */
  editing?: string;
  onSubmit(event: FormEvent<HTMLFormElement>): void;
  error: unknown;
  side: ReactNode;
  buttons: ReactNode;
  children: ReactNode;
}

/** The layout that registering and editing share. */
export function PersonForm({ form, editing, onSubmit, error, side, buttons, children }: PersonFormProps): ReactNode {
  const t = useMessages(messages);
  const [settled] = useDebouncedValue(form.values, TYPING_PAUSE_MS);
  const draft = useMemo(() => {
    const filled = Object.entries({ ...settled, full_name: fullNameOf(settled) }).filter(([, value]) => value);
    return Object.fromEntries(filled);
  }, [settled]);
  return (
    <form className={classes.form} onSubmit={onSubmit} onKeyDown={saveOnCtrlEnter} noValidate>
      <div className="two-columns">
        <Stack>{children}</Stack>
        <Stack className={classes.side}>
          {side}
          {/* Last, so that its coming and going never moves a consent answer under the pointer. */}
          <Slot name="similarRecords" props={{ draft, editing }} />
        </Stack>
      </div>
      <Stack gap="xs" className={classes.saveBar}>
        <FailureAlert error={error} />
        <Group justify="flex-end" gap="xs">
          <Text size="sm" c="red" flex={1} role="alert">
            {Object.keys(form.faults).length > 0 && t('fixFaults')}
          </Text>
          {buttons}
        </Group>
      </Stack>
    </form>
  );
}
