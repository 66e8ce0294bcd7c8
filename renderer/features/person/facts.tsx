import { Text } from '@mantine/core';
import { Fragment, type ReactNode } from 'react';
import { fieldMessages } from '../../i18n/field-messages.ts';
import { useFieldValue } from '../../i18n/field-value.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import classes from './person.module.css';

export type FieldName = keyof typeof fieldMessages.en;
type Source = Partial<Record<FieldName, string>>;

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
