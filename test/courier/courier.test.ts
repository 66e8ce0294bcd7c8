import { appendFileSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test, vi } from 'vitest';
import { readCourierFile, writeCourierFile } from '../../main/courier/courier-file.ts';
import { MAGIC, MAX_ENVELOPE_BYTES } from '../../main/courier/frames.ts';
import { FolderWatcher, setWatchedFolder } from '../../main/courier/watched-folder.ts';
import type { Node } from '../../main/node/node.ts';
import { addAnchor, revokeKey } from '../../main/registry/authority-actions.ts';
import { logDigest } from '../../main/registry/log-reader.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { restrict } from '../../main/registry/staff-actions.ts';
import { SECOND } from '../../shared/time.ts';
import { runCli } from '../support/cli.ts';
import { tempDir, testClock, testNode, trustEachOther } from '../support/nodes.ts';
import { aPerson, imported, seen } from '../support/records.ts';

async function twoCentres() {
  const clock = testClock();
  const [north, south] = await Promise.all([testNode({ clock }), testNode({ clock })]);
  await trustEachOther(north, south);
  await imported(north, [aPerson('x.org/1'), aPerson('x.org/2')]);
  await merge(north.registry, north.registry.centre, ['x.org/1', 'x.org/2']);
  await restrict(north.registry, north.registry.centre, 'x.org/1', 'at risk');
  return { north, south, clock };
}

const written = async (node: Node) => Buffer.concat(await Array.fromAsync(writeCourierFile(node, { photos: true })));
const read = (node: Node, file: Buffer) => readCourierFile(node, Readable.from([file]));

test('a file carries the whole log, unreadably, and reading it twice changes nothing', async () => {
  const { north, south } = await twoCentres();
  const file = await written(north);
  for (const secret of ['Varga', 'x.org', 'CERTIFICATE', north.registry.centre.fingerprint])
    expect(file.includes(secret)).toBe(false);
  expect(await read(south, file)).toMatchObject({ added: { persons: 2 }, complete: true, problems: [] });
  expect(await seen(south, 'x.org/1')).toMatchObject({ ids: ['x.org/2', 'x.org/1'], restricted: true });
  expect(await read(south, file)).toMatchObject({ batches: { stored: 0, known: 3 } });
  expect(await logDigest(south.store.read)).toBe(await logDigest(north.store.read));
});

test('a cut-off or damaged file yields what is whole, protection first, and says so', async () => {
  const { north, south } = await twoCentres();
  const file = await written(north);
  expect(await read(south, file.subarray(0, -100))).toMatchObject({
    batches: { stored: 1 },
    complete: false,
    problems: [expect.stringContaining(`cut off at byte ${file.length - 100}`)],
  });
  const flipped = Buffer.from(file);
  flipped.writeUInt8(flipped.readUInt8(1000) ^ 1, 1000);
  expect(await read(south, flipped)).toMatchObject({
    batches: { stored: 2 },
    problems: [expect.stringMatching(/^At byte 28: .*changed/)],
  });
  expect((await seen(south, 'x.org/1'))?.restricted).toBe(true);
});

test('a stranger and a revoked centre can neither read a file nor have theirs read', async () => {
  const { north, south, clock } = await twoCentres();
  const stranger = await testNode({ clock });
  await addAnchor(stranger.registry, north.identity.certificate.pem);
  await expect(read(stranger, await written(north))).rejects.toMatchObject({ code: 'not-for-us' });
  await expect(read(north, await written(stranger))).rejects.toMatchObject({ code: 'unknown-sender' });
  await revokeKey(north.registry, north.registry.centre, south.registry.centre.fingerprint);
  await expect(read(south, await written(north))).rejects.toMatchObject({ code: 'not-for-us' });
  await expect(read(north, await written(south))).rejects.toMatchObject({ code: 'centre-revoked' });
});

test('another kind of file, a newer version and an oversized parcel are refused by name', async () => {
  const node = await testNode();
  const tooLong = Buffer.alloc(4);
  tooLong.writeUInt32BE(MAX_ENVELOPE_BYTES + 1);
  await expect(read(node, Buffer.from('name,age\n'))).rejects.toThrow('not a courier file');
  await expect(read(node, Buffer.concat([MAGIC, Buffer.of(2)]))).rejects.toThrow('newer People Finder');
  await expect(read(node, Buffer.concat([MAGIC, Buffer.of(1), tooLong]))).rejects.toThrow('damaged from byte 28');
});

test('the watched folder waits until a file is completely written, and takes it once', async () => {
  const { north, south, clock } = await twoCentres();
  const folder = tempDir();
  await setWatchedFolder(south, folder);
  const watcher = new FolderWatcher(south);
  const lookAfter = async (time: number, looker = watcher) => {
    await looker.look();
    clock.advance(time);
    await looker.look();
    return looker.state.files.map(({ name, added, problem }) => [name, added.persons, problem?.code]);
  };
  const file = await written(north);
  writeFileSync(join(folder, 'holiday.jpg'), Buffer.of(0xff, 0xd8, 0xff));
  writeFileSync(join(folder, 'north'), file.subarray(0, -100));
  const person =
    '<person><person_record_id>y.org/1</person_record_id><source_date>2030-01-01T00:00:00Z</source_date><full_name>Bo</full_name></person>';
  writeFileSync(join(folder, 'people.xml'), `<pfif xmlns="http://zesty.ca/pfif/1.4">${person}`);
  expect(await lookAfter(10 * SECOND)).toEqual([]);
  appendFileSync(join(folder, 'north'), file.subarray(-100));
  appendFileSync(join(folder, 'people.xml'), '</pfif>\n');
  expect(await lookAfter(3 * SECOND)).toEqual([
    ['people.xml', 1, undefined],
    ['north', 2, undefined],
  ]);
  expect(await lookAfter(3 * SECOND, new FolderWatcher(south))).toEqual([]);
});

test('a file whose stick was pulled out during the import is taken when the stick is back', async () => {
  const clock = testClock();
  const node = await testNode({ clock });
  const [path, away] = [join(tempDir(), 'people.xml'), join(tempDir(), 'people.xml')];
  const person = '<person><person_record_id>y.org/1</person_record_id><full_name>Bo</full_name></person>';
  writeFileSync(path, `<pfif xmlns="http://zesty.ca/pfif/1.4">${person}</pfif>`);
  await setWatchedFolder(node, join(path, '..'));
  const watcher = new FolderWatcher(node);
  await watcher.look();
  clock.advance(3 * SECOND);
  // The import reads the date just before it opens the file.
  const now = clock.now();
  vi.spyOn(clock, 'now').mockImplementationOnce(() => {
    renameSync(path, away);
    return now;
  });
  await watcher.look();
  expect(watcher.state.files[0]?.problem?.code).toBe('unreadable-file');
  await watcher.look();
  renameSync(away, path);
  await watcher.look();
  clock.advance(3 * SECOND);
  await watcher.look();
  expect(await seen(node, 'y.org/1')).toBeDefined();
});

test('the commands write and read a file, and a cut-off one exits with 3', async () => {
  const { north, south } = await twoCentres();
  const path = join(tempDir(), 'stick.pfcourier');
  expect((await runCli(north.dataDir, ['courier', 'write', path])).code).toBe(0);
  writeFileSync(path, readFileSync(path).subarray(0, -3));
  const { code, stdout, stderr } = await runCli(south.dataDir, ['courier', 'read', path, '--json']);
  expect([code, JSON.parse(stdout).batches.stored]).toEqual([3, 3]);
  expect(stderr).toContain('Ask for a new copy');
});
