import { memo, type ReactNode } from 'react';
import { ASK_LIST, type NoticeList, type PrintView, SOUGHT_LIST } from '../../../shared/api/printouts.ts';
import type { Language } from '../../i18n/catalogue.ts';
import { common, statusMessages } from '../../i18n/common-messages.ts';
import classes from './paper.module.css';
import { Paper, printedAt, translator, useCentreName } from './paper.tsx';
import { paperMessages } from './paper-messages.ts';

interface NoticePaperProps {
  list: NoticeList;
  view: PrintView;
  at: number;
  language: Language;
}

export function titleOf({ key, place }: NoticeList, language: Language): string {
  return place ?? paperMessages[language][key === SOUGHT_LIST ? 'sought' : 'ask'];
}

/** The title is in the table's head, so that every page on the wall carries it. */
export const NoticePaper = memo(function NoticePaper({ list, view, at, language }: NoticePaperProps): ReactNode {
  const t = translator(paperMessages, language);
  const centre = useCentreName();
  const { compare } = new Intl.Collator(language);
  const people = list.people.toSorted((a, b) => compare(a.name, b.name));
  // A merged person is filed under each of their names, and each line gives the others.
  const namesById = new Map<string, string[]>();
  for (const { id, name } of people) namesById.set(id, [...(namesById.get(id) ?? []), name]);
  const hasNews = list.key === ASK_LIST;
  const headings = (['name', 'sex', 'age', 'home', 'news'] as const).slice(0, hasNews ? 5 : 4);
  const initialOf = (index: number): string => [...(people[index]?.name ?? '')][0] ?? '';
  const { compare: compareLetters } = new Intl.Collator(language, { sensitivity: 'base' });
  return (
    <Paper language={language}>
      <table className={classes.notices}>
        <thead>
          <tr>
            <td colSpan={headings.length + 1} className={classes.masthead}>
              {view === 'staff' && <p className={classes.stamp}>{t('staffOnly')}</p>}
              <h2>
                <bdi>{titleOf(list, language)}</bdi>
              </h2>
              <p>{t(list.place ? 'atPlace' : hasNews ? 'askHelp' : 'soughtHelp')}</p>
              <small>
                {t('names', { count: people.length })} – <bdi>{centre}</bdi> – {printedAt(at, language)}
              </small>
            </td>
          </tr>
          <tr>
            <td className={classes.initial} />
            {headings.map((heading) => (
              <th key={heading} scope="col">
                {t(heading)}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {people.map(({ id, name, sex, age, home, status, isRestricted }, index) => (
            <tr key={`${id} ${name}`}>
              <td className={classes.initial}>
                {compareLetters(initialOf(index), initialOf(index - 1)) !== 0 && initialOf(index).toUpperCase()}
              </td>
              <td className={classes.name}>
                <bdi>{name}</bdi>
                {isRestricted && <small> ({common[language].restricted})</small>}
                {namesById
                  .get(id)
                  ?.filter((other) => other !== name)
                  .map((other) => (
                    <small key={other} className={classes.otherName}>
                      {t('alsoCalled')}: <bdi>{other}</bdi>
                    </small>
                  ))}
              </td>
              <td className={classes.short}>{sex && common[language][sex]}</td>
              <td className={classes.short}>
                <bdi>{age}</bdi>
              </td>
              <td>
                <bdi>{home}</bdi>
              </td>
              {hasNews && <td>{status && statusMessages[language][status]}</td>}
            </tr>
          ))}
        </tbody>
        <tfoot>
          <tr>
            <td colSpan={headings.length + 1}>
              <small>{t('notListed')}</small>
            </td>
          </tr>
        </tfoot>
      </table>
    </Paper>
  );
});
