import { cpSync, createReadStream, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readCourierFile } from '../../main/courier/courier-file.ts';
import { checkRegistry } from '../../main/registry/check.ts';
import { MIGRATIONS, migrate } from '../../main/store/migrate.ts';
import { unsealKey } from '../../main/trust/sealed-key.ts';
import { VERSION } from '../../shared/version.ts';
import { runCli } from '../support/cli.ts';
import { tempDir, testNode } from '../support/nodes.ts';
import { seen } from '../support/records.ts';
import { contentsOf } from './contents.ts';
import { FIXTURE_PASSPHRASE, surfaceOver } from './surface.ts';

const RELEASES = join(import.meta.dirname, '../fixtures/releases');

describe.each(readdirSync(RELEASES))('what release %s', (version) => {
  const fixture = (name: string) => join(RELEASES, version, name);
  const contents = JSON.parse(readFileSync(fixture('contents.json'), 'utf8'));

  function copyOfItsFolder() {
    const dataDir = tempDir();
    cpSync(fixture('data'), dataDir, { recursive: true });
    return testNode({ dataDir });
  }

  test('stored in a data folder opens whole, and its staff can sign in', async () => {
    const node = await copyOfItsFolder();
    expect(await contentsOf(node)).toEqual(contents);
    expect(await checkRegistry(node.registry)).toMatchObject({ ok: true });
    const { sealed_key } = await node.store.read.selectFrom('accounts').select('sealed_key').executeTakeFirstOrThrow();
    expect(await unsealKey(sealed_key, FIXTURE_PASSPHRASE)).toBeDefined();
  });

  test('saved as a backup restores whole', async () => {
    const dataDir = tempDir();
    const { code } = await runCli(dataDir, ['restore', fixture('north.pfbackup')], {
      PEOPLE_FINDER_PASSPHRASE: FIXTURE_PASSPHRASE,
    });
    expect(code).toBe(0);
    expect(await contentsOf(await testNode({ dataDir }))).toEqual(contents);
  });

  test('wrote as a courier file reads whole', async () => {
    const node = await copyOfItsFolder();
    expect(await readCourierFile(node, createReadStream(fixture('south.pfcourier')))).toMatchObject({
      sender: 'South',
      photos: 1,
      problems: [],
    });
    expect((await seen(node, 'example.org/by-courier'))?.person.full_name).toBe('Tomás Ruiz');
  });

  test('offered to programs is still offered: commands, flags, JSON keys, routes and the sync protocol', async () => {
    const offered = new Set(await surfaceOver(fixture('data')));
    const promised = readFileSync(fixture('surface.txt'), 'utf8').trim().split('\n');
    expect(promised.filter((line) => !offered.has(line))).toEqual([]);
  });
});

test('a folder from a newer release is refused, and left as it is', async () => {
  const node = await testNode();
  await migrate(node.store, [...MIGRATIONS, { name: '999-later', up: async () => {} }]);
  const { code, stderr } = await runCli(node.dataDir, ['status']);
  expect([code, stderr]).toEqual([1, expect.stringContaining('written by a newer People Finder')]);
});

test('the program and its package agree on the version', () => {
  expect(JSON.parse(readFileSync(join(import.meta.dirname, '../../package.json'), 'utf8')).version).toBe(VERSION);
});
