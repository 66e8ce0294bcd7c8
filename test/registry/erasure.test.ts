import { expect, test } from 'vitest';
import { addPhoto } from '../../main/photos/case-photos.ts';
import { readPhoto, storePhoto } from '../../main/photos/photo-store.ts';
import { addNote, deletePerson, registerPerson, removePhoto, retractNote } from '../../main/registry/author-actions.ts';
import { loadCase } from '../../main/registry/cases.ts';
import { checkRegistry } from '../../main/registry/check.ts';
import { keepHouse } from '../../main/registry/housekeeping.ts';
import { logDigest } from '../../main/registry/log-reader.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { countWaiting } from '../../main/registry/people-query.ts';
import { streamPlaceholders } from '../../main/registry/placeholders.ts';
import { listQuarantine, quarantine } from '../../main/registry/quarantine.ts';
import { extend, restore, takeDown } from '../../main/registry/staff-actions.ts';
import { clockDoubt, confirmClock } from '../../main/registry/steady-clock.ts';
import { DAY, YEAR } from '../../shared/time.ts';
import { deliver, testClock, testNode, testStaff, trustEachOther } from '../support/nodes.ts';
import { aNote, aPerson, fromPhone, imported, seen, tracesOf } from '../support/records.ts';

async function centreWithRecord(start?: string) {
  const clock = testClock(start);
  const node = await testNode({ clock });
  const author = await testStaff(node, 'caseworker');
  const note = { text: 'Zyxwana was seen', status: 'believed_missing' };
  const { id } = await registerPerson(node.registry, author, {
    person: { full_name: 'Zyxwana Quill', age: '33' },
    note,
  });
  const pass = async (time: number) => {
    await keepHouse(node.registry);
    clock.advance(time);
    await keepHouse(node.registry);
  };
  return {
    clock,
    node,
    registry: node.registry,
    author,
    id,
    pass,
    traces: () => tracesOf(node, 'zyxwana'),
  };
}

test('a deleted record can be restored for 7 days; then no byte of it is left, and the log still verifies', async () => {
  const { node, registry, author, id, pass, traces } = await centreWithRecord();
  await imported(node, [aPerson('x.org/1')]);
  await merge(registry, author, [id, 'x.org/1'], 'Zyxwana said so');
  await node.store.write((tx) =>
    quarantine(tx, 0, [
      { source: 'f', place: 'row 2', reason: 'bad', content: { type: 'text', text: 'Zyxwana Quill;33' } },
    ]),
  );
  await deletePerson(registry, author, id);
  await pass(6 * DAY);
  expect((await loadCase(registry, id, 'staff', { includeHidden: true }))?.records[0]?.hidden?.reason).toBe('deleted');
  await restore(registry, author, id);
  await pass(6 * DAY);
  expect((await seen(node, id))?.notes).toHaveLength(1);

  await takeDown(registry, registry.centre, id, 'Zyxwana asked');
  const digest = await logDigest(node.store.read);
  await pass(7 * DAY);
  expect(await traces()).toEqual([]);
  expect(await checkRegistry(registry)).toMatchObject({ ok: true, repaired: 0 });
  expect(await logDigest(node.store.read)).toBe(digest);
  expect((await Array.fromAsync(streamPlaceholders(registry, 'public'))).flat()).toMatchObject([
    { person_record_id: id, full_name: '' },
  ]);
  expect((await seen(node, 'x.org/1'))?.ids).toEqual(['x.org/1']);
});

test("erasure spares what the quarantine holds of the person's namesakes", async () => {
  const { node, registry, author, id, pass } = await centreWithRecord();
  await fromPhone(node, [aPerson('y.org/1', { full_name: 'Zyxwana Quill' })]);
  const rows = ['Zyxwana Quill Ruiz;5', 'Ana Zyxwana Quill;6', 'Zyxwana Quillé;7', 'saw Zyxwana Quill today'];
  await node.store.write((tx) =>
    quarantine(
      tx,
      0,
      rows.map((text) => ({ source: 'f', place: text.slice(-1), reason: 'bad', content: { type: 'text', text } })),
    ),
  );
  await deletePerson(registry, author, id);
  await pass(7 * DAY);
  expect((await listQuarantine(node.store.read)).map(({ place }) => place).sort()).toEqual(['5', '6', '7', 'y.org/1']);
});

test('a photo is erased with its person although it was once put on another by mistake', async () => {
  const { node, registry, author, id, pass } = await centreWithRecord();
  const photo = { hash: 'f'.repeat(64), bytes: Buffer.from('picture') };
  await imported(node, [aPerson('x.org/1')]);
  await addPhoto(registry, author, 'x.org/1', photo);
  await removePhoto(registry, author, 'x.org/1', photo.hash);
  await addPhoto(registry, author, id, photo);
  await deletePerson(registry, author, id);
  await pass(7 * DAY);
  await storePhoto(node.store, photo);
  expect(await readPhoto(node.store.read, photo.hash)).toBeUndefined();
});

test('a deleted note is erased by itself', async () => {
  const { node, registry, author, id, pass } = await centreWithRecord();
  const note = await addNote(registry, author, id, { text: 'Hiding in Qwertown', status: 'believed_alive' });
  await retractNote(registry, author, note.id);
  expect((await seen(node, id))?.status).toBe('believed_missing');
  await pass(7 * DAY);
  expect(await tracesOf(node, 'qwertown')).toEqual([]);
  expect(await checkRegistry(registry)).toMatchObject({ ok: true, repaired: 0 });
});

test('an erased record that is extended elsewhere is fetched again, and not before', async () => {
  const { node, id, pass, traces } = await centreWithRecord();
  const other = await testNode({ clock: testClock() });
  await trustEachOther(node, other);
  await deliver(node, other);
  await pass(181 * DAY);
  expect(await seen(node, id)).toBeUndefined();
  await pass(7 * DAY);
  await deliver(other, node);
  expect(await traces()).toEqual([]);

  const wanted = () =>
    node.store.read.selectFrom('entries').select('seq').where('wanted_since', 'is not', null).execute();
  await extend(other.registry, other.registry.centre, [id], node.clock.now() + YEAR);
  await deliver(other, node);
  expect(await wanted()).toHaveLength(2);
  await deliver(other, node);
  expect(await seen(node, id)).toMatchObject({ status: 'believed_missing', person: { full_name: 'Zyxwana Quill' } });
  expect(await wanted()).toEqual([]);
});

test('a clock that jumps ten years erases nothing, however long it stays wrong', async () => {
  const { clock, node, registry, id, pass } = await centreWithRecord();
  await imported(node, [aPerson('x.org/1')]);
  await takeDown(registry, registry.centre, 'x.org/1', 'asked');
  clock.jump(10 * YEAR);
  await pass(DAY);
  expect(await clockDoubt(node)).toBeDefined();
  expect(await tracesOf(node, 'Ilka Varga')).not.toEqual([]);
  await pass(30 * DAY);
  clock.jump(-10 * YEAR);
  await pass(0);
  expect(await clockDoubt(node)).toBeUndefined();
  expect((await seen(node, id))?.notes).toHaveLength(1);
});

test('once a jump is confirmed, what expired is erased 7 days later', async () => {
  const { clock, node, pass, traces } = await centreWithRecord();
  clock.jump(YEAR);
  await confirmClock(node);
  await pass(6 * DAY);
  expect(await traces()).not.toEqual([]);
  await pass(DAY);
  expect(await traces()).toEqual([]);
});

test('a record from a centre whose clock is years behind is not erased on arrival', async () => {
  const { node: behind, id } = await centreWithRecord('2027-01-01T00:00:00Z');
  const { node, registry, pass } = await centreWithRecord();
  await trustEachOther(node, behind);
  await deliver(behind, node);
  await pass(30 * DAY);
  await restore(registry, registry.centre, id);
  expect(await seen(node, id)).toBeDefined();
});

test('check names an altered entry, and rebuilds query tables that were lost', async () => {
  const { node, registry, id } = await centreWithRecord();
  await node.store.write(async ({ db }) => {
    await db.deleteFrom('persons').execute();
    await db.deleteFrom('notes').execute();
  });
  expect(await checkRegistry(registry)).toMatchObject({ ok: true, repaired: 2 });
  expect((await seen(node, id))?.status).toBe('believed_missing');
  await node.store.write(({ db }) =>
    db.updateTable('entries').set({ body: '{}' }).where('kind', '=', 'note').execute(),
  );
  expect(await checkRegistry(registry)).toMatchObject({
    ok: false,
    problems: [expect.stringMatching(/^Batch 2 .*signature/)],
  });
});

test('notes whose person never arrives are erased one retention period after the last of them', async () => {
  const { node, registry, pass } = await centreWithRecord();
  const waiting = async () => (await countWaiting(node.store.read)).forPerson;
  await imported(node, [aNote('x.org/n1', 'x.org/never', { text: 'Qwertzuio' }), aNote('x.org/n2', 'x.org/late')]);
  await pass(100 * DAY);
  await imported(node, [aNote('x.org/n3', 'x.org/never', { text: 'Qwertzuio again' })]);
  expect(await waiting()).toBe(3);
  await imported(node, [aPerson('x.org/late')]);
  expect(await checkRegistry(registry)).toMatchObject({ ok: true, repaired: 0 });
  await pass(186 * DAY);
  expect(await waiting()).toBe(2);

  await pass(2 * DAY);
  expect(await waiting()).toBe(0);
  expect(await tracesOf(node, 'qwertzuio')).toEqual([]);
  expect((await seen(node, 'x.org/late'))?.notes).toHaveLength(1);
  expect(await checkRegistry(registry)).toMatchObject({ ok: true, repaired: 0 });
});
