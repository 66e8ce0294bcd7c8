import { expect, test } from 'vitest';
import { AUDIT_PAGE, auditCsv, auditPage } from '../../main/audit/trail.ts';
import { recordAudit } from '../../main/registry/audit.ts';
import { keepHouse } from '../../main/registry/housekeeping.ts';
import { merge, unmerge } from '../../main/registry/merge-actions.ts';
import { restrict, takeDown } from '../../main/registry/staff-actions.ts';
import { listCertifiedKeys } from '../../main/trust/certified-keys.ts';
import { revokeCertificate } from '../../main/trust/revoking.ts';
import type { AuditFilter } from '../../shared/api/audit.ts';
import { DAY, MINUTE } from '../../shared/time.ts';
import { testClock, testNode, testStaff } from '../support/nodes.ts';
import { aPerson, imported } from '../support/records.ts';

async function busyDay() {
  const clock = testClock();
  const node = await testNode({ clock });
  const { registry } = node;
  const [ines, omar] = [await testStaff(node, 'coordinator', 'Inés'), await testStaff(node, 'caseworker', '=Omar')];
  const omarsSerial = (await listCertifiedKeys(node)).find(({ name }) => name === '=Omar')?.serial ?? '';
  for (const step of [
    () => imported(node, [aPerson('a/1'), aPerson('a/2', { full_name: 'Ilka Warga' })]),
    () => merge(registry, omar, ['a/1', 'a/2']),
    () => unmerge(registry, ines, 'a/1'),
    () => restrict(registry, omar, 'a/1', 'Varga fears her husband'),
    () => recordAudit(registry, { actor: omar, action: 'opened-restricted', subject: 'a/1' }),
    () => revokeCertificate(node, omarsSerial, { reason: 'Left' }, ines),
  ]) {
    clock.advance(MINUTE);
    await step();
  }
  const story = async (filter: AuditFilter) =>
    (await auditPage(registry, filter)).events.map(
      ({ actor, action, subject }) => `${actor}: ${action} ${subject?.name}`,
    );
  return { node, registry, clock, ines, story };
}

test('the log and the local notes make one story, by topic and by person', async () => {
  const { ines, story } = await busyDay();
  expect((await story({})).slice(0, 6)).toEqual([
    'Inés: revocation =Omar',
    '=Omar: opened-restricted Ilka Varga',
    '=Omar: restrict Ilka Varga',
    'Inés: undo-same Ilka Varga · Ilka Warga',
    '=Omar: same Ilka Varga · Ilka Warga',
    'Coordination centre: received-person Ilka Varga',
  ]);
  expect(await story({ topic: 'merges' })).toHaveLength(2);
  expect(await story({ topic: 'protection' })).toEqual(['=Omar: restrict Ilka Varga']);
  expect(await story({ topic: 'restricted-views' })).toHaveLength(1);
  expect((await story({ actor: ines.fingerprint })).map((line) => line.split(' ')[1])).toEqual([
    'revocation',
    'undo-same',
  ]);
});

test("an erased person's name leaves the audit, and never enters the saved file", async () => {
  const { registry, clock, ines } = await busyDay();
  const file = (await Array.fromAsync(auditCsv(registry, {}))).join('');
  expect(file).toContain(",'=Omar,");
  expect(file).not.toContain('Varga');
  await takeDown(registry, ines, 'a/1', 'Varga asked');
  clock.advance(8 * DAY);
  await keepHouse(registry);
  const { events } = await auditPage(registry, {});
  expect(events[0]).toMatchObject({ action: 'takedown', actor: 'Inés', subject: { id: 'a/1' } });
  expect(JSON.stringify(events)).not.toContain('Varga');
});

test('paging misses and repeats nothing, even where both sources share a moment', async () => {
  const clock = testClock();
  const node = await testNode({ clock });
  for (let n = 0; n < AUDIT_PAGE + 10; n++) {
    await imported(node, [aPerson(`a/${n}`)]);
    await recordAudit(node.registry, { action: 'exported', subject: `b/${n}` });
    if (n % 7 === 0) clock.advance(MINUTE);
  }
  const ids = [];
  let before: string | undefined;
  do {
    const page = await auditPage(node.registry, { before });
    ids.push(...page.events.map(({ subject }) => subject?.id));
    before = page.next;
  } while (before);
  expect(ids).toHaveLength(2 * (AUDIT_PAGE + 10));
  expect(new Set(ids).size).toBe(ids.length);
});
