import { Paper } from '@mantine/core';
import type { ReactNode } from 'react';
import { Page } from '../../components/page.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { ExportForm } from './export-form.tsx';
import { messages } from './messages.ts';

export function ExportScreen(): ReactNode {
  const t = useMessages(messages);
  return (
    <Page title={t('title')} description={t('description')} narrow>
      <Paper withBorder p="lg">
        <ExportForm people={{}} />
      </Paper>
    </Page>
  );
}
