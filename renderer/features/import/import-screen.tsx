import { Paper } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import type { ReactNode } from 'react';
import { useStaff } from '../../api/session.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { ProgressBar } from '../../components/job-progress.tsx';
import { Page } from '../../components/page.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { DropArea } from './drop-area.tsx';
import { useImportFlow } from './import-flow.ts';
import { ImportOutcome } from './import-outcome.tsx';
import { ListReview } from './list-review.tsx';
import { messages } from './messages.ts';
import { PastImports } from './past-imports.tsx';
import { PfifReview } from './pfif-review.tsx';

export function ImportScreen(): ReactNode {
  const t = useMessages(messages);
  const [flow, { file, job, upload, error, choices, waiting }] = useImportFlow(useStaff().fingerprint);
  // A browser would leave the console to show a file that is dropped beside the area.
  useWindowEvent('dragover', (event) => event.preventDefault());
  useWindowEvent('drop', (event) => event.preventDefault());

  if (file && job)
    return <ImportOutcome file={file} job={job} waiting={waiting.length} onDone={() => flow.openNext()} />;
  if (file?.kind === 'list') return <ListReview key={file.fileId} flow={flow} file={file} choices={choices} />;
  if (file) return <PfifReview flow={flow} file={file} />;
  return (
    <Page title={t('title')} description={t('description')}>
      <FailureAlert error={error} />
      {upload ? (
        <Paper withBorder p="xl">
          <ProgressBar
            label={t('opening', { name: upload.name })}
            fraction={upload.fraction}
            onCancel={() => flow.open([])}
          />
        </Paper>
      ) : (
        <DropArea onFiles={(files) => flow.open(files)} />
      )}
      <PastImports />
    </Page>
  );
}
