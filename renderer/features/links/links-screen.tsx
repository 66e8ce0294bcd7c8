import { Badge, Button, Paper, Table, Text, Textarea } from '@mantine/core';
import { Ban, Cloud, Plus } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type CentreSummary, linksApi, linksChanged } from '../../../shared/api/links.ts';
import { useAction, useCall } from '../../api/hooks.ts';
import { useHasRole } from '../../api/session.ts';
import { ConfirmDialog } from '../../components/confirm-dialog.tsx';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { notifyDone } from '../../components/notify.tsx';
import { Page, Section } from '../../components/page.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { LinkCard } from './link-card.tsx';
import { useLinks } from './link-state.tsx';
import { messages } from './messages.ts';

export function LinksScreen(): ReactNode {
  const t = useMessages(messages);
  const links = useLinks();
  const { centres: known = [], missingPhotos = 0 } =
    useCall(linksApi.centres, undefined, { refreshOn: linksChanged }).data ?? {};
  const centres = known.filter((centre) => !links.data?.some((link) => link.fingerprint === centre.fingerprint));
  const mayJoin = useHasRole('coordinator');
  const [joining, setJoining] = useState(false);
  const addServer = mayJoin && !!links.data?.length && (
    <Button variant="default" leftSection={<Plus size={16} />} onClick={() => setJoining(true)}>
      {t('addServer')}
    </Button>
  );

  return (
    <Page narrow title={t('title')} description={t('description')} actions={addServer}>
      <Loaded query={links}>
        {(list) =>
          list.length > 0 ? (
            list.map((link) => <LinkCard key={link.fingerprint} link={link} missingPhotos={missingPhotos} />)
          ) : (
            <Paper withBorder>
              <EmptyState icon={Cloud} title={t('emptyTitle')} description={t(mayJoin ? 'emptyText' : 'emptyAsk')}>
                {mayJoin && <Button onClick={() => setJoining(true)}>{t('join')}</Button>}
              </EmptyState>
            </Paper>
          )
        }
      </Loaded>
      {centres.length > 0 && <Centres centres={centres} />}
      {joining && <JoinDialog onClose={() => setJoining(false)} />}
    </Page>
  );
}

function JoinDialog({ onClose }: { onClose(): void }): ReactNode {
  const t = useMessages(messages);
  const [invitation, setInvitation] = useState('');
  const join = useAction(linksApi.join, {
    inlineError: true,
    onSuccess: ({ name }) => notifyDone(t('joined', { name })),
  });
  return (
    <ConfirmDialog
      opened
      title={t('join')}
      confirmLabel={t('joinConfirm')}
      disabled={!invitation.trim()}
      onConfirm={() => join.mutateAsync({ invitation })}
      onClose={onClose}
    >
      <Text size="sm">{t('joinWarning')}</Text>
      <Textarea
        label={t('invitation')}
        description={t('invitationHint')}
        placeholder="pf1.…"
        data-autofocus
        rows={4}
        spellCheck={false}
        styles={{ input: { direction: 'ltr', textAlign: 'left', fontFamily: 'monospace', wordBreak: 'break-all' } }}
        value={invitation}
        onChange={(event) => setInvitation(event.target.value)}
      />
    </ConfirmDialog>
  );
}

function Centres({ centres }: { centres: CentreSummary[] }): ReactNode {
  const t = useMessages(messages);
  return (
    <Section title={t('centres')} description={t('centresHint')}>
      <Table>
        <Table.Thead>
          <Table.Tr>
            <Table.Th>{t('centre')}</Table.Th>
            <Table.Th>{t('lastHeard')}</Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {centres.map(({ fingerprint, name, revoked, lastHeard }) => (
            <Table.Tr key={fingerprint}>
              <Table.Td style={{ overflowWrap: 'anywhere' }}>
                <bdi>{name}</bdi>
                {revoked && (
                  <Badge ms="xs" color="red" variant="light" leftSection={<Ban size={12} />}>
                    {t('revoked')}
                  </Badge>
                )}
              </Table.Td>
              <Table.Td w="35%">{lastHeard === null ? t('never') : <TimeAgo at={lastHeard} />}</Table.Td>
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Table>
    </Section>
  );
}
