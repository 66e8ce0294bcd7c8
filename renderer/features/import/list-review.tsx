import { Grid, Stack } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { type ReactNode, useState } from 'react';
import { importsApi, type StagedFile } from '../../../shared/api/imports.ts';
import type { ListChoices, ListPreview } from '../../../shared/lists.ts';
import { useCall } from '../../api/hooks.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { Loading } from '../../components/loaded.tsx';
import { useFormat } from '../../i18n/format.ts';
import { type Translate, useMessages } from '../../i18n/translate.ts';
import { ColumnMapping } from './column-mapping.tsx';
import type { ImportFlow } from './import-flow.ts';
import { ReadingChoices, WholeListChoices } from './list-choices.tsx';
import { EarlierLists, ListQuestions, unsettledList } from './list-questions.tsx';
import { messages } from './messages.ts';
import { PeoplePreview } from './people-preview.tsx';
import { ReviewPage } from './review-page.tsx';

const TYPING_PAUSE_MS = 250;

interface ListReviewProps {
  flow: ImportFlow;
  file: StagedFile;
  choices: ListChoices;
}

export function ListReview({ flow, file, choices }: ListReviewProps): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const [asked] = useDebouncedValue(choices, TYPING_PAUSE_MS);
  const query = useCall(
    importsApi.previewList,
    { fileId: file.fileId, choices: asked },
    { live: false, keepPrevious: true },
  );
  // A choice that fails leaves the last preview in place, so that the choice can be taken back.
  const [preview, setPreview] = useState<ListPreview>();
  if (query.data && query.data !== preview) setPreview(query.data);
  const isCurrent = asked === choices && query.isSuccess && !query.isPlaceholderData;
  const isOpen = preview !== undefined && (preview.questions.length > 0 || unsettledList(preview, choices));
  const isReady = isCurrent && !isOpen && query.data.rows > 0;
  const props = preview && { preview, choices, onChoose: (changes: ListChoices) => flow.choose(changes) };

  return (
    <ReviewPage
      flow={flow}
      file={file}
      choices={choices}
      summary={format.facts(preview ? summaryOf(preview, isOpen, t) : [])}
      isReady={isReady}
    >
      <FailureAlert error={query.error} />
      {!props && query.isPending && <Loading />}
      {props && (
        <>
          <ListQuestions {...props} />
          <EarlierLists {...props} />
          <Grid>
            <Grid.Col span={{ base: 12, md: 8 }}>
              <Stack>
                {props.preview.tables.map((table) => (
                  <ColumnMapping key={`${table.sheet}!${table.headerRow}`} table={table} {...props} />
                ))}
              </Stack>
            </Grid.Col>
            <Grid.Col span={{ base: 12, md: 4 }}>
              <Stack>
                <WholeListChoices {...props} />
                <ReadingChoices {...props} />
              </Stack>
            </Grid.Col>
          </Grid>
          <PeoplePreview people={props.preview.people} />
        </>
      )}
    </ReviewPage>
  );
}

function summaryOf(
  { rows, known, refused }: ListPreview,
  isOpen: boolean,
  t: Translate<keyof typeof messages.en>,
): (string | false)[] {
  if (rows === 0) return [t('nothingYet')];
  return [
    t('rowCount', { count: rows }),
    known > 0 && t('knownCount', { count: known }),
    refused > 0 && t('refusedCount', { count: refused }),
    t(isOpen ? 'answerFirst' : 'notSavedYet'),
  ];
}
