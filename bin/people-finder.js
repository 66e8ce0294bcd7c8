#!/usr/bin/env node
// Plain JavaScript that Node 20 can run: under a Node older than 24 it starts again under the one that came with it.
import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const NEEDED_NODE = 24;
const RELAUNCHED = 'PEOPLE_FINDER_RELAUNCHED';
const program = new URL('../dist/main/cli/main.js', import.meta.url);

function fail(message) {
  process.stderr.write(`people-finder: ${message}\n`);
  process.exit(1);
}

function bundledNode() {
  try {
    const folder = dirname(createRequire(import.meta.url).resolve('node/package.json'));
    return join(folder, 'bin', process.platform === 'win32' ? 'node.exe' : 'node');
  } catch {
    return '';
  }
}

function relaunch() {
  const node = bundledNode();
  if (!existsSync(node) || process.env[RELAUNCHED]) {
    fail(
      `Node ${NEEDED_NODE} or later is needed, and this is ${process.version}. Install it, or reinstall with install scripts allowed.`,
    );
  }
  const child = spawn(node, [fileURLToPath(import.meta.url), ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'inherit', 'ipc'],
    env: { ...process.env, [RELAUNCHED]: '1' },
  });
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
  child.on('error', (error) => fail(`${node} cannot be started: ${error.message}`));
  child.on('exit', (code, signal) => process.exit(code ?? 128 + constants.signals[signal]));
}

if (!existsSync(program)) fail('This copy is not built yet. Run "npm run build".');
if (Number.parseInt(process.versions.node, 10) < NEEDED_NODE) relaunch();
else {
  if (process.env[RELAUNCHED]) {
    delete process.env[RELAUNCHED];
    // The channel closes even when the launcher is killed outright, so no orphan is left.
    process.on('disconnect', () => process.kill(process.pid, 'SIGTERM'));
    process.channel?.unref();
  }
  await import(program.href);
}
