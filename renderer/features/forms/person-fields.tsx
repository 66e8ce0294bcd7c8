import { Group, NativeSelect, SimpleGrid, Stack } from '@mantine/core';
import { type ReactNode, useMemo } from 'react';
import { SEXES } from '../../../pfif/model.ts';
import { Section } from '../../components/page.tsx';
import { common } from '../../i18n/common-messages.ts';
import { fieldMessages } from '../../i18n/field-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useLanguage } from '../../i18n/language.ts';
import { useMessages } from '../../i18n/translate.ts';
import { Field, type Form } from './fields.tsx';
import { messages } from './messages.ts';

const LETTERS = [...'ABCDEFGHIJKLMNOPQRSTUVWXYZ'];
/** Codes that have a name but are no country. */
const NOT_COUNTRIES = new Set(['EU', 'EZ', 'UN', 'QO', 'XA', 'XB', 'ZZ']);

function CountryField({ form }: { form: Form }): ReactNode {
  const t = useMessages(messages);
  const label = useMessages(fieldMessages);
  const format = useFormat();
  const language = useLanguage();
  const countries = useMemo(
    () =>
      LETTERS.flatMap((first) => LETTERS.map((second) => first + second))
        // A retired code, such as DD, turns into its successor.
        .filter(
          (code) =>
            !NOT_COUNTRIES.has(code) && format.country(code) !== code && new Intl.Locale(`und-${code}`).region === code,
        )
        .map((code) => ({ value: code, label: format.country(code) }))
        .sort((a, b) => a.label.localeCompare(b.label, language)),
    [format, language],
  );
  return (
    <NativeSelect
      label={label('home_country')}
      data={[{ value: '', label: t('unknown') }, ...countries]}
      value={form.values.home_country ?? ''}
      onChange={({ target }) => form.change({ home_country: target.value })}
    />
  );
}

export function WhoSection({ form, photo }: { form: Form; photo?: ReactNode }): ReactNode {
  const t = useMessages(messages);
  const label = useMessages(fieldMessages);
  const word = useMessages(common);
  return (
    <Section title={t('who')}>
      <SimpleGrid cols={2} spacing="sm">
        <Field form={form} field="given_name" autoFocus />
        <Field form={form} field="family_name" />
      </SimpleGrid>
      <SimpleGrid cols={3} spacing="sm">
        <NativeSelect
          label={label('sex')}
          data={[{ value: '', label: t('unknown') }, ...SEXES.map((value) => ({ value, label: word(value) }))]}
          value={form.values.sex ?? ''}
          onChange={({ target }) => form.change({ sex: SEXES.find((sex) => sex === target.value) })}
        />
        <Field form={form} field="age" placeholder={t('ageHint')} />
        <Field form={form} field="date_of_birth" placeholder={t('birthHint')} />
      </SimpleGrid>
      <Group align="flex-end" wrap="nowrap">
        <Stack gap="sm" flex={1}>
          <Field form={form} field="alternate_names" placeholder={t('otherNamesHint')} />
          <Field form={form} field="description" description={t('descriptionHint')} rows={2} />
        </Stack>
        {photo}
      </Group>
    </Section>
  );
}

export function HomeSection({ form }: { form: Form }): ReactNode {
  const t = useMessages(messages);
  return (
    <Section title={t('home')}>
      <SimpleGrid cols={3} spacing="sm">
        <Field form={form} field="home_street" />
        <Field form={form} field="home_neighborhood" />
        <Field form={form} field="home_city" />
        <Field form={form} field="home_state" />
        <Field form={form} field="home_postal_code" />
        <CountryField form={form} />
      </SimpleGrid>
    </Section>
  );
}
