import { Anchor } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { BellRing } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import { alertsRaised, restrictedAlertsRaised } from '../../../shared/api/search.ts';
import { useEvent } from '../../api/events.ts';
import { common } from '../../i18n/common-messages.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

const NOTIFICATION = 'enquiry-alerts';

export function hideAlertNotification(): void {
  notifications.hide(NOTIFICATION);
}

/** Names no one: a family may be looking at the screen. */
export function AlertNotifier(): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  function notify(): void {
    if (location.hash.startsWith('#/enquiries')) return;
    notifications.show({
      id: NOTIFICATION,
      title: t('newAlert'),
      message: (
        <Anchor href="#/enquiries" size="sm">
          {t('seeAlerts')}
        </Anchor>
      ),
      icon: <BellRing size={18} />,
      autoClose: false,
      withBorder: true,
      closeButtonProps: { 'aria-label': word('close') },
    });
  }
  useEvent(alertsRaised, notify);
  useEvent(restrictedAlertsRaised, notify);
  useEffect(() => hideAlertNotification, []);
  return null;
}
