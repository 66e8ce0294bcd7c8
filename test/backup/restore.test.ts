import {
  createReadStream,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { MAX_MANIFEST_BYTES, unpack } from '../../main/backup/archive.ts';
import { AutomaticBackups } from '../../main/backup/automatic.ts';
import { backupKeyFrom } from '../../main/backup/encryption.ts';
import { extractBackup, openBackup } from '../../main/backup/open-backup.ts';
import { type RestoreOptions, restoreBackup, restoreLatest } from '../../main/backup/restore.ts';
import { checkBackupTarget, writeBackup } from '../../main/backup/write-backup.ts';
import * as backups from '../../main/console/features/backups.ts';
import { withdrawPastImport } from '../../main/exchange/past-imports.ts';
import { DATABASE_FILE, openNode } from '../../main/node/node.ts';
import { checkRegistry } from '../../main/registry/check.ts';
import { logDigest } from '../../main/registry/log-reader.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { restore, restrict, takeDown } from '../../main/registry/staff-actions.ts';
import { createKey, findKey, revokeKey } from '../../main/server/partners/api-keys.ts';
import { listPartners, removePartner, savePartner } from '../../main/server/partners/partner-list.ts';
import { createAccount } from '../../main/trust/accounts.ts';
import { backupsApi } from '../../shared/api/backups.ts';
import { allCases, importList } from '../sheets/support.ts';
import { runCli } from '../support/cli.ts';
import { testConsole } from '../support/console.ts';
import { tempDir, testNode } from '../support/nodes.ts';
import { aPerson, filesHolding, imported, seen } from '../support/records.ts';

const passphrase = 'three quiet rivers';
const key = await backupKeyFrom(passphrase, 4);

async function backedUp() {
  const node = await testNode();
  await imported(node, [aPerson('a/1'), aPerson('a/2'), aPerson('a/3')]);
  const file = join(tempDir(), 'centre.pfbackup');
  await writeBackup(node, file, key);
  return { node, file, dataDir: node.dataDir, digest: await logDigest(node.store.read) };
}

async function restoreFile(dataDir: string, file = '', options?: RestoreOptions, typed = passphrase) {
  await using backup = await openBackup(dataDir, createReadStream(file), () => typed);
  return await restoreBackup(dataDir, backup, options);
}

async function stateOf(dataDir: string) {
  await using node = await openNode({ dataDir });
  expect((await checkRegistry(node.registry)).problems).toEqual([]);
  return { digest: await logDigest(node.store.read), centre: node.registry.centre.fingerprint };
}

test('the commands carry a running centre to a new machine, encrypted', async () => {
  const { node, digest } = await backedUp();
  const [folder, fresh] = [tempDir(), join(tempDir(), 'new')];
  const file = join(folder, 'out.pfbackup');
  const env = { PEOPLE_FINDER_PASSPHRASE: passphrase };
  expect(await runCli(node.dataDir, ['backup', file])).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('PEOPLE_FINDER_PASSPHRASE'),
  });
  expect(JSON.parse((await runCli(node.dataDir, ['backup', file, '--json'], env)).stdout)).toMatchObject({
    persons: 3,
  });
  expect(filesHolding(folder, 'Varga')).toEqual([]);
  expect((await runCli(fresh, ['restore', file], env)).code).toBe(0);
  expect(await stateOf(fresh)).toEqual({ digest, centre: node.registry.centre.fingerprint });
  expect(statSync(join(fresh, 'keys/centre.key')).mode & 0o077).toBe(0);
});

test('a backup made amid writes is whole', async () => {
  const { node, file } = await backedUp();
  let isDone = false;
  const writing = writeBackup(node, file, key).finally(() => {
    isDone = true;
  });
  for (let n = 0; !isDone; n++) await imported(node, [aPerson(`b/${n}`)]);
  await writing;
  const fresh = tempDir();
  await restoreFile(fresh, file);
  expect((await stateOf(fresh)).centre).toBe(node.registry.centre.fingerprint);
});

test("a restore can be undone, even one of another centre's backup", async () => {
  const [{ file, digest }, other] = [await backedUp(), await backedUp()];
  await other.node.close();
  const before = await stateOf(other.dataDir);
  const { replaced } = await restoreFile(other.dataDir, file);
  expect((await stateOf(other.dataDir)).digest).toBe(digest);
  await restoreFile(other.dataDir, replaced, {}, 'not asked for');
  expect(await stateOf(other.dataDir)).toEqual(before);
});

test('protection given since the backup is kept, and so is its undoing, unless the restore is exact', async () => {
  const { node, dataDir, file, digest } = await backedUp();
  const { registry } = node;
  await imported(node, [aPerson('a/later')]);
  await restrict(registry, registry.centre, 'a/1');
  for (const id of ['a/2', 'a/3']) await takeDown(registry, registry.centre, id, 'Asked for');
  await restore(registry, registry.centre, 'a/3');
  await node.close();
  await restoreFile(dataDir, file);
  {
    await using restored = await openNode({ dataDir });
    const shown = await Promise.all(['a/1', 'a/2', 'a/3', 'a/later'].map((id) => seen(restored, id, 'public')));
    expect(shown.map((each) => each?.id)).toEqual([undefined, undefined, 'a/3', undefined]);
  }
  await restoreFile(dataDir, file, { exact: true });
  expect((await stateOf(dataDir)).digest).toBe(digest);
});

test('a restore keeps hidden what a merge or a withdrawal has hidden since, and shuts out whom it shut out', async () => {
  const { node, dataDir, file } = await backedUp();
  const { registry } = node;
  const { files } = await importList(node, 'Name\nPia Lund');
  const { token } = await createKey(node, { name: 'leaked', fullRead: true });
  for (const name of ['kept', 'dropped'])
    await savePartner(node, { name, url: 'http://127.0.0.1:1/', key: 'k', push: true, everyMinutes: 5 });
  await restrict(registry, registry.centre, 'a/1');
  await writeBackup(node, file, key);
  await merge(registry, registry.centre, ['a/1', 'a/2']);
  await withdrawPastImport(node, registry.centre, files[0].id);
  await revokeKey(node, 'leaked');
  await removePartner(node, 'dropped');
  await savePartner(node, { name: 'later', url: 'http://127.0.0.1:1/', key: 'k', push: true, everyMinutes: 5 });
  await node.close();
  const { replaced } = await restoreFile(dataDir, file);
  const restored = await openNode({ dataDir });
  expect((await allCases(restored, 'public')).map(({ id }) => id)).toEqual(['a/3']);
  expect(await findKey(restored.store.read, token)).toBeUndefined();
  expect((await listPartners(restored.store.read)).filter(({ pushes }) => pushes)).toMatchObject([{ name: 'kept' }]);
  await restored.close();
  await restoreFile(dataDir, replaced);
  await using undone = await openNode({ dataDir });
  expect(await listPartners(undone.store.read)).toMatchObject([{ pushes: 1 }, { name: 'later', pushes: 1 }]);
});

test.each<[string, (database: string) => void]>([
  ['overwritten', (database) => writeFileSync(database, Buffer.alloc(20_000, 'Varga'))],
  ['cut short', (database) => truncateSync(database, 30_000)],
  ['zeroed in the middle', (database) => writeFileSync(database, readFileSync(database).fill(0, 16_384, 120_000))],
])('a database that was %s is replaced by the newest whole backup, and kept encrypted', async (_how, damage) => {
  const { node, dataDir, digest } = await backedUp();
  await new AutomaticBackups(node).backUp('now');
  await node.close();
  writeFileSync(join(dataDir, 'backups/automatic-2099-01-01T00-00-00-000Z.pfbackup'), 'PFBACKUP');
  damage(join(dataDir, DATABASE_FILE));
  const damaged = readFileSync(join(dataDir, DATABASE_FILE));
  const { replaced = '', wasDamaged } = await restoreLatest(dataDir);
  expect([wasDamaged, (await stateOf(dataDir)).digest]).toEqual([true, digest]);
  expect(filesHolding(join(dataDir, 'backups'), 'Varga')).toEqual([]);
  const salvage = join(tempDir(), 'salvage');
  await extractBackup(dataDir, createReadStream(replaced), () => '', salvage);
  expect(readFileSync(join(salvage, DATABASE_FILE)).length).toBe(damaged.length);
});

test('a lost database and a damaged key are restored too', async () => {
  const { node, dataDir, file, digest } = await backedUp();
  await node.close();
  rmSync(join(dataDir, DATABASE_FILE));
  for (const name of ['centre.key', 'backup.json']) writeFileSync(join(dataDir, 'keys', name), '');
  await restoreFile(dataDir, file);
  expect(await stateOf(dataDir)).toEqual({ digest, centre: node.registry.centre.fingerprint });
});

test('a wrong passphrase, a cut file or a folder in use changes nothing and leaves nothing behind', async () => {
  const [{ file }, { node, dataDir, digest }] = [await backedUp(), await backedUp()];
  await expect(restoreFile(dataDir, file)).rejects.toMatchObject({ code: 'data-folder-in-use' });
  await node.close();
  await expect(restoreFile(dataDir, file, {}, 'wrong')).rejects.toMatchObject({ code: 'wrong-passphrase' });
  truncateSync(file, statSync(file).size - 5);
  await expect(restoreFile(dataDir, file)).rejects.toMatchObject({ code: 'damaged-backup' });
  expect((await stateOf(dataDir)).digest).toBe(digest);
  expect(readdirSync(join(dataDir, 'backups'))).toEqual([]);
});

test('the console restores for anyone before first run, and afterwards only for a coordinator', async () => {
  const { file } = await backedUp();
  const { node, anyone, signIn } = await testConsole({ features: [backups] });
  const open = (client: typeof anyone, typed = passphrase) =>
    client.upload(backupsApi.openFile, { passphrase: typed }, readFileSync(file));
  await expect(open(anyone, 'wrong')).rejects.toMatchObject({ code: 'wrong-passphrase' });
  expect(await open(anyone)).toMatchObject({ backup: { persons: 3 }, current: { persons: 0 } });
  await createAccount(node, { name: 'Inés', role: 'coordinator', passphrase });
  await expect(open(anyone)).rejects.toMatchObject({ code: 'not-signed-in' });
  await expect((await signIn('caseworker')).call(backupsApi.restore)).rejects.toMatchObject({ code: 'role-too-low' });
  await (await signIn('coordinator')).call(backupsApi.discardOpened);
  expect(filesHolding(node.dataDir, 'Varga')).toEqual([]);
});

test('a backup overwrites only another backup', async () => {
  const { dataDir, file } = await backedUp();
  await checkBackupTarget(file);
  await expect(checkBackupTarget(join(dataDir, 'unplugged/x'))).rejects.toMatchObject({ code: 'no-such-folder' });
  for (const path of [dataDir, join(dataDir, DATABASE_FILE)])
    await expect(checkBackupTarget(path)).rejects.toMatchObject({ code: 'not-a-backup' });
});

test('an archive cannot name a file outside its folder, outgrow the disk or have an endless manifest', async () => {
  const parent = tempDir();
  function open(files: object[], size = 500) {
    const manifest = JSON.stringify({ createdAt: 0, centre: '', persons: 0, notes: 0, files }).padEnd(size);
    const length = Buffer.alloc(4);
    length.writeUInt32BE(size);
    return unpack(Readable.from([gzipSync(Buffer.concat([length, Buffer.from(manifest)]))]), parent);
  }
  await expect(open([{ name: 'keys/../../escaped', size: 0 }])).rejects.toMatchObject({ code: 'damaged-backup' });
  expect(existsSync(join(parent, '../escaped'))).toBe(false);
  await expect(open([{ name: DATABASE_FILE, size: 2 ** 50 }])).rejects.toMatchObject({ code: 'disk-full' });
  expect(await open([], MAX_MANIFEST_BYTES)).toMatchObject({ persons: 0 });
  await expect(open([], MAX_MANIFEST_BYTES * 100)).rejects.toMatchObject({ code: 'damaged-backup' });
});
