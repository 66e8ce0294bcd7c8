import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { expect, onTestFinished, test } from 'vitest';
import { describeFault } from '../../main/desktop/describe-fault.ts';
import { Failure } from '../../shared/failure.ts';
import { CLI } from '../support/cli.ts';
import { tempDir } from '../support/nodes.ts';

test('a fault in the support log has its code and place, and neither its message nor a full path', () => {
  const error = new Failure('not-found', 'No Ilka Varga\n    at main/Varga.ts:1:1');
  error.stack = `Failure: ${error.message}\n    at load (file:///home/rosa/app/dist/main/registry/cases.js:10:7)`;
  expect(describeFault(error)).toBe('Failure not-found\n    dist/main/registry/cases.js:10:7');
});

test.runIf(process.platform === 'linux').each([
  [{ PEOPLE_FINDER_ELECTRON: '' }, 'there is no display'],
  [{ PEOPLE_FINDER_ELECTRON: '/bin/false', DISPLAY: ':none', BROWSER: '/bin/true' }, 'Electron did not start'],
])('with no window to be had, the console says why in one line and gives its address', async (variables, why) => {
  const { DISPLAY: _x, WAYLAND_DISPLAY: _wayland, ...inherited } = process.env;
  const child = spawn(process.execPath, [CLI, '--data', tempDir()], { env: { ...inherited, ...variables, PATH: '' } });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [[complaint], [link]] = await Promise.all([once(child.stderr, 'data'), once(child.stdout, 'data')]);
  expect(String(complaint)).toContain(`No desktop window, because ${why}`);
  expect(String(link)).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#code=/);
  child.kill('SIGINT');
  expect(await once(child, 'exit')).toEqual([0, null]);
});
