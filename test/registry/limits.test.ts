import { expect, test } from 'vitest';
import { MAX_REASON_LENGTH } from '../../main/registry/acting.ts';
import { MAX_BATCH_ENTRIES, MAX_BATCH_SIZE, sealBatch } from '../../main/registry/batch.ts';
import { MAX_RIVAL_COPIES } from '../../main/registry/intake-rules.ts';
import { MAX_RECORDS_PER_DECISION, merge } from '../../main/registry/merge-actions.ts';
import { listQuarantine, MAX_QUARANTINED_INPUT, quarantine } from '../../main/registry/quarantine.ts';
import { restrict } from '../../main/registry/staff-actions.ts';
import { testNode } from '../support/nodes.ts';
import { aPerson, fromPhone, imported, PHONE_ID, seen } from '../support/records.ts';

test('a batch is taken at its limits, and refused far above them', async () => {
  const { registry } = await testNode();
  const batch = (entries: number, size: number) =>
    sealBatch(registry.centre, 0, Array(entries).fill({ kind: 'later', id: 'x', body: 'a'.repeat(size) }));
  const batches = [
    batch(MAX_BATCH_ENTRIES, 1),
    batch(1, MAX_BATCH_SIZE - 1),
    batch(MAX_BATCH_ENTRIES * 20, 1),
    batch(3, MAX_BATCH_SIZE),
  ];
  expect((await registry.receive(batches, 'test')).map(({ outcome }) => outcome)).toEqual([
    'stored',
    'stored',
    'refused',
    'refused',
  ]);
});

test('differing phone copies past the limit go to the quarantine', async () => {
  const copies = Array.from({ length: MAX_RIVAL_COPIES * 3 }, (_, age) => aPerson(PHONE_ID, { age: `${age}` }));
  const results = await fromPhone(await testNode(), copies);
  expect([results.indexOf('refused'), results.lastIndexOf('updated')]).toEqual([
    MAX_RIVAL_COPIES,
    MAX_RIVAL_COPIES - 1,
  ]);
});

test('a merge, a reason and quarantined input are bounded', async () => {
  const node = await testNode();
  const { registry, store } = node;
  const ids = Array.from({ length: MAX_RECORDS_PER_DECISION * 50 }, (_, number) => `x.org/${number}`);
  await imported(
    node,
    ids.slice(0, MAX_RECORDS_PER_DECISION).map((id) => aPerson(id)),
  );
  await expect(merge(registry, registry.centre, ids)).rejects.toThrow('from 2 to 200');
  await merge(registry, registry.centre, ids.slice(0, MAX_RECORDS_PER_DECISION));
  await expect(restrict(registry, registry.centre, 'x.org/1', 'a'.repeat(1e6))).rejects.toThrow(
    'at most 4000 characters',
  );
  await restrict(registry, registry.centre, 'x.org/1', 'a'.repeat(MAX_REASON_LENGTH));
  expect(await seen(node, 'x.org/0')).toMatchObject({ ids: { length: MAX_RECORDS_PER_DECISION }, restricted: true });

  await store.write((tx) =>
    quarantine(tx, 0, [{ source: 's', place: 'p', reason: 'r', content: { type: 'text', text: 'a'.repeat(1e7) } }]),
  );
  expect((await listQuarantine(store.read))[0]?.content).toHaveProperty('text.length', MAX_QUARANTINED_INPUT);
});
