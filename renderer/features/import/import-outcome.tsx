import { Alert, Badge, Button, Paper, SimpleGrid, Table, Text } from '@mantine/core';
import { CircleAlert, CircleCheck, CirclePause, Download, TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Problem } from '../../../pfif/model.ts';
import { importsApi, type StagedFile } from '../../../shared/api/imports.ts';
import type { Job } from '../../../shared/api/jobs.ts';
import type { ImportReport } from '../../../shared/exchange.ts';
import { downloadFile } from '../../api/client.ts';
import { useJob } from '../../api/hooks.ts';
import { FailureAlert } from '../../components/failure-alert.tsx';
import { JobProgress } from '../../components/job-progress.tsx';
import { notifyFailure } from '../../components/notify.tsx';
import { Page, Section } from '../../components/page.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

const PROBLEMS_SHOWN = 300;

interface OutcomeProps {
  file: StagedFile;
  job: Job<ImportReport>;
  /** Files still to come. */
  waiting: number;
  onDone(): void;
}

export function ImportOutcome({ file, job, waiting, onDone }: OutcomeProps): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const followed = useJob(job);
  const { status } = followed;
  const records = status?.state === 'running' ? (status.progress.counts?.records ?? 0) : 0;
  const actions = status?.state !== 'running' && (
    <>
      <Button variant="default" component={Link} href="/people">
        {t('seePeople')}
      </Button>
      <Button onClick={onDone}>{waiting > 0 ? t('nextFile', { count: waiting }) : word('done')}</Button>
    </>
  );
  return (
    <Page title={<bdi>{file.name}</bdi>} actions={actions}>
      {status?.state === 'done' ? (
        <Report file={file} report={status.result} />
      ) : (
        <Section title={t('importing')} description={t('importingHelp')}>
          <JobProgress job={followed} label={t('recordsSoFar', { count: records })} />
        </Section>
      )}
    </Page>
  );
}

function Report({ file, report }: { file: StagedFile; report: ImportReport }): ReactNode {
  const t = useMessages(messages);
  const format = useFormat();
  const { persons, notes, refused, warnings, problems, waiting } = report;
  const figures = [
    ['peopleAdded', persons.added],
    ['peopleUpdated', persons.updated],
    ['peopleUnchanged', persons.unchanged],
    ['notesStored', notes.added + notes.updated],
    ['refusedFigure', refused],
  ] as const;
  const saveRefused = file.kind === 'list' && refused > 0 && (
    <Button
      variant="default"
      size="xs"
      leftSection={<Download size={16} />}
      onClick={() => downloadFile(importsApi.refusedRows, { fileId: file.fileId }).catch(notifyFailure)}
    >
      {t('saveRefused')}
    </Button>
  );
  return (
    <>
      <Verdict report={report} />
      <SimpleGrid cols={{ base: 2, sm: figures.length }}>
        {figures.map(([key, count]) => (
          <Paper key={key} withBorder p="md">
            <Text fz={26} fw={650} lh={1.2} c={count === 0 ? 'dimmed' : undefined}>
              {format.number(count)}
            </Text>
            <Text size="sm" c="dimmed">
              {t(key)}
            </Text>
          </Paper>
        ))}
      </SimpleGrid>
      {waiting > 0 && <Text size="sm">{t('notesWaiting', { count: waiting })}</Text>}
      {refused + warnings > 0 && (
        <Section
          title={t('problems')}
          description={
            refused + warnings > PROBLEMS_SHOWN &&
            t('problemsShown', { shown: PROBLEMS_SHOWN, count: refused + warnings })
          }
          actions={saveRefused}
        >
          <Problems problems={problems} />
        </Section>
      )}
    </>
  );
}

function Verdict({ report: { files, cancelled, refused } }: { report: ImportReport }): ReactNode {
  const t = useMessages(messages);
  const failure = files[0]?.failure;
  if (failure && !cancelled) return <FailureAlert error={failure} />;
  const [color, Icon, text] = cancelled
    ? (['gray', CirclePause, t('stopped')] as const)
    : refused > 0
      ? (['yellow', TriangleAlert, t('someRefused', { count: refused })] as const)
      : (['green', CircleCheck, t('allImported')] as const);
  return (
    <Alert color={color} icon={<Icon size={20} />}>
      {text}
    </Alert>
  );
}

function Problems({ problems }: { problems: Problem[] }): ReactNode {
  const t = useMessages(messages);
  const refusedFirst = problems.toSorted((a, b) => a.severity.localeCompare(b.severity)).slice(0, PROBLEMS_SHOWN);
  return (
    <Table fz="sm" style={{ overflowWrap: 'anywhere' }}>
      <Table.Thead>
        <Table.Tr>
          <Table.Th w={150}>{t('outcome')}</Table.Th>
          <Table.Th w="22%">{t('where')}</Table.Th>
          <Table.Th>{t('why')}</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {refusedFirst.map(({ severity, where, message }) => (
          <Table.Tr key={`${where} ${message}`}>
            <Table.Td>
              <Badge
                color={severity === 'refused' ? 'red' : 'yellow'}
                leftSection={severity === 'refused' ? <CircleAlert size={13} /> : <TriangleAlert size={13} />}
              >
                {t(severity)}
              </Badge>
            </Table.Td>
            <Table.Td lang="en">
              <bdi>{where}</bdi>
            </Table.Td>
            <Table.Td lang="en">
              <bdi dir="ltr">{message}</bdi>
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
