import { expect, test } from 'vitest';
import { markDifferent, merge, undoDecision, unmerge } from '../../main/registry/merge-actions.ts';
import { countByStatus } from '../../main/registry/people-query.ts';
import { takeDown } from '../../main/registry/staff-actions.ts';
import { deliver, testClock, testNode, trustEachOther } from '../support/nodes.ts';
import { aNote, aPerson, imported, seen } from '../support/records.ts';

const [A, B, C] = ['x.org/a', 'x.org/b', 'x.org/c'] as const;

async function threeRecords() {
  const node = await testNode({ clock: testClock() });
  await imported(node, [
    aPerson(A, { home_city: 'Catral' }),
    aPerson(B, { full_name: 'Ilka Warga' }),
    aPerson(C),
    aNote('x.org/n1', B, { status: 'believed_missing' }),
    aNote('x.org/n2', A, { status: 'believed_alive', source_date: '2030-02-03T00:00:00Z' }),
  ]);
  return { node, registry: node.registry, centre: node.registry.centre };
}

test('the higher id leads, every id works, notes are pooled, and it can be undone', async () => {
  const { node, registry, centre } = await threeRecords();
  const { entries } = await merge(registry, centre, [A, B], 'same scar');
  expect(await seen(node, A)).toMatchObject({
    id: B,
    ids: [B, A],
    status: 'believed_alive',
    person: { full_name: 'Ilka Warga', home_city: 'Catral' },
    links: [{ ids: [A, B], reason: 'same scar' }],
  });
  expect(await countByStatus(node.store.read, { audience: 'staff', now: node.clock.now() })).toMatchObject({
    believed_alive: 1,
    believed_missing: 0,
    none: 1,
  });
  await undoDecision(registry, centre, entries);
  expect(await seen(node, B)).toMatchObject({ ids: [B], status: 'believed_missing' });
});

test('unmerging or hiding the record that held others together leaves them together', async () => {
  const { node, registry, centre } = await threeRecords();
  await merge(registry, centre, [A, B, C]);
  await unmerge(registry, centre, C);
  expect((await seen(node, A))?.ids).toEqual([B, A]);
  await expect(unmerge(registry, centre, C)).rejects.toMatchObject({ code: 'not-merged' });
  await merge(registry, centre, [B, C]);
  await takeDown(registry, centre, B, 'asked');
  expect(await seen(node, A)).toMatchObject({
    ids: [C, A],
    links: [{ ids: [A, C] }],
    notes: [{ note: { note_record_id: 'x.org/n2' } }],
  });
});

test('two centres that decide both ways keep the records apart until someone decides again', async () => {
  const { node, registry, centre } = await threeRecords();
  const other = await testNode({ clock: testClock() });
  await trustEachOther(node, other);
  await deliver(node, other);
  await merge(registry, centre, [A, B]);
  await markDifferent(other.registry, other.registry.centre, [A, B]);
  await deliver(other, node);
  expect(await seen(node, A)).toMatchObject({ ids: [A], contradicted: true });
  await merge(registry, centre, [A, B]);
  expect(await seen(node, A)).toMatchObject({ ids: [B, A], contradicted: false });
  await markDifferent(registry, centre, [A, B]);
  expect(await seen(node, A)).toMatchObject({ ids: [A], contradicted: false });
});
