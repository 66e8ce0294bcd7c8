import { createReadStream, existsSync, mkdirSync, readdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { AutomaticBackups } from '../../main/backup/automatic.ts';
import { openBackup } from '../../main/backup/open-backup.ts';
import { backupName, listBackups, MAX_BACKUP_AGE, rotate } from '../../main/backup/rotation.ts';
import { keepHouse } from '../../main/registry/housekeeping.ts';
import { takeDown } from '../../main/registry/staff-actions.ts';
import { DAY, HOUR, YEAR } from '../../shared/time.ts';
import { tempDir, testClock, testNode } from '../support/nodes.ts';
import { aPerson, filesHolding, imported } from '../support/records.ts';

async function setUp() {
  const clock = testClock();
  const node = await testNode({ clock });
  const backups = new AutomaticBackups(node);
  const countAfter = async (ms: number) => {
    clock.advance(ms);
    await backups.backUp('if-due');
    return (await backups.state()).kept.length;
  };
  await imported(node, [aPerson('a/1')]);
  return { node, clock, backups, countAfter };
}

test('a backup is due hourly after a change, and daily without one', async () => {
  const { node, countAfter } = await setUp();
  expect([await countAfter(1), await countAfter(2 * HOUR)]).toEqual([1, 1]);
  await imported(node, [aPerson('a/2')]);
  expect([await countAfter(1), await countAfter(DAY)]).toEqual([2, 3]);
});

test('an erased name is in no byte of the data folder, and in no backup 60 days after it was hidden', async () => {
  const { node, clock, backups, countAfter } = await setUp();
  await takeDown(node.registry, node.registry.centre, 'a/1', 'Asked for');
  await countAfter(7 * DAY - HOUR);
  clock.advance(2 * HOUR);
  await keepHouse(node.registry);
  expect(filesHolding(node.dataDir, 'Varga')).toEqual([]);
  await countAfter(52 * DAY);
  const { kept } = await backups.state();
  expect(kept).toHaveLength(1);
  await using opened = await openBackup(
    node.dataDir,
    createReadStream(join(node.dataDir, 'backups', kept[0]?.name ?? '')),
    () => '',
  );
  expect(filesHolding(opened.path, 'Varga')).toEqual([]);
});

test('the unencrypted copy that a power cut left behind is removed', async () => {
  const { node, countAfter } = await setUp();
  const abandoned = join(node.dataDir, 'backups', `work-${process.pid}-abcdef`);
  mkdirSync(abandoned, { recursive: true });
  utimesSync(abandoned, 0, 0);
  await countAfter(1);
  expect(existsSync(abandoned)).toBe(false);
});

test('a clock that jumps ahead ages no backup away', async () => {
  const { clock, countAfter } = await setUp();
  await countAfter(1);
  clock.jump(YEAR);
  expect(await countAfter(1)).toBe(2);
});

test("months of backups stay few, reach weeks back, never grow too old, and leave others' files alone", async () => {
  const folder = tempDir();
  let now = Date.UTC(2030, 0, 1);
  for (const name of ['mine.pfbackup', backupName('replaced', now), backupName('automatic', now + YEAR)])
    writeFileSync(join(folder, name), '');
  for (let step = 0; step < 200; step++) {
    now += 11 * HOUR;
    writeFileSync(join(folder, backupName('automatic', now)), '');
    await rotate(folder, now, { isClockSure: true });
    const ages = (await listBackups(folder)).map(({ at }) => now - at);
    expect(ages[0]).toBe(0);
    expect(ages.length).toBeLessThanOrEqual(21);
    expect(Math.max(...ages)).toBeLessThanOrEqual(MAX_BACKUP_AGE);
    if (step > 100) expect(Math.max(...ages)).toBeGreaterThan(28 * DAY);
  }
  expect(readdirSync(folder).filter((name) => !name.startsWith('automatic'))).toEqual(['mine.pfbackup']);
});

test('the second copy opens elsewhere with its passphrase, and an unplugged drive is reported without stopping the first', async () => {
  const { node, backups, countAfter } = await setUp();
  const drive = tempDir();
  for (const folder of ['relative', join(drive, 'missing'), node.dataDir]) {
    await expect(backups.startSecondCopy(folder, 'three quiet rivers')).rejects.toMatchObject({
      code: 'no-such-folder',
    });
  }
  await backups.startSecondCopy(drive, 'three quiet rivers');
  await countAfter(1);
  const { folder = '' } = (await backups.state()).secondCopy ?? {};
  await using opened = await openBackup(
    tempDir(),
    createReadStream(join(folder, readdirSync(folder)[0] ?? '')),
    () => 'three quiet rivers',
  );
  expect(opened.summary.persons).toBe(1);

  rmSync(drive, { recursive: true });
  expect(await countAfter(DAY)).toBe(2);
  expect((await backups.state()).secondCopy?.failure?.code).toBe('no-such-folder');
  expect(existsSync(drive)).toBe(false);
});
