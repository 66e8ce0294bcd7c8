import { SEXES, STATUSES } from '../../../pfif/model.ts';
import { common, statusMessages } from '../../i18n/common-messages.ts';
import { fieldMessages } from '../../i18n/field-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

function hasLabel(field: string): field is keyof typeof fieldMessages.en {
  return Object.hasOwn(fieldMessages.en, field);
}

/** Puts a PFIF field and its value into the reader's words. */
export function useFieldText(): { labelOf(field: string): string; textOf(field: string, value: string): string } {
  const t = useMessages(messages);
  const label = useMessages(fieldMessages);
  const word = useMessages(common);
  const statusWord = useMessages(statusMessages);
  const format = useFormat();
  return {
    labelOf(field) {
      if (field === 'source_date') return t('written');
      return hasLabel(field) ? label(field) : field;
    },
    textOf(field, value) {
      const sex = SEXES.find((each) => field === 'sex' && each === value);
      const status = STATUSES.find((each) => field === 'status' && each === value);
      if (sex) return word(sex);
      if (status) return statusWord(status);
      return field === 'source_date' ? format.dateTime(value) : value;
    },
  };
}
