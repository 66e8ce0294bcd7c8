import { Alert, Button, Group, NativeSelect, Radio, Stack, Text } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { Download, ShieldAlert } from 'lucide-react';
import { type FormEvent, type ReactNode, useState } from 'react';
import { PFIF_VERSIONS, type PfifVersion } from '../../../pfif/model.ts';
import { exportsApi } from '../../../shared/api/exports.ts';
import type { ExportAudience, ExportChoices, ExportFormat } from '../../../shared/exchange.ts';
import { downloadFile } from '../../api/client.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

/** The safest first, and so by default. */
const AUDIENCES = ['public', 'partner', 'staff'] as const satisfies ExportAudience[];
const FORMATS = ['xlsx', 'csv', 'pfif', 'atom', 'rss'] as const satisfies ExportFormat[];

interface ExportFormProps {
  people: Pick<ExportChoices, 'ids' | 'filter'>;
  onSaved?(): void;
}

export function ExportForm({ people, onSaved }: ExportFormProps): ReactNode {
  const t = useMessages(messages);
  const [audience, setAudience] = useState<ExportAudience>(AUDIENCES[0]);
  const [format, setFormat] = useState<ExportFormat>(FORMATS[0]);
  const [pfifVersion, setPfifVersion] = useState<PfifVersion>('1.4');
  const isPfif = format !== 'xlsx' && format !== 'csv';
  const saving = useMutation({
    mutationFn: () => downloadFile(exportsApi.save, { ...people, audience, format, ...(isPfif && { pfifVersion }) }),
    onSuccess() {
      notifyDone(t('saving'));
      onSaved?.();
    },
  });
  function submit(event: FormEvent): void {
    event.preventDefault();
    saving.mutate();
  }

  return (
    <Stack component="form" onSubmit={submit}>
      <Radio.Group label={t('audience')} value={audience} onChange={(value) => setAudience(value as ExportAudience)}>
        <Stack gap="sm" mt="xs">
          {AUDIENCES.map((value) => (
            <Radio key={value} value={value} label={t(value)} description={t(`${value}Help`)} />
          ))}
        </Stack>
      </Radio.Group>
      {audience === 'staff' && (
        <Alert color="yellow" icon={<ShieldAlert size={20} />}>
          {t('staffWarning')}
        </Alert>
      )}
      <Group align="flex-end">
        <NativeSelect
          flex={1}
          label={t('format')}
          data={FORMATS.map((value) => ({ value, label: t(value) }))}
          value={format}
          onChange={(event) => setFormat(event.target.value as ExportFormat)}
        />
        {isPfif && (
          <NativeSelect
            label={t('version')}
            data={PFIF_VERSIONS.toReversed()}
            value={pfifVersion}
            onChange={(event) => setPfifVersion(event.target.value as PfifVersion)}
          />
        )}
      </Group>
      <FailureAlert error={saving.error} />
      <Group justify="space-between">
        <Text size="sm" c="dimmed">
          {t('audited')}
        </Text>
        <Button type="submit" leftSection={<Download size={16} />} loading={saving.isPending}>
          {t('save')}
        </Button>
      </Group>
    </Stack>
  );
}
