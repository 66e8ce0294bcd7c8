import { spawn } from 'node:child_process';
import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { onTestFinished } from 'vitest';

/** The variables for a screen to draw on: on Linux, a virtual one that lasts for the current test. */
export async function testDisplay(): Promise<Record<string, string>> {
  if (process.platform !== 'linux') return {};
  const server = spawn('Xvfb', ['-displayfd', '3', '-nolisten', 'tcp', '-screen', '0', '1440x900x24'], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  onTestFinished(() => void server.kill());
  const [number] = await once(server.stdio[3] as Readable, 'data');
  return { DISPLAY: `:${String(number).trim()}` };
}
