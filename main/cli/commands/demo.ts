import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { openConsole, type WindowOptions, withWindowOptions } from '../open-console.ts';

export function register(program: Command): void {
  withWindowOptions(program.command('demo'))
    .description('run the console on throwaway invented data, with a simulated shelter, truck and server')
    .action(async ({ port }: WindowOptions, command: Command) => {
      const dataDir = await mkdtemp(join(tmpdir(), 'people-finder-demo-'));
      try {
        await openConsole(command, { dataDir, port, flags: { demo: true } }, async (options) =>
          (await import('../../demo/demo.ts')).startDemo(options),
        );
      } finally {
        await rm(dataDir, { recursive: true, force: true });
      }
    });
}
