import { SEXES, type Status } from '../../../pfif/model.ts';
import { asAge, asEmail, asPhone, tidyText, toOneLine, type ValueFormat } from '../../../pfif/values.ts';
import { namesSomeone } from '../../matching/search/search.ts';
import type { MessageKey } from './messages/en.ts';
import type { Intent } from './visit.ts';

export interface Field {
  name: string;
  label: MessageKey;
  kind: 'text' | 'tel' | 'email' | 'lines' | 'choice' | 'tick' | 'photo';
  hint?: MessageKey;
  required?: boolean;
  /** In characters. */
  most?: number;
  format?: [ValueFormat, MessageKey];
  /** The first is chosen to begin with. */
  choices?: [value: string, label: MessageKey][];
}

/** A form is its groups of fields. The same description draws it and checks its answers. */
export type Form = { legend: MessageKey; hint?: MessageKey; fields: Field[] }[];
export type Answers = Record<string, string | undefined>;
export type Problems = Record<string, MessageKey>;

export const MAX_LINE = 100;
const MAX_DESCRIPTION = 500;
export const MAX_MESSAGE = 1500;

const asName: ValueFormat = (value) => (namesSomeone(value) ? value : undefined);
const line = (name: string, label: MessageKey, more?: Partial<Field>): Field => ({
  name,
  label,
  kind: 'text',
  most: MAX_LINE,
  ...more,
});
const PHOTO: Field = { name: 'photo', label: 'photo', kind: 'photo', hint: 'photoHint' };

function newsFields(intent: Intent, statuses: (Exclude<Status, 'is_note_author'> | '')[]): Field[] {
  const choices = statuses.map((status): [string, MessageKey] => [status, `say.${status || 'none'}`]);
  return [
    ...(intent === 'safe' ? [] : [{ name: 'status', label: 'status', kind: 'choice', choices } satisfies Field]),
    line('last_known_location', intent === 'safe' ? 'whereAreYou' : 'whereLastSeen'),
    { name: 'text', label: 'message', kind: 'lines', hint: 'messageHint', most: MAX_MESSAGE },
  ];
}

const CONTACT = [
  line('author_phone', 'phone', { kind: 'tel', format: [asPhone, 'badPhone'] }),
  line('author_email', 'email', { kind: 'email', format: [asEmail, 'badEmail'] }),
];
const AUTHOR: Form[number] = {
  legend: 'aboutYou',
  hint: 'contactHint',
  fields: [line('author_name', 'yourName', { required: true }), ...CONTACT],
};
const PRIVATE: Field = { name: 'private', label: 'keepPrivate', kind: 'tick', hint: 'keepPrivateHint' };

export function reportForm(intent: Intent): Form {
  const person: Field[] = [
    line('full_name', 'fullName', { required: true, format: [asName, 'nameNeeded'] }),
    line('alternate_names', 'otherNames', { hint: 'otherNamesHint' }),
    line('age', 'age', { hint: 'ageHint', format: [asAge, 'badAge'] }),
    {
      name: 'sex',
      label: 'sex',
      kind: 'choice',
      choices: [['', 'unknown'], ...SEXES.map((sex): [string, MessageKey] => [sex, sex])],
    },
    line('home_city', 'townFilter'),
    { name: 'description', label: 'description', kind: 'lines', hint: 'descriptionHint', most: MAX_DESCRIPTION },
    PHOTO,
  ];
  if (intent === 'safe') {
    return [
      { legend: 'aboutYou', fields: person },
      { legend: 'yourNews', hint: 'contactHint', fields: [...newsFields(intent, []), ...CONTACT, PRIVATE] },
    ];
  }
  const news = newsFields(
    intent,
    intent === 'seek'
      ? ['information_sought', 'believed_missing']
      : ['', 'believed_alive', 'believed_missing', 'believed_dead'],
  );
  return [{ legend: 'aboutThem', fields: person }, { legend: 'theNews', fields: [...news, PRIVATE] }, AUTHOR];
}

export function noteForm(intent: Intent): Form {
  const news = newsFields(intent, ['', 'believed_alive', 'information_sought', 'believed_missing', 'believed_dead']);
  return [{ legend: intent === 'safe' ? 'yourNews' : 'theNews', fields: [...news, PHOTO] }, AUTHOR];
}

export function requestForm(type: 'abuse' | 'takedown'): Form {
  const fields: Field[] = [
    { name: 'message', label: 'reason', kind: 'lines', required: type === 'abuse', most: MAX_MESSAGE },
    line('contact', 'contact'),
  ];
  return [{ legend: 'yourNews', hint: 'requestPrivate', fields }];
}

function problemWith(field: Field, value: string): MessageKey | undefined {
  if (value === '') return field.required ? 'required' : undefined;
  if (field.most !== undefined && value.length > field.most) return 'tooLong';
  if (field.choices && !field.choices.some(([choice]) => choice === value)) return 'badChoice';
  return field.format && field.format[0](value) === undefined ? field.format[1] : undefined;
}

/** Tidies what was sent for a form's fields, ignoring all else. An empty answer is absent. */
export function checkAnswers(form: Form, sent: Answers): { answers: Answers; problems: Problems } {
  const answers: Answers = {};
  const problems: Problems = {};
  for (const field of form.flatMap((group) => group.fields).filter(({ kind }) => kind !== 'photo')) {
    const tidy = tidyText(sent[field.name] ?? field.choices?.[0]?.[0] ?? '');
    const value = field.kind === 'lines' ? tidy : toOneLine(tidy);
    const problem = problemWith(field, value);
    if (problem) problems[field.name] = problem;
    if (value !== '') answers[field.name] = field.format?.[0](value) ?? value;
  }
  return { answers, problems };
}
