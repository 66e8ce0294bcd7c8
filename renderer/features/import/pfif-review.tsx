import type { ReactNode } from 'react';
import { importsApi, type StagedFile } from '../../../shared/api/imports.ts';
import { useCall } from '../../api/hooks.ts';
import { Loaded } from '../../components/loaded.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import type { ImportFlow } from './import-flow.ts';
import { messages } from './messages.ts';
import { PeoplePreview } from './people-preview.tsx';
import { ReviewPage } from './review-page.tsx';

export function PfifReview({ flow, file }: { flow: ImportFlow; file: StagedFile }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const people = useCall(importsApi.previewPfif, { fileId: file.fileId }, { live: false });
  return (
    <ReviewPage
      flow={flow}
      file={file}
      choices={{}}
      summary={t('pfifSummary', { size: format.bytes(file.size) })}
      isReady={people.isSuccess}
    >
      <Loaded query={people}>{(found) => <PeoplePreview people={found} />}</Loaded>
    </ReviewPage>
  );
}
