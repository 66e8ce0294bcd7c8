import { ActionIcon, Badge, Button, Group, Menu, Paper, Table, Text, VisuallyHidden } from '@mantine/core';
import {
  Ban,
  CalendarClock,
  CalendarX,
  CircleCheck,
  Download,
  Ellipsis,
  type LucideIcon,
  RefreshCw,
  ScrollText,
} from 'lucide-react';
import { type ComponentType, type ReactNode, useState } from 'react';
import { Link } from 'wouter';
import { type CertifiedKey, certificatesApi } from '../../../shared/api/certificates.ts';
import { isStaffRole } from '../../../shared/roles.ts';
import { downloadFile } from '../../api/client.ts';
import { useStaff } from '../../api/session.ts';
import { notifyFailure } from '../../components/notify.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { AdoptDialog, type KeyDialogProps, RenewDialog, RevokeDialog } from './key-dialogs.tsx';
import { messages } from './messages.ts';

const LOOKS: Record<CertifiedKey['state'], { color: string; icon: LucideIcon }> = {
  valid: { color: 'green', icon: CircleCheck },
  expiring: { color: 'yellow', icon: CalendarClock },
  expired: { color: 'gray', icon: CalendarX },
  revoked: { color: 'red', icon: Ban },
};

interface RowProps {
  held: CertifiedKey;
  open(Dialog: ComponentType<KeyDialogProps>): void;
}

function KeyActions({
  held: { name, role, serial, fingerprint, state, issuedHere, canRevoke, distrusted },
  open,
}: RowProps): ReactNode {
  const t = useMessages(messages);
  const isOwn = useStaff().fingerprint === fingerprint;
  const canRenew = issuedHere && isStaffRole(role) && state !== 'revoked';
  return (
    <Group gap="xs" justify="flex-end" wrap="nowrap">
      {distrusted > 0 && (
        <Button variant="default" size="xs" onClick={() => open(AdoptDialog)}>
          {t('adoptCount', { count: distrusted })}
        </Button>
      )}
      {canRenew && state !== 'valid' && (
        <Button variant="default" size="xs" onClick={() => open(RenewDialog)}>
          {t('renew')}
        </Button>
      )}
      <Menu position="bottom-end" withInitialFocusPlaceholder={false}>
        <Menu.Target>
          <ActionIcon variant="subtle" color="gray" aria-label={t('actionsFor', { name })}>
            <Ellipsis size={18} />
          </ActionIcon>
        </Menu.Target>
        <Menu.Dropdown>
          {canRenew && (
            <Menu.Item leftSection={<RefreshCw size={16} />} onClick={() => open(RenewDialog)}>
              {t('renewOrChange')}
            </Menu.Item>
          )}
          <Menu.Item leftSection={<ScrollText size={16} />} component={Link} href={`/audit?actor=${fingerprint}`}>
            {t('seeWork')}
          </Menu.Item>
          <Menu.Item
            leftSection={<Download size={16} />}
            onClick={() => downloadFile(certificatesApi.chain, { serial }).catch(notifyFailure)}
          >
            {t('saveChain')}
          </Menu.Item>
          {canRevoke && !isOwn && (
            <Menu.Item color="red" leftSection={<Ban size={16} />} onClick={() => open(RevokeDialog)}>
              {t('revoke')}
            </Menu.Item>
          )}
        </Menu.Dropdown>
      </Menu>
    </Group>
  );
}

function KeyRow({ held, open }: RowProps): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const format = useFormat();
  const { color, icon: Icon } = LOOKS[held.state];
  return (
    <Table.Tr>
      <Table.Th scope="row" fw={400}>
        <Text size="sm" fw={600}>
          <bdi>{held.name}</bdi>
        </Text>
        <Text size="xs" c="dimmed">
          {t(held.hasAccount ? 'signsInHere' : 'signsInElsewhere')}
        </Text>
      </Table.Th>
      <Table.Td>{isStaffRole(held.role) ? word(held.role) : t(held.role)}</Table.Td>
      <Table.Td>
        <bdi>{held.issuer}</bdi>
      </Table.Td>
      <Table.Td>{isStaffRole(held.role) && !held.revocation ? format.date(held.notAfter) : '–'}</Table.Td>
      <Table.Td maw={260}>
        <Badge color={color} leftSection={<Icon size={13} />}>
          {t(held.state)}
        </Badge>
        {held.revocation && (
          <Text size="xs" c="dimmed" lineClamp={2}>
            {format.facts([format.date(held.revocation.at), held.revocation.reason])}
          </Text>
        )}
      </Table.Td>
      <Table.Td>
        <KeyActions held={held} open={open} />
      </Table.Td>
    </Table.Tr>
  );
}

export function KeyTable({ keys }: { keys: CertifiedKey[] }): ReactNode {
  const t = useMessages(messages);
  const [shown, setShown] = useState<{ Dialog: ComponentType<KeyDialogProps>; of: CertifiedKey }>();
  return (
    <Paper withBorder>
      <Table verticalSpacing="xs" horizontalSpacing="md">
        <Table.Thead>
          <Table.Tr>
            {(['name', 'role', 'issuer', 'validUntil', 'state'] as const).map((column) => (
              <Table.Th key={column}>{t(column)}</Table.Th>
            ))}
            <Table.Th>
              <VisuallyHidden>{t('actions')}</VisuallyHidden>
            </Table.Th>
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {keys.map((held) => (
            <KeyRow key={held.fingerprint} held={held} open={(Dialog) => setShown({ Dialog, of: held })} />
          ))}
        </Table.Tbody>
      </Table>
      {shown && <shown.Dialog of={shown.of} onClose={() => setShown(undefined)} />}
    </Paper>
  );
}
