import { DirectionContext, MantineProvider, MantineThemeProvider } from '@mantine/core';
import { QueryClientProvider } from '@tanstack/react-query';
import { Activity, type ReactNode, useLayoutEffect, useMemo, useState } from 'react';
import { Router } from 'wouter';
import { engineLink } from '../api/events.ts';
import { queryClient } from '../api/query-client.ts';
import { useIsSignedIn, useLastStaff } from '../api/session.ts';
import { useWatched } from '../api/watched.ts';
import { common } from '../i18n/common-messages.ts';
import { directionOf, useLanguage } from '../i18n/language.ts';
import { useMessages } from '../i18n/translate.ts';
import { cssVariables, theme } from '../theme/theme.ts';
import { Banners, StaleWindow } from './banners.tsx';
import { useFragmentPath, useFragmentSearch } from './location.ts';
import classes from './shell.module.css';
import { Slot } from './slot.tsx';
import { Workspace } from './workspace.tsx';

/** Locking hides the workspace, dialogs included, and pauses its effects, but keeps what was typed in it. */
function LockableWorkspace({ isOpen }: { isOpen: boolean }): ReactNode {
  const t = useMessages(common);
  const [dialogs, setDialogs] = useState<HTMLElement | null>(null);
  const scopedTheme = useMemo(() => {
    const closable = { defaultProps: { closeButtonProps: { 'aria-label': t('close') } } };
    return { components: { Portal: { defaultProps: { target: dialogs } }, Modal: closable, Drawer: closable } };
  }, [dialogs, t]);
  return (
    <div className={classes.lockable} hidden={!isOpen}>
      {dialogs && (
        <MantineThemeProvider theme={scopedTheme}>
          <Activity mode={isOpen ? 'visible' : 'hidden'}>
            <Workspace />
          </Activity>
        </MantineThemeProvider>
      )}
      <div ref={setDialogs} />
    </div>
  );
}

function Window(): ReactNode {
  const staff = useLastStaff();
  const isSignedIn = useIsSignedIn();
  const isStale = useWatched(engineLink) === 'refused';
  return (
    <div className={classes.window}>
      <Banners />
      {staff && <LockableWorkspace key={`${staff.fingerprint} ${staff.role}`} isOpen={isSignedIn && !isStale} />}
      {(isStale || !isSignedIn) && (
        <main className={classes.gate}>{isStale ? <StaleWindow /> : <Slot name="gate" props={{}} />}</main>
      )}
    </div>
  );
}

export function App(): ReactNode {
  const language = useLanguage();
  const dir = directionOf(language);
  useLayoutEffect(() => {
    Object.assign(document.documentElement, { lang: language, dir });
  }, [language, dir]);
  // The language alone decides the direction.
  const direction = useMemo(() => ({ dir, setDirection: () => undefined, toggleDirection: () => undefined }), [dir]);
  return (
    <DirectionContext value={direction}>
      <MantineProvider theme={theme} cssVariablesResolver={cssVariables} defaultColorScheme="auto">
        <QueryClientProvider client={queryClient}>
          <Router hook={useFragmentPath} searchHook={useFragmentSearch} hrefs={(href) => `#${href}`}>
            <Window />
          </Router>
        </QueryClientProvider>
      </MantineProvider>
    </DirectionContext>
  );
}
