import { Button } from '@mantine/core';
import { FileUp } from 'lucide-react';
import type { ReactNode } from 'react';
import { importsApi, type StagedFile } from '../../../shared/api/imports.ts';
import type { ListChoices } from '../../../shared/lists.ts';
import { useAction } from '../../api/hooks.ts';
import { Page } from '../../components/page.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import type { ImportFlow } from './import-flow.ts';
import { messages } from './messages.ts';

interface ReviewPageProps {
  flow: ImportFlow;
  file: StagedFile;
  choices: ListChoices;
  summary: string;
  isReady: boolean;
  children: ReactNode;
}

/** The frame of a preview, with the buttons that import the file or leave it. */
export function ReviewPage({ flow, file, choices, summary, isReady, children }: ReviewPageProps): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const start = useAction(importsApi.start, { onSuccess: (job) => flow.follow(job) });
  const actions = (
    <>
      <Button variant="default" onClick={() => flow.openNext()}>
        {word('cancel')}
      </Button>
      <Button
        leftSection={<FileUp size={16} />}
        disabled={!isReady}
        loading={start.isPending}
        onClick={() => start.mutate({ fileId: file.fileId, choices })}
      >
        {t('importNow')}
      </Button>
    </>
  );
  return (
    <Page title={<bdi>{file.name}</bdi>} description={<span role="status">{summary}</span>} actions={actions}>
      {children}
    </Page>
  );
}
