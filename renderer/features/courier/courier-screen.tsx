import { Alert, Anchor, Button, Checkbox, FileButton, Group, SimpleGrid, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { CircleCheck, Download, FolderOpen, Info, TriangleAlert } from 'lucide-react';
import { type ReactNode, useRef, useState } from 'react';
import { Link } from 'wouter';
import { type CourierReport, courierApi } from '../../../shared/api/courier.ts';
import { downloadFile, uploadFile } from '../../api/client.ts';
import { useCall } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { ProgressBar } from '../../components/job-progress.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page, Section } from '../../components/page.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import { WatchedFolder } from './watched-folder.tsx';

export function CourierScreen(): ReactNode {
  const t = useMessages(messages);
  const recipients = useCall(courierApi.recipients, undefined);
  return (
    <Page title={t('title')} description={t('description')}>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        <Section title={t('send')}>
          <Loaded query={recipients}>{(names) => (names.length > 0 ? <Send to={names} /> : <NoRecipients />)}</Loaded>
        </Section>
        <Receive />
      </SimpleGrid>
      <WatchedFolder />
    </Page>
  );
}

function NoRecipients(): ReactNode {
  const t = useMessages(messages);
  return (
    <Alert color="blue" icon={<Info size={18} />}>
      {t('noRecipients')}{' '}
      {useHasRole('coordinator') && (
        <Anchor component={Link} href="/certificates" size="sm" underline="always">
          {t('trustACentre')}
        </Anchor>
      )}
    </Alert>
  );
}

function Send({ to }: { to: string[] }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const [photos, setPhotos] = useState(true);
  const saving = useMutation({ mutationFn: () => downloadFile(courierApi.write, { photos }) });
  return (
    <>
      <Text size="sm">{t('readableBy', { centres: format.list(to) })}</Text>
      <Checkbox label={t('withPhotos')} checked={photos} onChange={(event) => setPhotos(event.target.checked)} />
      <FailureAlert error={saving.error} />
      <Group>
        <Button leftSection={<Download size={16} />} loading={saving.isPending} onClick={() => saving.mutate()}>
          {t('saveFile')}
        </Button>
      </Group>
    </>
  );
}

function Receive(): ReactNode {
  const t = useMessages(messages);
  const [fraction, setFraction] = useState(0);
  const cancelling = useRef<AbortController>(null);
  const resetPicker = useRef<() => void>(null);
  const reading = useMutation({
    mutationFn(file: File) {
      cancelling.current = new AbortController();
      setFraction(0);
      const onProgress = (sent: number, total: number): void => setFraction(sent / total);
      return uploadFile(courierApi.read, undefined, file, { signal: cancelling.current.signal, onProgress });
    },
    onSettled: () => resetPicker.current?.(),
  });
  return (
    <Section title={t('receive')}>
      <Text size="sm">{t('receiveHelp')}</Text>
      {reading.isPending ? (
        <ProgressBar
          label={t('reading')}
          fraction={fraction < 1 ? fraction : undefined}
          onCancel={() => cancelling.current?.abort()}
        />
      ) : (
        <Group>
          <FileButton resetRef={resetPicker} onChange={(file) => file && reading.mutate(file)}>
            {(props) => (
              <Button {...props} variant="default" leftSection={<FolderOpen size={16} />}>
                {t('openFile')}
              </Button>
            )}
          </FileButton>
        </Group>
      )}
      <FailureAlert error={reading.error} />
      {reading.data && <Outcome report={reading.data} />}
    </Section>
  );
}

function Outcome({ report: { sender, added, batches, complete, problems } }: { report: CourierReport }): ReactNode {
  const t = useMessages(messages);
  const isWell = problems.length === 0;
  const Icon = isWell ? CircleCheck : TriangleAlert;
  return (
    <Alert color={isWell ? 'green' : 'yellow'} icon={<Icon size={18} />} title={t('from', { centre: sender })}>
      {batches.stored > 0 ? t('added', added) : t('nothingNew')} {!isWell && t(complete ? 'partlyDamaged' : 'cutOff')}
    </Alert>
  );
}
