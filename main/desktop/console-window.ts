import { join } from 'node:path';
import { app, BrowserWindow, type NativeImage, nativeTheme } from 'electron';
import { DESKTOP_CHANNELS } from '../../shared/desktop.ts';
import { readWindowState, saveWindowState } from './window-state.ts';

/** Closing only hides it, so a half-filled form survives and the engine routes on. */
export class ConsoleWindow {
  readonly native: BrowserWindow;
  readonly #stateFile = join(app.getPath('userData'), 'window.json');
  #origin = '';

  constructor(icon: NativeImage, onHidden: () => void) {
    const { bounds, isMaximized } = readWindowState(this.#stateFile);
    this.native = new BrowserWindow({
      ...bounds,
      minWidth: 800,
      minHeight: 560,
      icon,
      title: app.name,
      backgroundColor: nativeTheme.shouldUseDarkColors ? '#1b1f24' : '#f5f7f9',
      webPreferences: {
        preload: join(__dirname, 'preload.cjs'),
        sandbox: true,
        contextIsolation: true,
        nodeIntegration: false,
        spellcheck: false,
        devTools: !app.isPackaged,
      },
    });
    // Something to see while the engine starts.
    const splash = `<body style="margin:0;height:100vh;display:grid;place-items:center"><img width=96 alt="" src="${icon.toDataURL()}">`;
    this.native.loadURL(`data:text/html,${encodeURIComponent(splash)}`).catch(() => undefined);
    if (isMaximized) this.native.maximize();
    this.native.on('close', (event) => {
      event.preventDefault();
      this.remember();
      this.native.hide();
      onHidden();
    });
  }

  /** The engine's; empty until it has started. */
  get origin(): string {
    return this.#origin;
  }

  /** After an engine restart the page reconnects by itself, and keeps what was typed. */
  connect(link: string): void {
    const { origin } = new URL(link);
    if (origin === this.#origin) return;
    this.#origin = origin;
    this.native.loadURL(link).catch(() => {
      this.#origin = '';
    });
  }

  show(path?: string): void {
    if (this.native.isMinimized()) this.native.restore();
    this.native.show();
    if (path) this.native.webContents.send(DESKTOP_CHANNELS.navigate, path);
  }

  remember(): void {
    saveWindowState(this.#stateFile, this.native);
  }
}
