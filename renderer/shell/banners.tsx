import { FlaskConical, Link2Off, Unplug } from 'lucide-react';
import type { ReactNode } from 'react';
import { appApi } from '../../shared/api/app.ts';
import { engineLink } from '../api/events.ts';
import { useCall } from '../api/hooks.ts';
import { useWatched } from '../api/watched.ts';
import { EmptyState } from '../components/empty-state.tsx';
import { useMessages } from '../i18n/translate.ts';
import { messages } from './messages.ts';
import classes from './shell.module.css';

export function Banners(): ReactNode {
  const t = useMessages(messages);
  const info = useCall(appApi.info, undefined).data;
  const isLost = useWatched(engineLink) === 'lost';
  return (
    <>
      {info?.demo && (
        <aside className={classes.banner} aria-label={t('demo')}>
          <FlaskConical size={15} /> {t('demo')}
          {info.demoSite && (
            <a href={`${info.demoSite}/`} target="_blank" rel="noreferrer" style={{ color: 'inherit' }}>
              {t('demoSite')}
            </a>
          )}
        </aside>
      )}
      {isLost && (
        <div className={classes.banner} data-severe role="alert">
          <Unplug size={15} /> {t('engineLost')}
        </div>
      )}
    </>
  );
}

export function StaleWindow(): ReactNode {
  const t = useMessages(messages);
  return <EmptyState icon={Link2Off} title={t('staleTitle')} description={t('staleHelp')} headingLevel={1} />;
}
