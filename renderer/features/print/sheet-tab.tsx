import { Button, Text } from '@mantine/core';
import { Download } from 'lucide-react';
import type { ReactNode } from 'react';
import { printoutsApi } from '../../../shared/api/printouts.ts';
import { downloadFile } from '../../api/client.ts';
import { notifyFailure } from '../../components/notify.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import classes from './paper.module.css';
import { Paper, type PaperLanguage, Toolbar, translator } from './paper.tsx';
import { paperMessages } from './paper-messages.ts';
import { sheetMessages } from './sheet-messages.ts';

const LINES = Array.from({ length: 14 }, (_, index) => index + 1);

const HINT = /\(.*\)$/;

/** Per cent of the page's width. */
const WIDTHS: Record<keyof typeof sheetMessages.en, number> = {
  row_number: 4,
  given_name: 14,
  family_name: 17,
  sex: 6.5,
  age: 5,
  home_city: 13,
  phone_of_found_person: 12,
  consent: 10.5,
  restricted: 8,
  remarks: 10,
};
const FIELDS = Object.keys(WIDTHS) as (keyof typeof WIDTHS)[];

export function SheetTab(paper: PaperLanguage): ReactNode {
  const t = useMessages(messages);
  const printed = translator(paperMessages, paper.language);
  const headings = sheetMessages[paper.language];
  const saveWorkbook = (): Promise<void> =>
    downloadFile(printoutsApi.blankWorkbook, { columns: FIELDS.map((field) => headings[field]) }).catch(notifyFailure);
  return (
    <>
      <Toolbar {...paper} isReady>
        <Button variant="default" leftSection={<Download size={16} />} onClick={saveWorkbook}>
          {t('blankWorkbook')}
        </Button>
      </Toolbar>
      <Text size="sm" c="dimmed" mt="xs" className="no-print">
        {t('sheetHelp')}
      </Text>
      <style>{'@page { size: landscape }'}</style>
      <Paper language={paper.language} className={classes.sheet}>
        <header>
          <h2>{printed('sheetTitle')}</h2>
          {(['shelter', 'date', 'filledBy'] as const).map((label) => (
            <span key={label}>{printed(label)}</span>
          ))}
        </header>
        <small>{printed('sheetHelp')}</small>
        <table>
          <thead>
            <tr>
              {FIELDS.map((field) => (
                <th key={field} scope="col" style={{ width: `${WIDTHS[field]}%` }}>
                  {headings[field].replace(HINT, '')} <span>{HINT.exec(headings[field])}</span>
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {LINES.map((line) => (
              <tr key={line}>
                {FIELDS.map((field) => (
                  <td key={field}>{field === 'row_number' && line}</td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </Paper>
    </>
  );
}
