import { notifications } from '@mantine/notifications';
import { Check, CircleAlert } from 'lucide-react';
import { common } from '../i18n/common-messages.ts';
import { currentLanguage } from '../i18n/language.ts';
import { FailureText } from './failure-alert.tsx';

let lastDone: string | undefined;

function closeButtonProps(): Record<string, string> {
  return { 'aria-label': common[currentLanguage.get()].close };
}

/** Replaces the last such message, so that quick work does not pile them up. */
export function notifyDone(message: string): void {
  if (lastDone) notifications.hide(lastDone);
  lastDone = notifications.show({
    message,
    color: 'green',
    icon: <Check size={18} />,
    withBorder: true,
    closeButtonProps: closeButtonProps(),
  });
}

/** Stays until it is closed: a failure must not slip past someone who looked away. */
export function notifyFailure(error: unknown, title = common[currentLanguage.get()].failed): void {
  notifications.show({
    id: `failure ${String(error)}`,
    title,
    message: <FailureText error={error} />,
    className: 'failure-toast',
    color: 'red',
    icon: <CircleAlert size={18} />,
    autoClose: false,
    withBorder: true,
    closeButtonProps: closeButtonProps(),
  });
}
