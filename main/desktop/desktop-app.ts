import { writeFile } from 'node:fs/promises';
import { release } from 'node:os';
import { join } from 'node:path';
import {
  app,
  dialog,
  type IpcMainEvent,
  ipcMain,
  Menu,
  Notification,
  nativeImage,
  powerSaveBlocker,
  Tray,
} from 'electron';
import type { FailureReport } from '../../shared/api/contract.ts';
import { DESKTOP_CHANNELS } from '../../shared/desktop.ts';
import { messageOf } from '../../shared/failure.ts';
import { VERSION } from '../../shared/version.ts';
import { ConsoleWindow } from './console-window.ts';
import { isEngineAddress } from './harden.ts';
import { applicationMenu, contextMenu, type MenuActions, trayMenu } from './menus.ts';
import type { DesktopOptions, FromEngine } from './protocol.ts';
import { Supervisor } from './supervisor.ts';
import { SupportLog } from './support-log.ts';
import { wordsFor } from './words.ts';

const TRAY_ICON_SIDE = process.platform === 'darwin' ? 18 : 32;

/** Joins the engine to the window, the tray, the menus and the system. */
export class DesktopApp {
  readonly log = new SupportLog(join(app.getPath('userData'), 'support.log'));
  readonly window: ConsoleWindow;
  readonly #icon = nativeImage.createFromPath(join(__dirname, 'icon.png')).resize({ width: 256 });
  readonly #tray = new Tray(this.#icon.resize({ width: TRAY_ICON_SIDE }));
  readonly #engine: Supervisor;
  #words = wordsFor(app.getLocale());
  #wakeLock: number | undefined;
  /** Held, or its click would be lost to the garbage collector. */
  #notification: Notification | undefined;
  #hasExplainedTray = false;
  #isQuitting = false;

  constructor(options: DesktopOptions) {
    this.log.write(
      `started ${VERSION} on ${process.platform} ${release()} ${process.arch}, Electron ${process.versions.electron}`,
    );
    this.window = new ConsoleWindow(this.#icon, () => this.#explainTray());
    this.#engine = new Supervisor(options, this.log, (message) => this.#hear(message));
    this.#tray.setToolTip(app.name);
    this.#tray.on('click', () => this.window.show());
    app.setAboutPanelOptions({ applicationName: app.name, applicationVersion: VERSION });
    this.#setMenus();
    this.#serveWindow();
    this.#engine.start();
  }

  /** `force` does not ask, even during a transfer. */
  async quit({ force = false } = {}): Promise<void> {
    if (this.#isQuitting) return;
    if (!force && this.#wakeLock !== undefined) {
      const { transferring: message, wait, quit } = this.#words;
      const { response } = await dialog.showMessageBox({
        type: 'warning',
        message,
        buttons: [wait, quit],
        cancelId: 0,
      });
      if (response === 0) return;
    }
    this.#isQuitting = true;
    this.window.remember();
    this.window.native.webContents.session.flushStorageData();
    await this.#engine.stop();
    app.exit(0);
  }

  #hear(message: FromEngine): void {
    if (message.type === 'ready') {
      this.log.write('engine ready');
      this.window.connect(message.link);
    } else if (message.type === 'failed') void this.#offerWayOut(message.failure);
    else if (message.type === 'fault') this.log.write(message.description);
    else if (message.type === 'transferring') this.#keepAwake(message.isTransferring);
    else if (!this.window.native.isFocused()) {
      // No names: a notification shows on a locked screen too.
      this.#notify(this.#words.reunions.replace('{count}', String(message.count)), '/duplicates');
    }
  }

  #keepAwake(isNeeded: boolean): void {
    if (this.#wakeLock !== undefined) powerSaveBlocker.stop(this.#wakeLock);
    this.#wakeLock = isNeeded ? powerSaveBlocker.start('prevent-app-suspension') : undefined;
  }

  #notify(body: string, path?: string): void {
    if (!Notification.isSupported()) return;
    this.#notification?.close();
    this.#notification = new Notification({ title: app.name, body, icon: this.#icon }).on('click', () =>
      this.window.show(path),
    );
    this.#notification.show();
  }

  #explainTray(): void {
    if (!this.#hasExplainedTray) this.#notify(this.#words.stillRunning);
    this.#hasExplainedTray = true;
  }

  async #offerWayOut({ code, message: detail }: FailureReport): Promise<void> {
    await this.#engine.stop();
    const { cannotStart, restore, retry, saveLog, quit } = this.#words;
    const restoreFirst = code === 'database-damaged';
    const buttons = [restoreFirst ? restore : retry, saveLog, quit];
    const { response } = await dialog.showMessageBox({
      type: 'error',
      message: cannotStart,
      detail,
      buttons,
      cancelId: 2,
    });
    if (response === 1) await this.#saveLog();
    if (response === 2) await this.quit();
    else this.#engine.start({ restoreFirst: restoreFirst && response === 0 });
  }

  #setMenus(): void {
    const { webContents } = this.window.native;
    const actions: MenuActions = {
      show: (path) => this.window.show(path),
      print: () => webContents.print(),
      savePdf: () =>
        void this.#saveAs('people-finder.pdf', () =>
          webContents.printToPDF({ pageSize: 'A4', preferCSSPageSize: true }),
        ),
      saveLog: () => void this.#saveLog(),
    };
    Menu.setApplicationMenu(applicationMenu(this.#words, actions));
    this.#tray.setContextMenu(trayMenu(this.#words, actions));
  }

  #saveLog(): Promise<void> {
    return this.#saveAs('people-finder-support.txt', async () => this.log.read());
  }

  async #saveAs(name: string, content: () => Promise<string | Buffer>): Promise<void> {
    const { filePath } = await dialog.showSaveDialog(this.window.native, { defaultPath: name });
    try {
      if (filePath) await writeFile(filePath, await content());
    } catch (error) {
      dialog.showErrorBox(this.#words.cannotSave, messageOf(error));
    }
  }

  #serveWindow(): void {
    const { native } = this.window;
    const isOurs = ({ senderFrame }: Pick<IpcMainEvent, 'senderFrame'>): boolean =>
      isEngineAddress(senderFrame?.url ?? '', this.window.origin);
    ipcMain.on(DESKTOP_CHANNELS.setLanguage, (event, language: unknown) => {
      if (!isOurs(event) || typeof language !== 'string') return;
      this.#words = wordsFor(language);
      this.#setMenus();
    });
    ipcMain.handle(DESKTOP_CHANNELS.choosePath, async (event, kind: unknown) => {
      if (!isOurs(event)) return undefined;
      return (await dialog.showOpenDialog(native, { properties: [kind === 'folder' ? 'openDirectory' : 'openFile'] }))
        .filePaths[0];
    });
    native.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
      if (isEditable || selectionText) contextMenu(this.#words, isEditable).popup();
    });
    native.webContents.on('render-process-gone', (_event, { reason }) => {
      this.log.write(`window ended: ${reason}`);
      if (reason !== 'clean-exit' && reason !== 'launch-failed') native.webContents.reload();
    });
  }
}
