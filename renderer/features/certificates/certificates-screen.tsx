import { Button, Tabs } from '@mantine/core';
import { Download, Handshake, UserPlus, Users } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { certificatesApi } from '../../../shared/api/certificates.ts';
import { downloadFile } from '../../api/client.ts';
import { useCall } from '../../api/hooks.ts';
import { Loaded } from '../../components/loaded.tsx';
import { notifyFailure } from '../../components/notify.tsx';
import { Page } from '../../components/page.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { RecoveryCodeDialog } from '../accounts/recovery-code.tsx';
import { IssueDialog, type NewAccount } from './issue-dialog.tsx';
import { KeyTable } from './key-table.tsx';
import { messages } from './messages.ts';
import { OtherCentres } from './other-centres.tsx';

export function CertificatesScreen(): ReactNode {
  const t = useMessages(messages);
  const keys = useCall(certificatesApi.list, undefined);
  const [tab, setTab] = useState<string | null>('staff');
  const [isIssuing, setIsIssuing] = useState(false);
  const [added, setAdded] = useState<NewAccount>();
  const actions = (
    <>
      <Button
        variant="default"
        leftSection={<Download size={16} />}
        onClick={() => downloadFile(certificatesApi.revocationList, undefined).catch(notifyFailure)}
      >
        {t('saveCrl')}
      </Button>
      <Button leftSection={<UserPlus size={16} />} onClick={() => setIsIssuing(true)}>
        {t('add')}
      </Button>
    </>
  );
  return (
    <Page title={t('title')} description={t('help')} actions={tab === 'staff' && actions}>
      <Tabs value={tab} onChange={setTab} keepMounted={false}>
        <Tabs.List mb="md">
          <Tabs.Tab value="staff" leftSection={<Users size={16} />}>
            {t('staff')}
          </Tabs.Tab>
          <Tabs.Tab value="centres" leftSection={<Handshake size={16} />}>
            {t('centres')}
          </Tabs.Tab>
        </Tabs.List>
        <Tabs.Panel value="staff">
          <Loaded query={keys}>{(listed) => <KeyTable keys={listed} />}</Loaded>
        </Tabs.Panel>
        <Tabs.Panel value="centres">
          <OtherCentres />
        </Tabs.Panel>
      </Tabs>
      {isIssuing && <IssueDialog onAccount={setAdded} onClose={() => setIsIssuing(false)} />}
      {added && <RecoveryCodeDialog name={added.name} code={added.recoveryCode} onDone={() => setAdded(undefined)} />}
    </Page>
  );
}
