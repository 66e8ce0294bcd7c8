import { app, type Session, shell } from 'electron';

/** The copy buttons beside fingerprints and recovery codes need this one. */
const ALLOWED_PERMISSIONS: readonly string[] = ['clipboard-sanitized-write'];
const LOCAL_SCHEMES: readonly string[] = ['blob:', 'data:', 'devtools:'];

function parse(address: string): URL | undefined {
  try {
    return new URL(address);
  } catch {
    return undefined;
  }
}

export function isEngineAddress(address: string, engineOrigin: string): boolean {
  const url = parse(address);
  return (
    url !== undefined && (url.protocol === 'http:' || url.protocol === 'ws:') && `http://${url.host}` === engineOrigin
  );
}

/** The window can reach the engine and nothing else. */
export function confineSession(session: Session, engineOrigin: () => string): void {
  session.setPermissionRequestHandler((_contents, permission, answer) =>
    answer(ALLOWED_PERMISSIONS.includes(permission)),
  );
  session.setPermissionCheckHandler((_contents, permission) => ALLOWED_PERMISSIONS.includes(permission));
  session.setDevicePermissionHandler(() => false);
  // The spell checker would download its dictionaries.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
  session.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !isEngineAddress(url, engineOrigin()) && !LOCAL_SCHEMES.includes(parse(url)?.protocol ?? '') }),
  );
}

/** Chromium's own services get no further than its pages do. Call it before the app is ready. */
export function confineChromium(): void {
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND, EXCLUDE 127.0.0.1');
  app.commandLine.appendSwitch('no-proxy-server');
  // Chromium refuses to start if this is asked for together with the switch that a root user needs.
  if (!app.commandLine.hasSwitch('no-sandbox')) app.enableSandbox();
}

/** No page may go elsewhere, open a window or embed another. */
export function confinePages(engineOrigin: () => string): void {
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.on('will-redirect', (event) => event.preventDefault());
    contents.on('will-navigate', (event, address) => {
      const isReload = isEngineAddress(address, engineOrigin()) && parse(address)?.pathname === '/';
      if (!isReload) event.preventDefault();
    });
    contents.setWindowOpenHandler(({ url }) => {
      // Only this computer's own public site opens, in the browser. An address from a record never does.
      const target = parse(url);
      if (target?.protocol === 'http:' && target.hostname === '127.0.0.1' && target.pathname === '/')
        void shell.openExternal(target.origin);
      return { action: 'deny' };
    });
  });
}
