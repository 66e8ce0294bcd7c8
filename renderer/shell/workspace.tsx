import { Button, getDefaultZIndex } from '@mantine/core';
import { Notifications } from '@mantine/notifications';
import { Compass, ShieldX } from 'lucide-react';
import { type ReactNode, Suspense, useEffect, useRef } from 'react';
import { Link, Route, Switch, useLocation } from 'wouter';
import { useHasRole } from '../api/session.ts';
import { EmptyState } from '../components/empty-state.tsx';
import { Loading } from '../components/loaded.tsx';
import { common } from '../i18n/common-messages.ts';
import { useMessages } from '../i18n/translate.ts';
import { ErrorBoundary } from './error-boundary.tsx';
import { type FeatureRoute, installedFeatures } from './feature.ts';
import { messages } from './messages.ts';
import classes from './shell.module.css';
import { Sidebar } from './sidebar.tsx';
import { Slot } from './slot.tsx';
import { StatusBar } from './status-bar.tsx';

function Screen({ route: { screen: Content, role = 'volunteer' } }: { route: FeatureRoute }): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  if (useHasRole(role)) return <Content />;
  return (
    <EmptyState
      icon={ShieldX}
      title={t('notYourRole')}
      description={t('needsRole', { role: word(role) })}
      headingLevel={1}
    />
  );
}

export function Workspace(): ReactNode {
  const t = useMessages(messages);
  const [path] = useLocation();
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(path);
  useEffect(() => {
    if (shownPath.current === path) return;
    shownPath.current = path;
    main.current?.scrollTo(0, 0);
    // The keyboard follows to the new screen, unless that has already claimed it.
    if (!main.current?.contains(document.activeElement)) main.current?.focus();
  }, [path]);

  const routes = installedFeatures().flatMap((feature) => feature.routes ?? []);
  return (
    <div className={classes.workspace}>
      <Button className={classes.skip} onClick={() => main.current?.focus()}>
        {t('skip')}
      </Button>
      <div className={`${classes.notices} no-print`}>
        <Slot name="banner" props={{}} />
      </div>
      <Sidebar />
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must be able to reach it */}
      <main ref={main} className={classes.main} tabIndex={0}>
        <Switch>
          {routes.map((route) => (
            <Route key={route.path} path={route.path}>
              <ErrorBoundary key={route.path}>
                <Suspense fallback={<Loading />}>
                  <Screen route={route} />
                </Suspense>
              </ErrorBoundary>
            </Route>
          ))}
          <Route>
            <EmptyState icon={Compass} title={t('noSuchScreen')} headingLevel={1}>
              <Button component={Link} href="/">
                {t('toOverview')}
              </Button>
            </EmptyState>
          </Route>
        </Switch>
      </main>
      <StatusBar />
      {/* Under dialogs, whose titles name the person that is being decided about. */}
      <Notifications position="top-center" limit={2} zIndex={getDefaultZIndex('modal') - 1} className="no-print" />
      <Slot name="background" props={{}} />
    </div>
  );
}
