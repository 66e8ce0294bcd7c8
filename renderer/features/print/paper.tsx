import { Button, Group, NativeSelect } from '@mantine/core';
import { useWindowEvent } from '@mantine/hooks';
import { Printer } from 'lucide-react';
import type { ReactNode } from 'react';
import { appApi } from '../../../shared/api/app.ts';
import type { InputOf } from '../../../shared/api/contract.ts';
import { printoutsApi } from '../../../shared/api/printouts.ts';
import { callApi } from '../../api/client.ts';
import { useCall } from '../../api/hooks.ts';
import { notifyFailure } from '../../components/notify.tsx';
import { type Catalogue, LANGUAGE_NAMES, LANGUAGES, type Language } from '../../i18n/catalogue.ts';
import { directionOf, localeOf } from '../../i18n/language.ts';
import { formatMessage, type Translate, useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import classes from './paper.module.css';

export interface PaperLanguage {
  language: Language;
  onLanguage(language: Language): void;
}

export function translator<Key extends string>(catalogue: Catalogue<Key>, language: Language): Translate<Key> {
  return (key, values) => formatMessage(catalogue[language][key], language, values);
}

export function useCentreName(): string {
  return useCall(appApi.info, undefined).data?.centreName ?? '';
}

/** A list on a wall goes stale, so each page says when it was made. */
export function printedAt(epochMs: number, language: Language): string {
  return new Date(epochMs).toLocaleString(localeOf(language), { dateStyle: 'long', timeStyle: 'short' });
}

interface ToolbarProps extends PaperLanguage {
  isReady: boolean;
  /** What the audit is told when this is printed, by the button or by the browser's own command. */
  audit?: InputOf<typeof printoutsApi.printed>;
  children: ReactNode;
}

export function Toolbar({ language, onLanguage, isReady, audit, children }: ToolbarProps): ReactNode {
  const t = useMessages(messages);
  useWindowEvent('beforeprint', () => {
    if (audit?.people) callApi(printoutsApi.printed, audit).catch(notifyFailure);
  });
  return (
    <Group align="flex-end" gap="sm" className="no-print">
      {children}
      <NativeSelect
        label={t('language')}
        data={LANGUAGES.map((value) => ({ value, label: LANGUAGE_NAMES[value] }))}
        value={language}
        onChange={(event) => onLanguage(event.target.value as Language)}
      />
      <Button ms="auto" leftSection={<Printer size={16} />} disabled={!isReady} onClick={() => window.print()}>
        {t('printNow')}
      </Button>
    </Group>
  );
}

/** Starts on a new page. It is white with black text in any theme. */
export function Paper({
  language,
  className = '',
  children,
}: {
  language: Language;
  className?: string;
  children: ReactNode;
}): ReactNode {
  return (
    <article className={`${classes.paper} ${className}`} lang={language} dir={directionOf(language)}>
      {children}
    </article>
  );
}
