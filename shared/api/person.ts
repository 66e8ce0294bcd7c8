import { z } from 'zod';
import { SEXES, STATUSES } from '../../pfif/model.ts';
import { asAge, asBirthDate, asCountry, asEmail, asPhone, MAX_ID_LENGTH, type ValueFormat } from '../../pfif/values.ts';
import type { Case } from '../case.ts';
import type { HistoryEvent } from '../history.ts';
import { call, defineApi } from './contract.ts';

export const MAX_LINE_LENGTH = 300;
export const MAX_TEXT_LENGTH = 10_000;

/** The reasons that the form records with a restriction. They are stored and exported in these words. */
export const RESTRICTION_REASONS = { noConsent: 'No consent', childAlone: 'Child alone', atRisk: 'At risk' } as const;

const line = z.string().trim().max(MAX_LINE_LENGTH).optional();
const text = z.string().trim().max(MAX_TEXT_LENGTH).optional();

function lineOf(format: ValueFormat, expected: string): typeof line {
  return line.refine((value) => !value || format(value) !== undefined, `It must be ${expected}`);
}
const phone = lineOf(asPhone, 'a phone number in digits');
const email = lineOf(asEmail, 'an e-mail address');

/** What the person form edits. An empty field is an unknown value. */
export const personFieldsSchema = z
  .object({
    given_name: line,
    family_name: line,
    alternate_names: line,
    sex: z.enum(SEXES).optional(),
    age: lineOf(asAge, 'a number of years or a range such as 30-35'),
    date_of_birth: lineOf(asBirthDate, 'a real date as YYYY, YYYY-MM or YYYY-MM-DD'),
    description: text,
    home_street: line,
    home_neighborhood: line,
    home_city: line,
    home_state: line,
    home_postal_code: line,
    home_country: lineOf(asCountry, 'a two-letter country code'),
  })
  .refine((person) => person.given_name || person.family_name || person.description, {
    path: ['given_name'],
    error: 'Give a name or, if none is known, a description',
  });
export type PersonFields = z.infer<typeof personFieldsSchema>;

export const noteFieldsSchema = z.object({
  status: z.enum(STATUSES).optional(),
  author_made_contact: z.enum(['true', 'false']).optional(),
  last_known_location: line,
  text,
  phone_of_found_person: phone,
  email_of_found_person: email,
  /** Whoever gave the news, where that is not the member of staff. */
  author_name: line,
  author_phone: phone,
  author_email: email,
});
export type NoteFields = z.infer<typeof noteFieldsSchema>;

export const newsSchema = noteFieldsSchema.refine((note) => note.status || note.text || note.last_known_location, {
  path: ['text'],
  error: 'A note needs a status, a place or some text',
});

export const protectionSchema = z.object({
  consent: z.enum(['given', 'refused', 'unable']),
  childAlone: z.boolean(),
  atRisk: z.boolean(),
  /** Lists a child who is alone all the same. */
  listChild: z.boolean().optional(),
});
export type Protection = z.infer<typeof protectionSchema>;

/** Why a new record is restricted; empty if it is not. */
export function restrictionsOf({ consent, childAlone, atRisk, listChild }: Partial<Protection>): string[] {
  const { noConsent, childAlone: alone, atRisk: risk } = RESTRICTION_REASONS;
  return [consent === 'refused' && noConsent, childAlone && !listChild && alone, atRisk && risk].filter(
    (reason) => typeof reason === 'string',
  );
}

const id = z.string().max(MAX_ID_LENGTH);
const byId = z.object({ id });
const reason = z.string().trim().min(1).max(1000);
const withReason = z.object({ id, reason });

export const personApi = defineApi('person', {
  /** Null for someone who is unknown, erased, or restricted from the caller: the three look alike. */
  get: call('volunteer', byId).returns<Case | null>(),
  history: call('volunteer', byId).returns<HistoryEvent[]>(),
  register: call(
    'volunteer',
    z.object({ person: personFieldsSchema, note: noteFieldsSchema, remarks: text, protection: protectionSchema }),
  ).returns<{ id: string; restricted: boolean }>(),
  edit: call('volunteer', z.object({ id, person: personFieldsSchema, remarks: text })).returns(),
  delete: call('volunteer', byId).returns(),
  restore: call('volunteer', byId).returns(),
  extend: call('volunteer', z.object({ id, days: z.int().min(1).max(3650) })).returns(),
  restrict: call('volunteer', withReason).returns(),
  /** Takes a note's id too. */
  vouch: call('caseworker', byId).returns(),
  liftRestriction: call('coordinator', byId).returns(),
  takeDown: call('coordinator', withReason).returns(),
});

export const noteApi = defineApi('note', {
  add: call('volunteer', z.object({ personId: id, note: newsSchema })).returns<string>(),
  edit: call('volunteer', z.object({ id, personId: id, note: newsSchema })).returns(),
  retract: call('volunteer', byId).returns(),
  flag: call('coordinator', withReason).returns(),
  unflag: call('coordinator', byId).returns(),
  releaseDeath: call('coordinator', byId).returns(),
});

export function fullNameOf({
  given_name = '',
  family_name = '',
}: Pick<PersonFields, 'given_name' | 'family_name'>): string {
  return `${given_name.trim()} ${family_name.trim()}`.trim();
}
