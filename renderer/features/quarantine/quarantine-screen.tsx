import { Button, Group, Paper, Stack, Text } from '@mantine/core';
import { PackageCheck, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { QUARANTINE_PAGE, quarantineApi } from '../../../shared/api/quarantine.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import { QuarantineCard } from './quarantine-card.tsx';

export function QuarantineScreen(): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const format = useFormat();
  const [wanted, setPage] = useState(0);
  const pages = Math.ceil((useCall(quarantineApi.count, undefined).data ?? 0) / QUARANTINE_PAGE);
  const page = Math.max(0, Math.min(wanted, pages - 1));
  const query = useCall(quarantineApi.page, { page }, { keepPrevious: true });
  // By id, so that nothing which arrives while the dialog is open is discarded unseen.
  const [doomed, setDoomed] = useState<string[]>([]);
  const discard = useAction(quarantineApi.discard, { inlineError: true });
  const shownIds = query.data?.map(({ id }) => id) ?? [];
  const actions = shownIds.length > 1 && (
    <Button variant="default" leftSection={<Trash2 size={16} />} onClick={() => setDoomed(shownIds)}>
      {t('discardShown', { count: shownIds.length })}
    </Button>
  );

  return (
    <Page title={t('title')} description={t('description')} actions={actions} narrow>
      <Loaded query={query}>
        {(items) =>
          items.length === 0 ? (
            <Paper withBorder>
              <EmptyState icon={PackageCheck} title={t('empty')} description={t('emptyHelp')} />
            </Paper>
          ) : (
            <Stack gap="sm">
              {items.map((item) => (
                <QuarantineCard key={item.id} item={item} onDiscard={() => setDoomed([item.id])} />
              ))}
            </Stack>
          )
        }
      </Loaded>
      {pages > 1 && (
        <Group justify="center">
          <Button variant="default" disabled={page === 0} onClick={() => setPage(page - 1)}>
            {word('back')}
          </Button>
          <Text size="sm">{word('progress', { done: format.number(page + 1), total: format.number(pages) })}</Text>
          <Button variant="default" disabled={page === pages - 1} onClick={() => setPage(page + 1)}>
            {word('next')}
          </Button>
        </Group>
      )}
      <ConfirmDialog
        opened={doomed.length > 0}
        danger
        title={t('discardTitle')}
        confirmLabel={t('discard')}
        onConfirm={() => discard.mutateAsync({ ids: doomed })}
        onClose={() => setDoomed([])}
      >
        <Text size="sm">{t('discardHelp', { count: doomed.length })}</Text>
      </ConfirmDialog>
    </Page>
  );
}
