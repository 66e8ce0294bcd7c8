import { Textarea, TextInput, type TextInputProps } from '@mantine/core';
import type { KeyboardEvent, ReactNode } from 'react';
import type { z } from 'zod';
import { MAX_LINE_LENGTH, MAX_TEXT_LENGTH, type NoteFields, type PersonFields } from '../../../shared/api/person.ts';
import { fieldMessages } from '../../i18n/field-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export type FormValues = PersonFields & NoteFields & { remarks?: string };
type TextField = Exclude<keyof FormValues, 'sex' | 'status' | 'author_made_contact'>;
type Fault = keyof typeof messages.en;
export type Faults = Partial<Record<string, Fault>>;

export interface Form {
  values: FormValues;
  /** Empty until the first try at saving, so that no one is corrected in mid-word. */
  faults: Faults;
  change(part: FormValues): void;
}

const FAULT_BY_FIELD: Faults = {
  given_name: 'needName',
  text: 'needNews',
  consent: 'needStatus',
  age: 'badAge',
  date_of_birth: 'badDate',
  phone_of_found_person: 'badPhone',
  author_phone: 'badPhone',
  email_of_found_person: 'badEmail',
  author_email: 'badEmail',
};

/** By the same schemas that the engine checks with. */
export function faultsOf(...results: z.ZodSafeParseResult<unknown>[]): Faults {
  const issues = results.flatMap(({ error }) => error?.issues ?? []);
  return Object.fromEntries(
    issues.map(({ path: [field], code }) => [field, code === 'too_big' ? 'tooLong' : FAULT_BY_FIELD[String(field)]]),
  );
}

/** Once the faults have been drawn. */
export function focusFirstFault(form: HTMLElement): void {
  requestAnimationFrame(() => form.querySelector<HTMLElement>('[aria-invalid="true"], [data-faulty] input')?.focus());
}

/** Ctrl+Enter saves. Enter alone does not, since a slip would sign and send half a record. */
export function saveOnCtrlEnter(event: KeyboardEvent<HTMLFormElement>): void {
  if (event.key !== 'Enter' || event.nativeEvent.isComposing) return;
  const isSave = event.ctrlKey || event.metaKey;
  if (isSave || event.target instanceof HTMLInputElement) event.preventDefault();
  if (isSave) event.currentTarget.requestSubmit();
}

interface FieldProps extends Pick<TextInputProps, 'placeholder' | 'description' | 'inputMode' | 'autoFocus' | 'list'> {
  form: Form;
  field: TextField;
  /** Makes it a box of at least this many lines. */
  rows?: number;
}

export function Field({ form, field, rows, ...looks }: FieldProps): ReactNode {
  const label = useMessages(fieldMessages);
  const t = useMessages(messages);
  const [value = '', fault] = [form.values[field], form.faults[field]];
  const input = {
    ...looks,
    label: label(field),
    value,
    dir: value ? 'auto' : undefined,
    error: fault && t(fault),
    onChange: ({ target }: { target: { value: string } }) => form.change({ [field]: target.value }),
  };
  if (rows) return <Textarea {...input} autosize minRows={rows} maxRows={10} maxLength={MAX_TEXT_LENGTH} />;
  return <TextInput {...input} maxLength={MAX_LINE_LENGTH} />;
}
