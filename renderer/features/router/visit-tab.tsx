import { Button, Group, Paper, Progress, Stack, Table, Text, ThemeIcon, Title } from '@mantine/core';
import { CircleCheck, TriangleAlert, Truck } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { type NetworkStatus, routerApi } from '../../../shared/api/router.ts';
import { STOCK_ROUTER_HOST } from '../../../shared/router-address.ts';
import { isComplete, sumOf, type VisitReport } from '../../../shared/router-visit.ts';
import { useAction } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { FailureText } from '../../components/failure-alert.tsx';
import { Section } from '../../components/page.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { LINK_LOOKS, type LinkState, shortName, stateOfNetwork, stateOfVisit } from './link-state.ts';
import { messages } from './messages.ts';
import { VisitWarnings } from './summaries.tsx';
import { VisitCounts } from './visit-counts.tsx';

/** Large enough to read from the truck. */
function Headline({ state, children }: { state: Exclude<LinkState, 'unset'>; children?: ReactNode }): ReactNode {
  const t = useMessages(messages);
  const { icon: Icon, color } = LINK_LOOKS[state];
  return (
    <Paper withBorder p="lg" bg={state === 'looking' ? undefined : `var(--mantine-color-${color}-light)`}>
      <Group wrap="nowrap" gap="lg">
        <ThemeIcon color={color} variant={state === 'looking' ? 'light' : 'filled'} size={60} radius="xl">
          <Icon size={32} />
        </ThemeIcon>
        <Stack gap={4} flex={1} miw={0}>
          <div role="status">
            <Title order={2} fz="1.6rem">
              {t(state)}
            </Title>
          </div>
          <Text size="sm">{t(`${state}Help`)}</Text>
          {children}
        </Stack>
      </Group>
    </Paper>
  );
}

function LiveVisit({ visit }: { visit: VisitReport }): ReactNode {
  const t = useMessages(messages);
  const state = stateOfVisit(visit);
  const done = visit.received.bundles + sumOf(visit.handedOver);
  const left = sumOf(visit.left);
  return (
    <>
      <Headline state={state === 'unset' ? 'looking' : state}>
        {state === 'exchanging' && (
          <Progress
            my={4}
            value={left > 0 ? (100 * done) / (done + left) : 100}
            animated={left === 0}
            aria-label={t('progress')}
          />
        )}
        <Group gap="md" fz="xs">
          <bdi>{visit.address}</bdi>
          <bdi title={visit.peer}>{shortName(visit.peer)}</bdi>
          <span>{t('holds', { count: visit.routerBundles })}</span>
        </Group>
        {visit.failure && (
          <Text size="sm" component="div">
            <FailureText error={visit.failure} />
          </Text>
        )}
      </Headline>
      <VisitWarnings visit={visit} />
      <VisitCounts visit={visit} />
    </>
  );
}

function Looking({ status: { routers, listening, pastVisits } }: { status: NetworkStatus }): ReactNode {
  const t = useMessages(messages);
  const [last] = pastVisits;
  return (
    <>
      <Headline state="looking">
        {routers.map(({ url, failure }) => (
          <Text key={url} size="xs" c="dimmed" component="div">
            <bdi>{url}</bdi>: {failure ? <FailureText error={failure} /> : t('dialling')}
          </Text>
        ))}
        {listening && (
          <Text size="xs" c="dimmed" component="div">
            {listening.failure ? (
              <FailureText error={listening.failure} />
            ) : (
              t('listeningOn', { port: String(listening.port) })
            )}
          </Text>
        )}
      </Headline>
      {last && (
        <>
          <VisitWarnings visit={last} />
          <Text size="sm" fw={600}>
            {t('lastContact')} <TimeAgo at={last.endedAt ?? last.startedAt} />
          </Text>
          <VisitCounts visit={last} />
        </>
      )}
    </>
  );
}

function NotSetUp(): ReactNode {
  const t = useMessages(messages);
  const isCoordinator = useHasRole('coordinator');
  const save = useAction(routerApi.saveSettings);
  return (
    <EmptyState icon={Truck} title={t('connect')} description={t(isCoordinator ? 'connectHelp' : 'askCoordinator')}>
      {isCoordinator && (
        <>
          <Button loading={save.isPending} onClick={() => save.mutate({ addresses: [STOCK_ROUTER_HOST] })}>
            {t('useStock', { address: STOCK_ROUTER_HOST })}
          </Button>
          <Button variant="default" component={Link} href="/router?tab=settings">
            {t('otherAddress')}
          </Button>
        </>
      )}
    </EmptyState>
  );
}

function PastVisits({ visits }: { visits: VisitReport[] }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  return (
    <Section title={t('earlier')}>
      <Table fz="sm">
        <Table.Thead>
          <Table.Tr>
            {(['when', 'router', 'newRecords', 'bundlesOut', 'outcome'] as const).map((column) => (
              <Table.Th key={column}>{t(column)}</Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {visits.map((visit) => (
            <Table.Tr key={`${visit.startedAt} ${visit.endedAt} ${visit.peer}`}>
              <Table.Td>{format.dateTime(visit.startedAt)}</Table.Td>
              <Table.Td style={{ overflowWrap: 'anywhere' }}>
                <bdi title={visit.address}>{shortName(visit.peer)}</bdi>
              </Table.Td>
              <Table.Td>{format.number(visit.received.persons + visit.received.notes)}</Table.Td>
              <Table.Td>{format.number(sumOf(visit.handedOver))}</Table.Td>
              <Table.Td>
                <Group gap={6} wrap="nowrap">
                  {isComplete(visit) ? (
                    <CircleCheck size={16} color="var(--mantine-color-green-text)" />
                  ) : (
                    <TriangleAlert size={16} color="var(--mantine-color-orange-text)" />
                  )}
                  {t(isComplete(visit) ? 'complete' : 'cutShort')}
                </Group>
              </Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Section>
  );
}

export function VisitTab({ status }: { status: NetworkStatus }): ReactNode {
  const state = stateOfNetwork(status);
  return (
    <Stack>
      {state === 'unset' && <NotSetUp />}
      {state === 'looking' && <Looking status={status} />}
      {status.visits.map((visit) => (
        <LiveVisit key={`${visit.address} ${visit.peer} ${visit.startedAt}`} visit={visit} />
      ))}
      {status.pastVisits.length > 0 && <PastVisits visits={status.pastVisits} />}
    </Stack>
  );
}
