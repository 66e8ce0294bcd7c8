import { readFileSync, writeFileSync } from 'node:fs';
import { type BrowserWindow, type Rectangle, screen } from 'electron';

export interface WindowState {
  bounds: Partial<Rectangle>;
  isMaximized: boolean;
}

const USUAL = { width: 1366, height: 800 };

/** Where the window was last time, unless that screen has been unplugged since. */
export function readWindowState(file: string): WindowState {
  try {
    const { bounds, isMaximized } = JSON.parse(readFileSync(file, 'utf8')) as {
      bounds: Rectangle;
      isMaximized: boolean;
    };
    const { workArea } = screen.getDisplayMatching(bounds);
    const overlaps = (start: 'x' | 'y', size: 'width' | 'height'): boolean =>
      bounds[start] < workArea[start] + workArea[size] && bounds[start] + bounds[size] > workArea[start];
    if (overlaps('x', 'width') && overlaps('y', 'height')) return { bounds, isMaximized };
  } catch {
    // The first start, or a file that a power cut left empty.
  }
  return { bounds: USUAL, isMaximized: screen.getPrimaryDisplay().workArea.width <= USUAL.width };
}

export function saveWindowState(file: string, window: BrowserWindow): void {
  try {
    writeFileSync(file, JSON.stringify({ bounds: window.getNormalBounds(), isMaximized: window.isMaximized() }));
  } catch {
    // A window's place is not worth an error.
  }
}
