import { Alert, Table, Text } from '@mantine/core';
import { TriangleAlert } from 'lucide-react';
import type { ReactNode } from 'react';
import { courierApi, type WatchedFile, watchChanged } from '../../../shared/api/courier.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { FailureText } from '../../components/failure-alert.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Section } from '../../components/page.tsx';
import { PathSetting } from '../../components/path-setting.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

export function WatchedFolder(): ReactNode {
  const t = useMessages(messages);
  const state = useCall(courierApi.watchState, undefined, { refreshOn: watchChanged });
  const watch = useAction(courierApi.watch, { inlineError: true });
  const mayChange = useHasRole('coordinator');
  return (
    <Section title={t('watched')} description={t('watchedHelp')}>
      <Loaded query={state}>
        {({ folder, present, files }) => (
          <>
            {mayChange ? (
              <PathSetting
                label={t('folder')}
                kind="folder"
                path={folder}
                onChange={(path) => watch.mutateAsync({ folder: path })}
              />
            ) : (
              <Text size="sm">{folder ? <bdi>{folder}</bdi> : t('notWatching')}</Text>
            )}
            {folder && !present && (
              <Alert color="yellow" icon={<TriangleAlert size={18} />}>
                {t('folderAbsent')}
              </Alert>
            )}
            {files.length > 0 && <TakenFiles files={files} />}
          </>
        )}
      </Loaded>
    </Section>
  );
}

function TakenFiles({ files }: { files: WatchedFile[] }): ReactNode {
  const t = useMessages(messages);
  return (
    <Table>
      <Table.Thead>
        <Table.Tr>
          <Table.Th>{t('file')}</Table.Th>
          <Table.Th>{t('when')}</Table.Th>
          <Table.Th>{t('result')}</Table.Th>
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {files.map(({ name, at, added, problem }) => (
          <Table.Tr key={name}>
            <Table.Td>
              <bdi>{name}</bdi>
            </Table.Td>
            <Table.Td>
              <TimeAgo at={at} />
            </Table.Td>
            <Table.Td>
              {(!problem || added.persons + added.notes > 0) && t('added', added)}
              {problem && (
                <Text size="sm" c="red" component="div">
                  <FailureText error={problem} />
                </Text>
              )}
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}
