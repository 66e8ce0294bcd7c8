import { Alert, Group, Radio } from '@mantine/core';
import { CircleCheck, CircleHelp } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { importsApi } from '../../../shared/api/imports.ts';
import type { DateOrder, ListChoices, ListPreview, ListQuestion } from '../../../shared/lists.ts';
import { useCall } from '../../api/hooks.ts';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { localeOf, useLanguage } from '../../i18n/language.ts';
import { useMessages } from '../../i18n/translate.ts';
import { type ChoiceProps, withHeaderRow } from './choice-props.ts';
import { messages } from './messages.ts';

interface AskProps {
  question: string;
  help?: string;
  /** Labels by value. */
  options: Record<string, string>;
  answer: string | undefined;
  onAnswer(value: string): void;
}

function Ask({ question, help, options, answer, onAnswer }: AskProps): ReactNode {
  const Icon = answer === undefined ? CircleHelp : CircleCheck;
  return (
    <Alert color={answer === undefined ? 'yellow' : 'gray'} icon={<Icon size={20} />} role="group" py="sm">
      <Radio.Group label={question} description={help} value={answer ?? null} onChange={onAnswer}>
        <Group mt="xs" gap="xl">
          {Object.entries(options).map(([value, label]) => (
            <Radio
              key={value}
              value={value}
              styles={{ radio: { borderColor: 'currentColor' } }}
              label={<bdi>{label}</bdi>}
            />
          ))}
        </Group>
      </Radio.Group>
    </Alert>
  );
}

function keyOf(question: ListQuestion): string {
  return question.kind === 'header' ? `header ${question.sheet}` : question.kind;
}

/** A question stays once it is answered, so that the answer can be changed. */
export function ListQuestions({ preview, choices, onChoose }: ChoiceProps): ReactNode {
  const [asked, setAsked] = useState<ListQuestion[]>([]);
  const fresh = preview.questions.find((question) => !asked.some((other) => keyOf(other) === keyOf(question)));
  if (fresh) setAsked([...asked, fresh]);
  const isAnswered = (question: ListQuestion): boolean => answerTo(question, choices) !== undefined;
  return asked
    .filter((question) => isAnswered(question) || preview.questions.some((open) => keyOf(open) === keyOf(question)))
    .map((question) => <Question key={keyOf(question)} question={question} choices={choices} onChoose={onChoose} />);
}

function answerTo(question: ListQuestion, choices: ListChoices): string | undefined {
  if (question.kind === 'header') return choices.headerRows?.[question.sheet]?.toString();
  return { encoding: choices.encoding, 'date-order': choices.dateOrder, 'letter-m': choices.letterM }[question.kind];
}

function Question({
  question,
  choices,
  onChoose,
}: Omit<ChoiceProps, 'preview'> & { question: ListQuestion }): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const locale = localeOf(useLanguage());
  const answer = answerTo(question, choices);
  const spell = (date: string): string =>
    new Date(date).toLocaleDateString(locale, { dateStyle: 'long', timeZone: 'UTC' });
  switch (question.kind) {
    case 'encoding': {
      const options = Object.fromEntries(question.readings.map(({ encoding, sample }) => [encoding, sample]));
      return (
        <Ask
          question={t('askEncoding')}
          options={options}
          answer={answer}
          onAnswer={(encoding) => onChoose({ encoding })}
        />
      );
    }
    case 'header':
      return (
        <Ask
          question={t('askHeader', { row: question.row, sample: question.sample })}
          options={{ 0: t('isPerson'), [question.row]: t('isHeader') }}
          answer={answer}
          onAnswer={(row) =>
            onChoose(
              withHeaderRow({ ...choices, columns: movedTo(choices, question, row) }, question.sheet, Number(row)),
            )
          }
        />
      );
    case 'date-order':
      return (
        <Ask
          question={t('askDate', { value: question.value, column: question.column })}
          help={t('askDateHelp')}
          options={{ dmy: spell(question.dmy), mdy: spell(question.mdy) }}
          answer={answer}
          onAnswer={(order) => onChoose({ dateOrder: order as DateOrder })}
        />
      );
    case 'letter-m':
      return (
        <Ask
          question={t('askLetterM', { column: question.column })}
          options={{ female: `${word('female')} (mujer)`, male: `${word('male')} (masculino)` }}
          answer={answer}
          onAnswer={(sex) => onChoose({ letterM: sex as 'female' | 'male' })}
        />
      );
  }
}

/** Whether the first row is a person changes nothing about what the columns hold. */
function movedTo({ columns = {} }: ListChoices, { sheet }: { sheet: string }, row: string): ListChoices['columns'] {
  return Object.fromEntries(
    Object.entries(columns).map(([key, field]) => [
      key.startsWith(`${sheet}!`) ? key.replace(/\d+$/, row) : key,
      field,
    ]),
  );
}

/** A file with half of an earlier list's people is likely enough to be that list for the user to have to say. */
export function unsettledList({ earlier: [closest] }: ListPreview, { continues }: ListChoices): boolean {
  return closest !== undefined && !closest.isContained && closest.shared * 2 >= closest.rows && continues === undefined;
}

export function EarlierLists({ preview, choices, onChoose }: ChoiceProps): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const past = useCall(importsApi.past, undefined).data;
  const [closest] = preview.earlier;
  if (!closest) return null;
  const { importId, importedAt, shared, rows, isContained } = closest;
  const facts = {
    name: past?.find(({ id }) => id === importId)?.name ?? '…',
    when: format.dateTime(importedAt),
    shared,
    rows,
  };
  const usual = isContained ? importId : unsettledList(preview, choices) ? undefined : 'none';
  return (
    <Ask
      question={t(isContained ? 'holdsEarlier' : 'sharesEarlier', facts)}
      options={{ [importId]: t('sameList'), none: t('otherList') }}
      answer={choices.continues ?? usual}
      onAnswer={(continues) => onChoose({ continues })}
    />
  );
}
