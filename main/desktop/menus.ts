import { Menu, type MenuItemConstructorOptions } from 'electron';
import type { Words } from './words.ts';

export interface MenuActions {
  /** Shows the window, at a screen if one is named. */
  show(path?: string): void;
  print(): void;
  savePdf(): void;
  saveLog(): void;
}

type Item = MenuItemConstructorOptions;
const LINE: Item = { type: 'separator' };

function roles(words: Words, ...names: (keyof Words & Item['role'])[]): Item[] {
  return names.map((role) => ({ role, label: words[role] }));
}

function editItems(words: Words): Item[] {
  return roles(words, 'cut', 'copy', 'paste', 'selectAll');
}

export function applicationMenu(words: Words, actions: MenuActions): Menu {
  const screen = (id: keyof Words, path: string, accelerator: string): Item => ({
    id,
    label: words[id],
    accelerator,
    click: () => actions.show(path),
  });
  const isMac = process.platform === 'darwin';
  const file: Item[] = [
    screen('register', '/register', 'CmdOrCtrl+N'),
    screen('import', '/import', 'CmdOrCtrl+O'),
    screen('export', '/export', 'CmdOrCtrl+E'),
    LINE,
    { label: words.print, accelerator: 'CmdOrCtrl+P', click: actions.print },
    { id: 'savePdf', label: words.savePdf, click: actions.savePdf },
    LINE,
    screen('settings', '/settings', 'CmdOrCtrl+,'),
    LINE,
    { role: 'close', label: words.closeWindow },
    ...(isMac ? [] : [{ role: 'quit', label: words.quit, accelerator: 'Ctrl+Q' } as const]),
  ];
  const view: Item[] = [
    screen('overview', '/', 'CmdOrCtrl+1'),
    screen('people', '/people', 'CmdOrCtrl+2'),
    screen('map', '/map', 'CmdOrCtrl+3'),
    screen('duplicates', '/duplicates', 'CmdOrCtrl+4'),
    LINE,
    ...roles(words, 'zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen'),
  ];
  return Menu.buildFromTemplate([
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    { label: words.file, submenu: file },
    { label: words.edit, submenu: [...roles(words, 'undo', 'redo'), LINE, ...editItems(words)] },
    { label: words.view, submenu: view },
    ...(isMac ? [{ role: 'windowMenu' } as const] : []),
    {
      role: 'help',
      label: words.help,
      submenu: [{ id: 'saveLog', label: words.saveLog, click: actions.saveLog }, ...roles(words, 'about')],
    },
  ]);
}

export function trayMenu(words: Words, actions: MenuActions): Menu {
  return Menu.buildFromTemplate([{ label: words.open, click: () => actions.show() }, LINE, ...roles(words, 'quit')]);
}

export function contextMenu(words: Words, isEditable: boolean): Menu {
  return Menu.buildFromTemplate(isEditable ? editItems(words) : roles(words, 'copy'));
}
