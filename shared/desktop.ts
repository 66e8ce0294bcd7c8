/** What the desktop app's preload script offers the screens, as `window.desktop`. A browser has none. */
export interface DesktopBridge {
  /** Shows the system's dialog. Undefined if it is cancelled. */
  choosePath(kind: 'file' | 'folder'): Promise<string | undefined>;
  /** The menus, the tray and notifications follow the screens' language. */
  setLanguage(language: string): void;
}

export const DESKTOP_CHANNELS = {
  choosePath: 'choose-path',
  setLanguage: 'set-language',
  navigate: 'navigate',
} as const;
