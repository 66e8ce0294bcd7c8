import { Alert, Badge, Button, Table, Text } from '@mantine/core';
import { TriangleAlert, Undo2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { importsApi } from '../../../shared/api/imports.ts';
import type { PastImport } from '../../../shared/exchange.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { Section } from '../../components/page.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export function PastImports(): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const past = useCall(importsApi.past, undefined);
  const [chosen, setChosen] = useState<PastImport>();
  const withdraw = useAction(importsApi.withdraw, {
    inlineError: true,
    onSuccess: () => notifyDone(t('withdrawnDone')),
  });
  return (
    <Section title={t('past')}>
      <Loaded query={past}>
        {(imports) =>
          imports.length === 0 ? (
            <Text size="sm" c="dimmed">
              {t('noPast')}
            </Text>
          ) : (
            <ImportsTable imports={imports} onWithdraw={setChosen} />
          )
        }
      </Loaded>
      {chosen && (
        <ConfirmDialog
          opened
          danger
          title={t('withdrawTitle')}
          confirmLabel={t('withdraw')}
          onConfirm={() => withdraw.mutateAsync({ id: chosen.id })}
          onClose={() => setChosen(undefined)}
        >
          <Text size="sm">
            {t('withdrawWhat', { name: chosen.name, persons: chosen.persons, notes: chosen.notes })}
          </Text>
          {chosen.repeatedBy.length > 0 && (
            <Alert color="yellow" icon={<TriangleAlert size={18} />}>
              {t('withdrawRepeated', { files: format.list(chosen.repeatedBy) })}
            </Alert>
          )}
          <Text size="sm">{t('withdrawUndo')}</Text>
        </ConfirmDialog>
      )}
    </Section>
  );
}

function ImportsTable({
  imports,
  onWithdraw,
}: {
  imports: PastImport[];
  onWithdraw(chosen: PastImport): void;
}): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  return (
    <Table fz="sm" style={{ overflowWrap: 'anywhere' }}>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>{t('file')}</Table.Th>
          <Table.Th>{t('when')}</Table.Th>
          <Table.Th>{t('by')}</Table.Th>
          <Table.Th ta="end">{t('people')}</Table.Th>
          <Table.Th ta="end">{t('notes')}</Table.Th>
          <Table.Td w={160} />
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {imports.map((past) => (
          <Table.Tr key={past.id} h={46}>
            <Table.Td fw={600}>
              <bdi>{past.name}</bdi>
            </Table.Td>
            <Table.Td>
              <TimeAgo at={past.at} />
            </Table.Td>
            <Table.Td>
              <bdi>{past.by}</bdi>
            </Table.Td>
            <Table.Td ta="end">{format.number(past.persons)}</Table.Td>
            <Table.Td ta="end">{format.number(past.notes)}</Table.Td>
            <Table.Td ta="end">
              {past.withdrawn && <Badge color="gray">{t('withdrawn')}</Badge>}
              {!past.withdrawn && past.persons + past.notes > 0 && (
                <Button
                  variant="default"
                  size="xs"
                  leftSection={<Undo2 size={16} className="mirror-in-rtl" />}
                  aria-label={`${t('withdraw')}: ${past.name}`}
                  onClick={() => onWithdraw(past)}
                >
                  {t('withdraw')}
                </Button>
              )}
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
