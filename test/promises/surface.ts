import { cpSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Command } from 'commander';
import { buildProgram } from '../../main/cli/program.ts';
import { startEngine } from '../../main/console/engine.ts';
import { openNode } from '../../main/node/node.ts';
import { loadPlugins } from '../../main/node/plugins.ts';
import type { ServerFeature } from '../../main/server/feature.ts';
import { startServer } from '../../main/server/server.ts';
import { SYNC_VERSION } from '../../main/sync/key-exchange.ts';
import { CALLS } from '../../main/sync/protocol.ts';
import { runCli } from '../support/cli.ts';

export const FIXTURE_PASSPHRASE = 'fixture passphrase, not a secret';

function* commandLines(command: Command, path: string): Generator<string> {
  yield `command ${path}`;
  for (const { long } of command.options) yield `flag ${path} ${long}`;
  for (const child of command.commands) yield* commandLines(child, `${path} ${child.name()}`);
}

function keysOf(value: unknown, path: string): string[] {
  if (Array.isArray(value)) return value.flatMap((item) => keysOf(item, `${path}[]`));
  if (typeof value !== 'object' || value === null) return [`${path}: ${value === null ? 'null' : typeof value}`];
  return Object.entries(value).flatMap(([key, inner]) => keysOf(inner, `${path}.${key}`));
}

async function jsonLines(dataDir: string, scratch: string) {
  const list = join(scratch, 'list.csv');
  writeFileSync(list, 'full_name,age,home_city\nPia Lund,40,Rojales\nBo Ek,old,Catral\n');
  const runs = [
    ['status'],
    ['check'],
    ['show', 'example.org/1'],
    ['search', 'Varga'],
    ['duplicates'],
    ['cert list'],
    ['trust list'],
    ['import', list],
    ['imports list'],
    ['export', '--out', join(scratch, 'out.xml')],
    ['courier write', join(scratch, 'courier')],
    ['courier read', join(scratch, 'courier')],
    ['server key create', '--name', 'Partner', '--read'],
  ];
  const lines: string[] = [];
  for (const [name = '', ...args] of runs) {
    const { stdout, stderr } = await runCli(dataDir, [...name.split(' '), ...args, '--json']);
    if (!stdout) throw new Error(`${name} printed nothing: ${stderr}`);
    lines.push(...keysOf(JSON.parse(stdout), `json ${name} `));
  }
  return lines;
}

async function routeLines(dataDir: string) {
  await using node = await openNode({ dataDir });
  await using engine = await startEngine(node, { port: 0 });
  const lines = engine.routes.map(({ method, url }) => `console route ${method} ${url}`);
  const modules = await loadPlugins<{ feature: ServerFeature }>(
    new URL('../../main/server/features/', import.meta.url),
  );
  const features = modules.map(
    ({ feature }): ServerFeature => ({
      routes(app, context) {
        app.addHook(
          'onRoute',
          ({ method, url }) => void lines.push(...[method].flat().map((each) => `server route ${each} ${url}`)),
        );
        return feature.routes?.(app, context);
      },
    }),
  );
  await (await startServer({ node, features })).close();
  return lines.filter((line) => !line.includes('route HEAD'));
}

/** All that a program may rely on, one promise a line. The JSON keys are those that a release's data folder gives. */
export async function surfaceOver(releasedDataDir: string) {
  const scratch = mkdtempSync(join(tmpdir(), 'people-finder-'));
  try {
    const dataDir = join(scratch, 'data');
    cpSync(releasedDataDir, dataDir, { recursive: true });
    const lines = [
      ...commandLines(await buildProgram(), 'people-finder'),
      ...(await jsonLines(dataDir, scratch)),
      ...(await routeLines(dataDir)),
      `sync version ${SYNC_VERSION}`,
      ...Object.values(CALLS).map(({ name }) => `sync call ${name}`),
    ];
    return [...new Set(lines)].sort();
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}
