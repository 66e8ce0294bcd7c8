import { Button, FileInput, Group, List, Paper, Radio, SimpleGrid, Stack, Text, TextInput } from '@mantine/core';
import { Download, Handshake } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import {
  type Centre,
  COMPARED_DIGITS,
  centresApi,
  groupedFingerprint,
  type TrustedCentres,
} from '../../../shared/api/certificates.ts';
import { downloadFile, uploadFile } from '../../api/client.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { refreshLiveQueries } from '../../api/query-client.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { notifyDone, notifyFailure } from '../../components/notify.tsx';
import { Section } from '../../components/page.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

function TrustDialog({ onClose }: { onClose(): void }): ReactNode {
  const t = useMessages(messages);
  const [file, setFile] = useState<File | null>(null);
  const [fingerprint, setFingerprint] = useState('');
  async function trust(): Promise<void> {
    const { name } = await uploadFile(centresApi.trust, { fingerprint }, file as File);
    notifyDone(t('nowTrusted', { name }));
    await refreshLiveQueries('own-change');
  }
  return (
    <ConfirmDialog
      opened
      title={t('trustCentre')}
      confirmLabel={t('trustConfirm')}
      disabled={!file || !fingerprint.trim()}
      onConfirm={trust}
      onClose={onClose}
    >
      {t('trustHelp')}
      <FileInput data-autofocus label={t('theirFile')} placeholder={t('chooseFile')} value={file} onChange={setFile} />
      <TextInput
        dir="ltr"
        label={t('theirFingerprint')}
        description={t('theirFingerprintHelp')}
        maxLength={200}
        value={fingerprint}
        onChange={(event) => setFingerprint(event.target.value)}
      />
    </ConfirmDialog>
  );
}

function DistrustDialog({ centre: { name, fingerprint }, onClose }: { centre: Centre; onClose(): void }): ReactNode {
  const t = useMessages(messages);
  const [choice, setChoice] = useState('');
  const distrust = useAction(centresApi.distrust, { inlineError: true });
  const confirm = (): Promise<unknown> => distrust.mutateAsync({ fingerprint, keepRecords: choice === 'keep' });
  return (
    <ConfirmDialog
      opened
      danger
      title={t('distrustTitle', { name })}
      confirmLabel={t('distrust')}
      disabled={!choice}
      onConfirm={confirm}
      onClose={onClose}
    >
      {t('distrustHelp')}
      <Radio.Group label={t('theirRecords')} value={choice} onChange={setChoice}>
        <Stack gap="xs" mt={6}>
          <Radio value="keep" label={t('keepRecords')} description={t('keepRecordsHelp')} />
          <Radio value="set-aside" label={t('setAside')} description={t('setAsideHelp')} />
        </Stack>
      </Radio.Group>
    </ConfirmDialog>
  );
}

function OwnCentre({ own: { fingerprint } }: { own: Centre }): ReactNode {
  const t = useMessages(messages);
  return (
    <Section title={t('ownTitle')} description={t('ownHelp')}>
      <List type="ordered" size="sm" spacing={4}>
        {(['stepSave', 'stepRead', 'stepBoth'] as const).map((step) => (
          <List.Item key={step}>{t(step)}</List.Item>
        ))}
      </List>
      <Paper withBorder p="sm" bg="var(--app-canvas)" ta="center">
        <Text size="xs" c="dimmed">
          {t('ownFingerprint')}
        </Text>
        <Text dir="ltr" ff="monospace" fz={22} fw={600}>
          {groupedFingerprint(fingerprint.slice(0, COMPARED_DIGITS))}
        </Text>
        <Text dir="ltr" ff="monospace" size="xs" c="dimmed">
          {groupedFingerprint(fingerprint.slice(COMPARED_DIGITS))}
        </Text>
      </Paper>
      <Button
        variant="default"
        w="fit-content"
        leftSection={<Download size={16} />}
        onClick={() => downloadFile(centresApi.ownFile, undefined).catch(notifyFailure)}
      >
        {t('saveOwn')}
      </Button>
    </Section>
  );
}

function Trusted({ trusted }: Pick<TrustedCentres, 'trusted'>): ReactNode {
  const t = useMessages(messages);
  const [isAdding, setIsAdding] = useState(false);
  const [leaving, setLeaving] = useState<Centre>();
  return (
    <Section
      title={t('trustedTitle')}
      actions={
        <Button leftSection={<Handshake size={16} />} onClick={() => setIsAdding(true)}>
          {t('trustCentre')}
        </Button>
      }
    >
      {trusted.length === 0 && (
        <Text size="sm" c="dimmed">
          {t('noneTrusted')}
        </Text>
      )}
      {trusted.map((centre) => (
        <Group
          key={centre.fingerprint}
          justify="space-between"
          wrap="nowrap"
          pt="xs"
          style={{ borderTop: '1px solid var(--app-line)' }}
        >
          <div>
            <Text size="sm" fw={600}>
              <bdi>{centre.name}</bdi>
            </Text>
            <Text size="xs" c="dimmed">
              {t(centre.role)} · <bdi dir="ltr">{groupedFingerprint(centre.fingerprint.slice(0, COMPARED_DIGITS))}</bdi>
            </Text>
          </div>
          {centre.role === 'centre' && (
            <Button variant="default" size="xs" flex="none" onClick={() => setLeaving(centre)}>
              {t('distrust')}
            </Button>
          )}
        </Group>
      ))}
      {isAdding && <TrustDialog onClose={() => setIsAdding(false)} />}
      {leaving && <DistrustDialog centre={leaving} onClose={() => setLeaving(undefined)} />}
    </Section>
  );
}

export function OtherCentres(): ReactNode {
  return (
    <Loaded query={useCall(centresApi.list, undefined)}>
      {({ own, trusted }) => (
        <SimpleGrid cols={{ base: 1, md: 2 }}>
          <OwnCentre own={own} />
          <Trusted trusted={trusted} />
        </SimpleGrid>
      )}
    </Loaded>
  );
}
