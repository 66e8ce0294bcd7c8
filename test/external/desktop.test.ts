import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { _electron, chromium, type ElectronApplication, type Page } from 'playwright-core';
import { describe, expect, onTestFinished, test } from 'vitest';
import { asFromPhone } from '../../main/demo/seed.ts';
import { OPTIONS_VARIABLE } from '../../main/desktop/protocol.ts';
import { SimulatedPhone } from '../../main/liberouter/simulated/phone.ts';
import { SimulatedRouter } from '../../main/liberouter/simulated/router.ts';
import { runCli } from '../support/cli.ts';
import { testDisplay } from '../support/display.ts';
import { externalPath } from '../support/external.ts';
import { type InventedPerson, inventPeople } from '../support/invented-people.ts';
import { tempDir } from '../support/nodes.ts';

// These drive what `npm run build` made.
const electron = externalPath('PEOPLE_FINDER_ELECTRON', 'the desktop app');
const ROOT = join(import.meta.dirname, '../..');
// Chromium's own sandbox cannot run as root.
const SWITCHES = ['--disable-gpu', ...(process.getuid?.() === 0 ? ['--no-sandbox'] : [])];
const PASSPHRASE = 'seven herons cross the weir';
const patiently = { timeout: 60_000, interval: 200 };

async function setUp(page: Page) {
  page.setDefaultTimeout(60_000);
  await page.getByLabel('Name of the centre').fill('North');
  await page.getByLabel('Your full name').fill('First Coordinator');
  for (const field of await page.locator('input[type=password]').all()) await field.fill(PASSPHRASE);
  await page.getByRole('button', { name: 'Set up the centre' }).click();
  await page.getByLabel('It is written down').check();
  await page.getByRole('button', { name: 'Continue' }).click();
  await page.getByRole('navigation').waitFor();
}

/** Playwright's own `evaluate` hands over no Electron module in older versions. */
function inShell<Result>(
  app: ElectronApplication,
  work: (electron: typeof import('electron'), given: string) => Result,
  given = '',
) {
  return app.evaluate<Result>(`(${work})(process.mainModule.require('electron'), ${JSON.stringify(given)})`);
}

const engineOf = (dataDir: string) =>
  JSON.parse(readFileSync(join(dataDir, 'console.json'), 'utf8')) as { pid: number; port: number };

describe.runIf(electron)('the desktop app', { timeout: 400_000 }, () => {
  test('is confined, outlives its engine, routes with its window closed, and remembers the window', async () => {
    const dataDir = tempDir();
    await using router = await SimulatedRouter.start();
    const options = JSON.stringify({ dataDir, flags: { routers: [router.url] } });
    const env = {
      ...process.env,
      ...(await testDisplay()),
      PEOPLE_FINDER_NODE: process.execPath,
      [OPTIONS_VARIABLE]: options,
    };
    async function launch() {
      const launched = await _electron.launch({ executablePath: electron, args: [ROOT, ...SWITCHES], env });
      const child = launched.process();
      onTestFinished(() => void child.kill('SIGKILL'));
      return launched;
    }
    const app = await launch();
    const page = await app.firstWindow();
    await setUp(page);
    const click = (id: string) =>
      inShell(app, ({ Menu }, item) => Menu.getApplicationMenu()?.getMenuItemById(item)?.click(), id);
    const isVisible = () =>
      inShell(app, ({ BrowserWindow }) => BrowserWindow.getAllWindows().map((window) => window.isVisible()));

    const elsewhere = router.url.replace('tcpcl', 'http');
    const attempts = await page.evaluate(async (address) => {
      location.assign(`${address}/page`);
      return [typeof require, typeof process, window.open(`${address}/page`), await Notification.requestPermission()];
    }, elsewhere);
    expect(attempts).toEqual(['undefined', 'undefined', null, 'denied']);
    await page.reload();
    expect(new URL(page.url()).port).toBe(String(engineOf(dataDir).port));

    await click('register');
    await page.getByRole('textbox').first().fill('Zyxwana');
    if (process.env.PEOPLE_FINDER_SCREENSHOTS)
      await page.screenshot({ path: join(process.env.PEOPLE_FINDER_SCREENSHOTS, 'desktop.png') });
    const first = engineOf(dataDir);
    process.kill(first.pid, 'SIGKILL');
    await expect.poll(() => engineOf(dataDir).pid, patiently).not.toBe(first.pid);
    await page.locator('input[type=password]').fill(PASSPHRASE);
    await page.keyboard.press('Enter');
    await page.getByRole('navigation').waitFor();
    expect(await page.getByRole('textbox').first().inputValue()).toBe('Zyxwana');

    const saved = tempDir();
    await inShell(
      app,
      ({ dialog }, folder) => {
        dialog.showSaveDialog = (async (_window: unknown, { defaultPath }: { defaultPath: string }) => ({
          filePath: `${folder}/${defaultPath}`,
        })) as never;
      },
      saved,
    );
    for (const [item, file, content] of [
      ['saveLog', 'people-finder-support.txt', /engine ended.*\n.*engine ready/],
      ['savePdf', 'people-finder.pdf', /^%PDF/],
    ] as const) {
      await click(item);
      await expect
        .poll(() => (existsSync(join(saved, file)) ? readFileSync(join(saved, file), 'latin1') : ''), patiently)
        .toMatch(content);
    }

    await inShell(app, ({ BrowserWindow, powerSaveBlocker }) => {
      const { start } = powerSaveBlocker;
      powerSaveBlocker.start = (kind) => {
        process.env.KEPT_AWAKE = kind;
        return start(kind);
      };
      BrowserWindow.getAllWindows()[0]?.setBounds({ x: 20, y: 30, width: 1000, height: 700 });
      BrowserWindow.getAllWindows()[0]?.close();
    });
    expect(await isVisible()).toEqual([false]);
    const phone = new SimulatedPhone(router);
    for (const { person, notes } of [...inventPeople({ count: 300, now: Date.now() })].map(asFromPhone))
      phone.register(person, notes);
    await expect
      .poll(async () => JSON.parse((await runCli(dataDir, ['status', '--json'])).stdout).persons, patiently)
      .toBe(300);
    // A transfer that ends within a second is never noticed, so the router keeps sending until this one is.
    const more = inventPeople({ count: 50_000, seed: 2, now: Date.now() }).map((each, at) =>
      asFromPhone(each, 1000 + at),
    );
    const keptAwake = () => {
      for (const { person } of Array.from({ length: 20 }, () => more.next().value as InventedPerson))
        phone.register(person);
      return inShell(app, () => process.env.KEPT_AWAKE);
    };
    await expect.poll(keptAwake, { ...patiently, interval: 50 }).toBe('prevent-app-suspension');

    await promisify(execFile)(electron, [ROOT, ...SWITCHES], { env });
    await expect.poll(isVisible, patiently).toEqual([true]);
    app.process().kill('SIGTERM');
    await app.waitForEvent('close');
    expect(existsSync(join(dataDir, 'console.json'))).toBe(false);

    const again = await launch();
    await again.firstWindow();
    expect(await inShell(again, ({ BrowserWindow }) => BrowserWindow.getAllWindows()[0]?.getSize())).toEqual([
      1000, 700,
    ]);
  });

  // Packing takes a minute or two, so it is asked for by name.
  test.runIf(process.platform === 'linux' && process.env.PEOPLE_FINDER_PACK)(
    'packs into a Linux folder that runs, with its fuses set',
    async () => {
      const [output, dataDir] = [tempDir(), tempDir()];
      const asNode = { env: { ELECTRON_RUN_AS_NODE: '1' }, encoding: 'utf8' } as const;
      const version = execFileSync(electron, ['-p', 'process.versions.electron'], asNode).trim();
      const { build, Platform } = await import('electron-builder');
      // That fuse came with Electron 29.
      const ours = readFileSync(join(ROOT, 'electron-builder.yml'), 'utf8');
      const usable = Number.parseInt(version, 10) < 29 ? ours.replace(/.*grantFileProtocol.*\n/, '') : ours;
      const config = join(output, 'config.yml');
      writeFileSync(
        config,
        `${usable.replace('output: release', `output: ${output}`)}electronDist: ${dirname(electron)}\nelectronVersion: ${version}\n`,
      );
      await build({ projectDir: ROOT, targets: Platform.LINUX.createTarget('dir'), config });
      const [folder] = ['linux-unpacked', 'linux-arm64-unpacked'].map((name) => join(output, name)).filter(existsSync);
      expect(existsSync(join(folder ?? '', 'resources/app.asar.unpacked/node_modules/node'))).toBe(false);

      // Were the run-as-Node fuse on, this variable would turn the app into a plain Node.
      const env = {
        ...process.env,
        ...(await testDisplay()),
        PEOPLE_FINDER_NODE: process.execPath,
        ELECTRON_RUN_AS_NODE: '1',
      };
      const child = spawn(
        join(folder ?? '', 'people-finder'),
        ['--data', dataDir, '--remote-debugging-port=0', ...SWITCHES],
        { env, stdio: 'ignore' },
      );
      onTestFinished(() => void child.kill('SIGKILL'));
      const portFile = join(dataDir, 'desktop', 'DevToolsActivePort');
      await expect.poll(() => existsSync(join(dataDir, 'console.json')) && existsSync(portFile), patiently).toBe(true);
      const browser = await chromium.connectOverCDP(
        `http://127.0.0.1:${readFileSync(portFile, 'utf8').split('\n')[0]}`,
        { noDefaults: true },
      );
      const page = browser.contexts()[0]?.pages()[0] as Page;
      await setUp(page);
      await page.getByRole('link', { name: 'Import' }).first().click();
      await page
        .locator('input[type=file]')
        .first()
        .setInputFiles({ name: 'list.csv', mimeType: 'text/csv', buffer: Buffer.from('Name,Age\nPia Lund,40\n') });
      await page.getByText('Pia Lund').first().waitFor();
      child.kill('SIGTERM');
      expect(await once(child, 'exit')).toEqual([0, null]);
    },
  );
});
