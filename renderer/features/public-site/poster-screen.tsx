import { Button, NativeSelect } from '@mantine/core';
import { Printer, WifiOff } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { publicSiteApi } from '../../../shared/api/public-site.ts';
import { POSTER_TEXTS, qrDrawing } from '../../../shared/poster.ts';
import { useCall } from '../../api/hooks.ts';
import { EmptyState } from '../../components/empty-state.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';
import classes from './poster.module.css';

const NETWORK_CHECK_MS = 3000;

function Sheet({ address }: { address: string }): ReactNode {
  const { size, path } = qrDrawing(address);
  return (
    <div className={classes.sheet}>
      <svg viewBox={`0 0 ${size} ${size}`} role="img" aria-label={address} shapeRendering="crispEdges">
        <path d={path} />
      </svg>
      <p className={classes.address} dir="ltr">
        {address}
      </p>
      {POSTER_TEXTS.map(({ language, title, how }) => (
        <div key={language} lang={language} dir="auto">
          <h2>{title}</h2>
          <p>{how}</p>
        </div>
      ))}
    </div>
  );
}

export function PosterScreen(): ReactNode {
  const t = useMessages(messages);
  const site = useCall(publicSiteApi.state, undefined, { refreshEveryMs: NETWORK_CHECK_MS });
  const [chosen, setChosen] = useState('');
  const addresses = site.data?.addresses ?? [];
  const address = addresses.includes(chosen) ? chosen : addresses[0];
  const actions = address && (
    <>
      {addresses.length > 1 && (
        <NativeSelect
          aria-label={t('address')}
          data={addresses}
          value={address}
          onChange={(event) => setChosen(event.target.value)}
        />
      )}
      <Button leftSection={<Printer size={16} />} onClick={() => print()}>
        {t('print')}
      </Button>
    </>
  );
  return (
    <Page
      narrow
      title={<span className="no-print">{t('poster')}</span>}
      description={address && <span className="no-print">{t('tryFirst')}</span>}
      actions={actions}
    >
      <Loaded query={site}>
        {({ port }) =>
          address ? (
            <Sheet address={address} />
          ) : (
            <EmptyState
              icon={WifiOff}
              title={t('noAddress')}
              description={t(port === undefined ? 'isOff' : 'noNetwork')}
            />
          )
        }
      </Loaded>
    </Page>
  );
}
