import { Button, Stack } from '@mantine/core';
import { BellPlus, BellRing } from 'lucide-react';
import { type ReactNode, useEffect, useState } from 'react';
import { type Alert, enquiriesApi, enquiriesChanged } from '../../../shared/api/search.ts';
import { useCall } from '../../api/hooks.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page, Section } from '../../components/page.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { AlertList } from './alert-list.tsx';
import { hideAlertNotification } from './alert-notifier.tsx';
import { EnquiryDialog } from './enquiry-dialog.tsx';
import { messages } from './messages.ts';
import { EnquiryList, WatchList } from './standing-lists.tsx';

function Alerts({ alerts }: { alerts: Alert[] }): ReactNode {
  const t = useMessages(messages);
  const waiting = alerts.filter((alert) => alert.handledBy === undefined);
  const handled = alerts.filter((alert) => alert.handledBy !== undefined);
  return (
    <Stack>
      <Section title={t('alerts')} description={waiting.length > 0 && t('checkFirst')}>
        {waiting.length === 0 && <EmptyState icon={BellRing} title={t('noAlerts')} description={t('noAlertsHelp')} />}
        <AlertList alerts={waiting} />
      </Section>
      {handled.length > 0 && (
        <Section title={t('handled')}>
          <AlertList alerts={handled} />
        </Section>
      )}
    </Stack>
  );
}

export function EnquiriesScreen(): ReactNode {
  const t = useMessages(messages);
  const [isAdding, setIsAdding] = useState(false);
  const lists = useCall(enquiriesApi.list, undefined, { refreshOn: enquiriesChanged });
  useEffect(hideAlertNotification, []);
  const add = (
    <Button leftSection={<BellPlus size={16} />} onClick={() => setIsAdding(true)}>
      {t('newEnquiry')}
    </Button>
  );
  return (
    <Page title={t('title')} description={t('purpose')} actions={add}>
      <Loaded query={lists}>
        {({ alerts, enquiries, watches }) => (
          <div className="two-columns">
            <Alerts alerts={alerts} />
            <Stack>
              <EnquiryList enquiries={enquiries} />
              <WatchList watches={watches} />
            </Stack>
          </div>
        )}
      </Loaded>
      {isAdding && <EnquiryDialog query="" onClose={() => setIsAdding(false)} />}
    </Page>
  );
}
