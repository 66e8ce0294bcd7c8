import assert from 'node:assert/strict';
import { createReadStream, statSync } from 'node:fs';
import { join } from 'node:path';
import { auditPage } from '../../main/audit/trail.ts';
import { randomBackupKey } from '../../main/backup/encryption.ts';
import { saveSecondCopy } from '../../main/backup/local-keys.ts';
import { openBackup } from '../../main/backup/open-backup.ts';
import { restoreBackup } from '../../main/backup/restore.ts';
import { writeBackup } from '../../main/backup/write-backup.ts';
import { DATABASE_FILE, openNode } from '../../main/node/node.ts';
import { logDigest } from '../../main/registry/log-reader.ts';
import type { Benchmark } from './benchmark.ts';
import { copyRegister, usualPersons } from './invented-register.ts';

async function secondsOf(work: () => Promise<unknown>) {
  const started = performance.now();
  await work();
  return (performance.now() - started) / 1000;
}

export const benchmark: Benchmark = {
  async run(setting) {
    const { scale, dir } = setting;
    const persons = usualPersons(scale);
    const [file, fresh, key] = [join(dir, 'centre.pfbackup'), join(dir, 'restored'), randomBackupKey()];
    await using node = await openNode({ dataDir: await copyRegister(setting, join(dir, 'centre')) });

    const backingUp = await secondsOf(() => writeBackup(node, file, key));
    await saveSecondCopy(fresh, { folder: dir, key });
    const restoring = await secondsOf(async () => {
      await using backup = await openBackup(fresh, createReadStream(file), () => '');
      await restoreBackup(fresh, backup);
    });
    await using restored = await openNode({ dataDir: fresh });
    assert.equal(await logDigest(restored.store.read), await logDigest(node.store.read));

    const database = { what: 'the database', value: statSync(join(fresh, DATABASE_FILE)).size / 1e6 };
    return [
      { what: `Back up ${persons} persons`, value: backingUp, unit: 's' },
      { what: 'Check and restore that backup', value: restoring, unit: 's' },
      { what: 'Size of that backup', value: statSync(file).size / 1e6, unit: 'MB', baseline: database },
      {
        what: 'First page of the audit',
        value: 1000 * (await secondsOf(() => auditPage(node.registry, {}))),
        unit: 'ms',
      },
    ];
  },
};
