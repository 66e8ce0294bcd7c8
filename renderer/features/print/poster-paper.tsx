import type { ReactNode } from 'react';
import { photoPath } from '../../../shared/api/photos.ts';
import type { Poster } from '../../../shared/api/printouts.ts';
import { useFileUrl } from '../../api/hooks.ts';
import type { Language } from '../../i18n/catalogue.ts';
import { common } from '../../i18n/common-messages.ts';
import classes from './paper.module.css';
import { Paper, printedAt, translator } from './paper.tsx';
import { paperMessages } from './paper-messages.ts';

interface PosterPaperProps {
  poster: Poster;
  contact: string;
  at: number;
  language: Language;
}

export function PosterPaper({ poster, contact, at, language }: PosterPaperProps): ReactNode {
  const t = translator(paperMessages, language);
  const photo = useFileUrl(poster.photo && photoPath(poster.photo.personId, poster.photo.hash, 'full'));
  const facts = [
    ['alsoCalled', poster.otherNames.join(', ')],
    ['sex', poster.sex && common[language][poster.sex]],
    ['age', poster.age],
    ['home', poster.home],
    ['lastSeen', poster.lastSeen],
  ] as const;
  return (
    <Paper language={language} className={classes.poster}>
      <p className={classes.headline}>{t('missing')}</p>
      {poster.photo && <div className={classes.photo}>{photo && <img src={photo} alt={poster.name} />}</div>}
      <div className={poster.photo ? classes.details : classes.detailsAlone}>
        <h2>
          <bdi>{poster.name || common[language].noName}</bdi>
        </h2>
        <dl>
          {facts.map(
            ([label, value]) =>
              value && (
                <div key={label}>
                  <dt>{t(label)}</dt>
                  <dd>
                    <bdi>{value}</bdi>
                  </dd>
                </div>
              ),
          )}
        </dl>
        {poster.description && <p dir="auto">{poster.description}</p>}
      </div>
      <div className={classes.appeal}>
        {t('haveYouSeen')}
        <strong dir="auto">{contact}</strong>
      </div>
      <small>
        {t('record')} <bdi>{poster.id}</bdi> – {printedAt(at, language)}
      </small>
    </Paper>
  );
}
