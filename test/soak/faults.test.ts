import { spawnSync } from 'node:child_process';
import { closeSync, openSync, statSync, writeFileSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { DATABASE_FILE } from '../../main/node/node.ts';
import { writeDocument } from '../../pfif/write-document.ts';
import { YEAR } from '../../shared/time.ts';
import { CLI, runCli } from '../support/cli.ts';
import { inventPersons } from '../support/invented-people.ts';
import { tempDir } from '../support/nodes.ts';

function pfifFile(count: number, seed: number, domain?: string) {
  const path = join(tempDir(), 'people.xml');
  const people = inventPersons(count, { seed, domain }).map((person) => ({ person, notes: [] }));
  writeFileSync(path, writeDocument({ container: 'pfif', version: '1.4' }, people));
  return path;
}

const json = async (dataDir: string, args: string[], env = {}) =>
  JSON.parse((await runCli(dataDir, [...args, '--json'], env)).stdout);

/** A shell with a mount table of its own, in which `$DISK` is a 2 MB disk and `pf` runs a command on it. */
function onSmallDisk(script: string, ...args: string[]) {
  const prelude =
    'mount -t tmpfs -o size=2m tmpfs "$DISK" || exit 99; pf() { "$NODE" "$CLI" --data "$DISK/data" "$@"; echo "exit $?"; };';
  return spawnSync('unshare', ['--map-root-user', '--mount', 'sh', '-c', `${prelude} ${script}`, 'sh', ...args], {
    env: { ...process.env, DISK: args[0], NODE: process.execPath, CLI },
    encoding: 'utf8',
  });
}
const canMount = onSmallDisk('true', '/mnt').status === 0;
if (!canMount) process.stderr.write('Skipped the full and read-only disk: this user cannot mount a small one.\n');

describe.runIf(canMount)('a disk that', () => {
  test('fills is named as the cause, keeps what was saved, and takes the rest once there is room', () => {
    const { stdout, stderr } = onSmallDisk(
      'pf import "$2"; pf import "$3"; pf export | grep -c "<pfif:person>"; mount -o remount,size=80m "$DISK"; pf check; pf import "$3"; pf status',
      tempDir(),
      pfifFile(100, 1),
      pfifFile(1500, 2),
    );
    expect(stderr).toContain('is full or failing. What was saved before is safe');
    expect(stdout.match(/exit \d/g)).toEqual(['exit 0', 'exit 1', 'exit 0', 'exit 0', 'exit 0']);
    expect(Number(/^\d+$/m.exec(stdout)?.[0])).toBeGreaterThanOrEqual(100);
    expect(stdout).toMatch(/All is well[\s\S]*Persons +1600/);
  });

  test('is read-only is named as the cause, and nothing is lost', () => {
    const { stdout, stderr } = onSmallDisk(
      'pf import "$2"; mount -o remount,ro "$DISK"; pf import "$3"; mount -o remount,rw "$DISK"; pf check; pf status',
      tempDir(),
      pfifFile(100, 1),
      pfifFile(5, 2),
    );
    expect(stderr).toContain('the disk is read-only');
    expect(stdout).toMatch(/exit 0[\s\S]*exit 1[\s\S]*All is well[\s\S]*Persons +100/);
  });
});

test('a damaged database is named as such, and the way to restore that it gives works', async () => {
  const [dataDir, backup] = [tempDir(), join(tempDir(), 'backup')];
  const env = { PEOPLE_FINDER_PASSPHRASE: 'seven herons cross the weir' };
  await runCli(dataDir, ['import', pfifFile(300, 1)]);
  await runCli(dataDir, ['backup', backup], env);
  const path = join(dataDir, DATABASE_FILE);
  const file = openSync(path, 'r+');
  for (const at of [statSync(path).size / 2, 0]) {
    writeSync(file, Buffer.alloc(40_000, 0x5a), 0, 40_000, at);
    const { code, stdout, stderr } = await runCli(dataDir, ['check']);
    expect([code, stdout + stderr]).toEqual([1, expect.stringMatching(/is damaged[\s\S]*people-finder restore/)]);
  }
  closeSync(file);
  expect((await runCli(dataDir, ['restore', backup], env)).code).toBe(0);
  expect(await json(dataDir, ['status'])).toMatchObject({ persons: 300 });
});

test('a date ten years ahead, then behind, is reported and loses nothing', async () => {
  const dataDir = tempDir();
  const shifted = (years: number) => ({
    NODE_OPTIONS: `--import=${new URL('shift-clock.ts', import.meta.url)}`,
    PEOPLE_FINDER_CLOCK_SHIFT: `${Math.round(years * YEAR)}`,
  });
  // Records of our own domain get the retention period, so they would all expire.
  await runCli(dataDir, ['import', pfifFile(50, 1, 'scampi-people-finder')]);
  for (const [seed, years] of [
    [2, 10],
    [3, -10],
  ] as const) {
    const { code, stderr } = await runCli(
      dataDir,
      ['import', pfifFile(50, seed, 'scampi-people-finder')],
      shifted(years),
    );
    expect([code, stderr]).toEqual([0, expect.stringContaining('date looks wrong')]);
  }
  const { stdout, stderr } = await runCli(dataDir, ['status', '--json']);
  expect([JSON.parse(stdout).persons, stderr]).toEqual([150, '']);
  expect(await json(dataDir, ['check'])).toMatchObject({ ok: true, repaired: 0 });
});

test('processes that make and fill one data folder at once share one key and store each record once', async () => {
  const dataDir = join(tempDir(), 'new');
  const [shared, own] = [pfifFile(2100, 1), pfifFile(300, 2)];
  const reports = await Promise.all([json(dataDir, ['import', shared]), json(dataDir, ['import', own, shared])]);
  expect(reports[0].persons.added + reports[1].persons.added).toBe(2400);
  expect(await json(dataDir, ['status'])).toMatchObject({ persons: 2400, waiting: 0 });
  expect(await json(dataDir, ['check'])).toMatchObject({ ok: true, entries: 2400, repaired: 0 });
});
