import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { findChromium } from './browser-path.ts';

/** Builds the screens once for all browser tests, unless PEOPLE_FINDER_RENDERER names a finished build. */
export function setup() {
  if (!findChromium()) {
    process.stderr.write('Skipped the browser tests: install Chromium, or name one in PEOPLE_FINDER_CHROMIUM.\n');
  } else if (!process.env.PEOPLE_FINDER_RENDERER) {
    // In a process of its own, because under NODE_ENV=test Vite would bundle React's slow development build.
    execFileSync(process.execPath, ['node_modules/vite/bin/vite.js', 'build', '--logLevel', 'error'], {
      cwd: fileURLToPath(new URL('../..', import.meta.url)),
      env: { ...process.env, NODE_ENV: 'production' },
      stdio: 'inherit',
    });
  }
}
