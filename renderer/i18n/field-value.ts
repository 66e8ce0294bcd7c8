import { SEXES, STATUSES } from '../../pfif/model.ts';
import { common, statusMessages } from './common-messages.ts';
import { useFormat } from './format.ts';
import { useMessages } from './translate.ts';

/** Puts a PFIF value into the reader's words. Addresses on the web stay plain text: nothing here leads off this machine. */
export function useFieldValue(): (field: string, value: string) => string {
  const word = useMessages(common);
  const statusWord = useMessages(statusMessages);
  const format = useFormat();
  const formats = new Map<string, (value: string) => string | undefined>([
    ['sex', (value) => SEXES.filter((sex) => sex === value).map((sex) => word(sex))[0]],
    ['status', (value) => STATUSES.filter((status) => status === value).map((status) => statusWord(status))[0]],
    ['age', format.digits],
    ['date_of_birth', format.birthDate],
    ['source_date', format.dateTime],
    ['expiry_date', format.date],
    ['home_country', format.country],
  ]);
  return (field, value) => formats.get(field)?.(value) ?? value;
}
