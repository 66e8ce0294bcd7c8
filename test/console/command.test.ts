import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { expect, onTestFinished, test } from 'vitest';
import { CLI, runCli } from '../support/cli.ts';
import { tempDir } from '../support/nodes.ts';

test('console prints a link, gives a second run a link to the first, and stops cleanly', async () => {
  const dataDir = tempDir();
  const child = spawn(process.execPath, [CLI, 'console', '--headless', '--data', dataDir], { stdio: 'pipe' });
  onTestFinished(() => void child.kill('SIGKILL'));
  const printed = once(child.stdout, 'data').then(String);
  const link = new URL((await Promise.race([printed, text(child.stderr)])).trim());
  expect(link.href).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/#code=[\w-]{43}$/);

  const second = await runCli(dataDir, ['--headless', '--json']);
  expect(second.stderr).toContain('already running');
  expect(new URL(JSON.parse(second.stdout).url).origin).toBe(link.origin);

  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([0, null]);
  expect(existsSync(join(dataDir, 'console.json'))).toBe(false);
});

test.each([
  [['consle'], "unknown command 'consle'. The nearest is 'console'"],
  [['console', '--port', '70000'], 'from 0 to 65535'],
  [['console', '--browser', '--headless'], 'cannot be used with'],
])('%j is wrong usage', async (args, message) => {
  expect(await runCli(tempDir(), args)).toMatchObject({ code: 2, stderr: expect.stringContaining(message) });
});
