import { Badge, Button, Group, Table, Text, VisuallyHidden } from '@mantine/core';
import { Ban, RadioTower } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { routerApi, type SourceSummary } from '../../../shared/api/router.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Section } from '../../components/page.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { shortName } from './link-state.ts';
import { settingsMessages } from './settings-messages.ts';

function SourceRow({ summary, onBlock }: { summary: SourceSummary; onBlock(): void }): ReactNode {
  const t = useMessages(settingsMessages);
  const format = useFormat();
  const unblock = useAction(routerApi.unblock);
  const { source, bundles, lastHeardAt, isBlocked } = summary;
  const action = t(isBlocked ? 'unblock' : 'block');
  return (
    <Table.Tr>
      <Table.Td style={{ overflowWrap: 'anywhere' }}>
        <Group gap="xs">
          <bdi title={source}>{shortName(source)}</bdi>
          {isBlocked && (
            <Badge color="red" leftSection={<Ban size={12} />}>
              {t('blocked')}
            </Badge>
          )}
        </Group>
      </Table.Td>
      <Table.Td>{format.number(bundles)}</Table.Td>
      <Table.Td>{lastHeardAt !== null && <TimeAgo at={lastHeardAt} />}</Table.Td>
      <Table.Td ta="end">
        <Button
          variant="default"
          size="xs"
          aria-label={`${action}: ${shortName(source)}`}
          loading={unblock.isPending}
          onClick={isBlocked ? () => unblock.mutate({ source }) : onBlock}
        >
          {action}
        </Button>
      </Table.Td>
    </Table.Tr>
  );
}

export function SourcesTab(): ReactNode {
  const t = useMessages(settingsMessages);
  const word = useMessages(common);
  const [chosen, setChosen] = useState<SourceSummary>();
  const block = useAction(routerApi.block, { inlineError: true });
  return (
    <Loaded query={useCall(routerApi.sources, undefined)}>
      {(sources) =>
        sources.length === 0 ? (
          <EmptyState icon={RadioTower} title={t('noSources')} description={t('sourcesHelp')} />
        ) : (
          <Section title={t('sources')} description={t('sourcesHelp')}>
            <Table fz="sm">
              <Table.Thead>
                <Table.Tr>
                  <Table.Th>{t('source')}</Table.Th>
                  <Table.Th>{t('bundles')}</Table.Th>
                  <Table.Th>{t('lastHeard')}</Table.Th>
                  <Table.Th>
                    <VisuallyHidden>{t('block')}</VisuallyHidden>
                  </Table.Th>
                </Table.Tr>
              </Table.Thead>
              <Table.Tbody>
                {sources.map((summary) => (
                  <SourceRow key={summary.source} summary={summary} onBlock={() => setChosen(summary)} />
                ))}
              </Table.Tbody>
            </Table>
            <ConfirmDialog
              opened={chosen !== undefined}
              title={t('blockTitle')}
              confirmLabel={t('blockConfirm')}
              reasonLabel={word('reason')}
              danger
              onClose={() => setChosen(undefined)}
              onConfirm={(reason) => chosen && block.mutateAsync({ source: chosen.source, reason })}
            >
              <Text size="sm" fw={600} style={{ overflowWrap: 'anywhere' }}>
                <bdi>{shortName(chosen?.source ?? '')}</bdi>
              </Text>
              <Text size="sm">{t('blockHelp', { count: chosen?.bundles ?? 0 })}</Text>
            </ConfirmDialog>
          </Section>
        )
      }
    </Loaded>
  );
}
