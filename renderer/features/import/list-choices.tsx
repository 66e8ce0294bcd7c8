import { Checkbox, NativeSelect, Stack, TextInput } from '@mantine/core';
import type { ReactNode } from 'react';
import type { Status } from '../../../pfif/model.ts';
import { Section } from '../../components/page.tsx';
import { common, statusMessages } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import type { ChoiceProps } from './choice-props.ts';
import { fieldMessages } from './field-messages.ts';
import { messages } from './messages.ts';

const LIST_STATUSES = ['believed_alive', 'believed_missing', 'information_sought', 'believed_dead'] as const;
const CODE_PAGES = {
  'windows-1252': 'José Müller',
  'windows-1250': 'Łukasz Dvořák',
  'windows-1254': 'Ayşe Yılmaz',
  'windows-1256': 'العربية',
  'windows-1251': 'Кириллица',
  'windows-1253': 'Ελληνικά',
  'windows-1255': 'עברית',
  gb18030: '简体中文',
  big5: '繁體中文',
  shift_jis: '日本語',
  'euc-kr': '한국어',
};

export function WholeListChoices({ choices, onChoose }: ChoiceProps): ReactNode {
  const t = useMessages(messages);
  const label = useMessages(fieldMessages);
  const status = useMessages(statusMessages);
  const word = useMessages(common);
  return (
    <Section title={t('everyone')} description={t('everyoneHelp')}>
      <NativeSelect
        label={label('status')}
        data={[{ value: '', label: t('asInList') }, ...LIST_STATUSES.map((value) => ({ value, label: status(value) }))]}
        value={choices.status ?? ''}
        onChange={(event) => onChoose({ status: (event.target.value || undefined) as Status | undefined })}
      />
      <TextInput
        label={t('place')}
        placeholder={t('placeExample')}
        maxLength={500}
        value={choices.place ?? ''}
        onChange={(event) => onChoose({ place: event.target.value || undefined })}
      />
      <Checkbox
        label={t('restrictAll')}
        description={t('restrictAllHelp')}
        checked={choices.restrict !== undefined}
        onChange={(event) => onChoose({ restrict: event.target.checked ? word('restricted') : undefined })}
      />
    </Section>
  );
}

/** The sheets of a workbook, or the code page of a text file that is not in Unicode. */
export function ReadingChoices({ preview: { sheets, encoding }, choices, onChoose }: ChoiceProps): ReactNode {
  const t = useMessages(messages);
  if (sheets.length > 1) {
    const read = choices.sheets ?? sheets.filter(({ isRead }) => isRead).map(({ name }) => name);
    return (
      <Section title={t('sheets')}>
        <Checkbox.Group aria-label={t('sheets')} value={read} onChange={(names) => onChoose({ sheets: names })}>
          <Stack gap="xs">
            {sheets.map(({ name, isHidden }) => (
              <Checkbox key={name} value={name} label={<bdi>{name}</bdi>} description={isHidden && t('hiddenSheet')} />
            ))}
          </Stack>
        </Checkbox.Group>
      </Section>
    );
  }
  if (!encoding || encoding.startsWith('utf')) return null;
  const pages = Object.entries({ [encoding]: '', ...CODE_PAGES }).map(([value, sample]) => ({
    value,
    label: sample ? `${value}: ${sample}` : value,
  }));
  return (
    <Section title={t('letters')} description={t('lettersHelp')}>
      <NativeSelect
        aria-label={t('letters')}
        data={pages}
        value={choices.encoding ?? encoding}
        onChange={(event) => onChoose({ encoding: event.target.value })}
      />
    </Section>
  );
}
