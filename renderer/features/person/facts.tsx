import { Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import type { Sex, Status } from '../../../pfif/model.ts';
import { common, statusMessages } from '../../i18n/common-messages.ts';
import { fieldMessages } from '../../i18n/field-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import classes from './person.module.css';

export type FieldName = keyof typeof fieldMessages.en;
type Source = Partial<Record<FieldName, string>>;

/** Puts a PFIF value into the reader's words. Addresses on the web stay plain text: nothing here leads off this machine. */
export function useFieldValue(): (field: FieldName, value: string) => string {
  const word = useMessages(common);
  const status = useMessages(statusMessages);
  const format = useFormat();
  const formats: Partial<Record<FieldName, (value: string) => string>> = {
    sex: (sex) => word(sex as Sex),
    status: (value) => status(value as Status),
    age: format.digits,
    date_of_birth: format.birthDate,
    expiry_date: format.date,
    home_country: format.country,
  };
  return (field, value) => formats[field]?.(value) ?? value;
}

/** Labelled values. Where merged records differ, every value is shown. */
export function Facts({ fields, sources }: { fields: readonly FieldName[]; sources: Source[] }): ReactNode {
  const t = useMessages(messages);
  const label = useMessages(fieldMessages);
  const inWords = useFieldValue();
  const rows = fields
    .map((field) => ({ field, values: [...new Set(sources.flatMap((source) => source[field] || []))] }))
    .filter(({ values }) => values.length > 0);
  if (rows.length === 0) return null;
  return (
    <dl className={classes.facts}>
      {rows.map(({ field, values }) => (
        <Fragment key={field}>
          <dt>{label(field)}</dt>
          <dd>
            {values.map((value) => (
              <div key={value} className="as-typed">
                {inWords(field, value)}
              </div>
            ))}
            {values.length > 1 && (
              <Text size="xs" c="yellow" fw={600}>
                {t('differs')}
              </Text>
            )}
          </dd>
        </Fragment>
      ))}
    </dl>
  );
}
