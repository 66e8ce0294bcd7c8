// The Electron main process starts here.
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { app, dialog, session } from 'electron';
import { messageOf } from '../../shared/failure.ts';
import { resolveDataDir } from '../node/data-folder.ts';
import { describeFault } from './describe-fault.ts';
import { DesktopApp } from './desktop-app.ts';
import { confineChromium, confinePages, confineSession } from './harden.ts';
import { type DesktopOptions, OPTIONS_VARIABLE, STARTED_LINE } from './protocol.ts';
import { wordsFor } from './words.ts';

function readOptions(): DesktopOptions {
  const given = process.env[OPTIONS_VARIABLE];
  if (given) return JSON.parse(given) as DesktopOptions;
  const { data } = parseArgs({
    args: process.argv.slice(1),
    options: { data: { type: 'string' } },
    strict: false,
  }).values;
  return { dataDir: resolveDataDir(typeof data === 'string' ? data : undefined) };
}

async function run(options: DesktopOptions): Promise<void> {
  // With the profile inside the data folder, there is one instance for each folder.
  const profile = join(options.dataDir, 'desktop');
  mkdirSync(profile, { recursive: true, mode: 0o700 });
  app.setPath('userData', profile);
  if (!app.requestSingleInstanceLock()) return app.exit(0);
  confineChromium();
  if (process.platform === 'win32') app.setAppUserModelId('org.peoplefinder.console');

  let desktop: DesktopApp | undefined;
  const engineOrigin = (): string => desktop?.window.origin ?? '';
  confinePages(engineOrigin);
  await app.whenReady();
  confineSession(session.defaultSession, engineOrigin);
  const running = new DesktopApp(options);
  desktop = running;
  if (process.env[OPTIONS_VARIABLE]) process.stdout.write(`${STARTED_LINE}\n`);

  app.on('second-instance', () => running.window.show());
  app.on('activate', () => running.window.show());
  app.on('before-quit', (event) => {
    event.preventDefault();
    void running.quit();
  });
  for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => void running.quit({ force: true }));
  process.on('uncaughtException', (error) => running.log.write(describeFault(error)));
}

run(readOptions()).catch((error: unknown) => {
  dialog.showErrorBox(wordsFor(app.getLocale()).cannotStart, messageOf(error));
  app.exit(1);
});
