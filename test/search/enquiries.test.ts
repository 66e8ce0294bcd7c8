import { expect, test } from 'vitest';
import * as enquiries from '../../main/console/features/enquiries.ts';
import * as search from '../../main/console/features/search.ts';
import { MAX_ENQUIRIES, openEnquiry } from '../../main/matching/enquiries/enquiries.ts';
import { raiseAlerts } from '../../main/matching/enquiries/raise-alerts.ts';
import { MAX_WATCHES } from '../../main/matching/enquiries/watches.ts';
import { keepHouse } from '../../main/registry/housekeeping.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { takeDown } from '../../main/registry/staff-actions.ts';
import { enquiriesApi, searchApi } from '../../shared/api/search.ts';
import { DAY } from '../../shared/time.ts';
import { testConsole } from '../support/console.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { aNote, aPerson, imported } from '../support/records.ts';

async function desk() {
  const clock = testClock();
  const centre = await testConsole({ node: await testNode({ clock }), features: [search, enquiries] });
  const volunteer = await centre.signIn('volunteer', 'Vera');
  async function alerts(staff = volunteer) {
    await raiseAlerts(centre.node.registry);
    return (await staff.call(enquiriesApi.list)).alerts;
  }
  return { ...centre, clock, volunteer, alerts };
}

test('an enquiry alerts by itself when a match arrives, once, and not for those who matched already', async () => {
  const { node, volunteer, alerts } = await desk();
  await imported(node, [aPerson('x.org/old', { full_name: 'Yusuf Karimi' })]);
  const enquiry = { query: 'Yousef Karimi', contact: 'His sister, 600 111 222', filter: { minAge: 18 } };
  const { id, matches } = await volunteer.call(enquiriesApi.open, enquiry);
  expect(matches).toBe(1);

  await imported(node, [
    aNote('x.org/n0', 'x.org/old'),
    aPerson('x.org/new', { full_name: 'يوسف كريمي' }),
    aPerson('x.org/child', { full_name: 'Yousef Karimi', age: '6' }),
    aPerson('x.org/other', { full_name: 'Yousef Benali' }),
  ]);
  await expect.poll(() => volunteer.call(enquiriesApi.countAlerts), { timeout: 60_000 }).toBe(1);
  await imported(node, [aNote('x.org/n1', 'x.org/new')]);
  const [alert, ...others] = await alerts();
  expect(others).toEqual([]);
  expect(alert).toMatchObject({ person: { id: 'x.org/new' }, cause: { kind: 'match', enquiry } });

  await volunteer.call(enquiriesApi.setHandled, { id: alert?.id as string, handled: true });
  expect(await volunteer.call(enquiriesApi.countAlerts)).toBe(0);
  expect(await alerts()).toMatchObject([{ handledBy: 'Vera' }]);
  await volunteer.call(enquiriesApi.close, { id });
  expect(await volunteer.call(enquiriesApi.list)).toEqual({ enquiries: [], watches: [], alerts: [] });
});

test('one arrival raises at most 50 alerts, and matches found before do not crowd out a weaker new one', async () => {
  const node = await testNode({ clock: testClock() });
  const { registry } = node;
  const namesakes = (prefix: string, count: number) =>
    Array.from({ length: count }, (_, at) => aPerson(`x.org/${prefix}${at}`));
  await openEnquiry(registry, { query: 'Ilka Varga', filter: {}, contact: '', createdBy: 'Vera' }, 'staff');
  const known = [...namesakes('a', 49), ...namesakes('b', 1)];
  for (const arrival of [known.slice(0, 49), known.slice(49)]) {
    await imported(node, arrival);
    expect(await raiseAlerts(registry)).toHaveLength(arrival.length);
  }
  await imported(node, [
    ...known.map(({ person }, at) => aNote(`x.org/n${at}`, person.person_record_id)),
    aPerson('x.org/weaker', { full_name: 'Ilka Warga' }),
  ]);
  expect(await raiseAlerts(registry)).toHaveLength(1);
  await imported(node, namesakes('c', 500));
  expect(await raiseAlerts(registry)).toHaveLength(50);
});

test('a volunteer learns nothing of a restricted match', async () => {
  const { node, volunteer, signIn, alerts } = await desk();
  await volunteer.call(enquiriesApi.open, { query: 'Ilka Varga' });
  await imported(node, [{ ...aPerson('x.org/1'), restricted: 'At risk' }]);
  expect(await alerts()).toEqual([]);
  expect(await volunteer.call(enquiriesApi.countAlerts)).toBe(0);
  expect((await volunteer.call(enquiriesApi.open, { query: 'Ilka' })).matches).toBe(0);
  expect(await volunteer.call(searchApi.similar, { full_name: 'Ilka Varga' })).toEqual([]);
  await expect(volunteer.call(enquiriesApi.setWatched, { personId: 'x.org/1', watched: true })).rejects.toMatchObject({
    code: 'not-found',
  });
  expect(await alerts(await signIn('caseworker'))).toHaveLength(1);
});

test('a watched person’s change of status alerts, also through a merge, and is erased with them', async () => {
  const { node, clock, volunteer, alerts } = await desk();
  const { registry } = node;
  await imported(node, [aPerson('x.org/1'), aNote('x.org/n1', 'x.org/1', { status: 'believed_missing' })]);
  await volunteer.call(enquiriesApi.setWatched, { personId: 'x.org/1', watched: true });
  const found = { status: 'believed_alive', source_date: '2030-02-09T00:00:00Z' } as const;
  await imported(node, [aNote('x.org/n2', 'x.org/1'), aPerson('x.org/2'), aNote('x.org/n3', 'x.org/2', found)]);
  expect(await alerts()).toEqual([]);

  await merge(registry, registry.centre, ['x.org/1', 'x.org/2']);
  expect(await alerts()).toMatchObject([
    { cause: { kind: 'status', before: 'believed_missing', after: 'believed_alive' } },
  ]);
  expect(await volunteer.call(enquiriesApi.isWatched, { personId: 'x.org/2' })).toBe(true);

  await takeDown(registry, registry.centre, 'x.org/1', 'Asked');
  await keepHouse(registry);
  clock.advance(8 * DAY);
  await keepHouse(registry);
  for (const table of ['watches', 'alerts'] as const)
    expect(await node.store.read.selectFrom(table).selectAll().execute()).toEqual([]);
});

test('the last enquiry and watch that fit are taken, and the next is refused', async () => {
  const { node, volunteer } = await desk();
  await imported(node, [aPerson('x.org/1'), aPerson('x.org/2')]);
  const ids = (count: number) => Array.from({ length: count - 1 }, (_, at) => String(at));
  await node.store.write(async (tx) => {
    const enquiry = { query: 'q', filter: '{}', contact: '', created_by: '', created_at: 0, checked_to: 99 };
    await tx.insertRows(
      'enquiries',
      ids(MAX_ENQUIRIES).map((id) => ({ id, ...enquiry })),
    );
    await tx.insertRows(
      'watches',
      ids(MAX_WATCHES).map((person_id) => ({ person_id, status: null, created_at: 0 })),
    );
  });
  const open = () => volunteer.call(enquiriesApi.open, { query: 'Omar' });
  const watch = (personId: string) => volunteer.call(enquiriesApi.setWatched, { personId, watched: true });
  await open();
  await watch('x.org/1');
  await expect(open()).rejects.toMatchObject({ code: 'too-many-enquiries' });
  await expect(watch('x.org/2')).rejects.toMatchObject({ code: 'too-many-watches' });
});

test('similar records come while typing, ordered by age and town, without the record being edited', async () => {
  const { node, volunteer } = await desk();
  await imported(node, [
    aPerson('x.org/child', { full_name: 'Elka Warga', age: '7', home_city: 'Rafal' }),
    aPerson('x.org/adult', { full_name: 'Ilka Varga', age: '70' }),
    aPerson('x.org/other', { full_name: 'Omar Varga' }),
  ]);
  const similar = async (draft: object) => (await volunteer.call(searchApi.similar, draft)).map(({ id }) => id);
  expect(await similar({ given_name: 'Ilka', family_name: 'Var' })).toContain('x.org/adult');
  expect(await similar({ full_name: 'Ilka Varga', age: 'about' })).toEqual(['x.org/adult', 'x.org/child']);
  expect(await similar({ full_name: 'Ilka Varga', age: '8', home_city: 'Raf' })).toEqual([
    'x.org/child',
    'x.org/adult',
  ]);
  expect(await similar({ full_name: 'Ilka Varga', except: 'x.org/adult' })).toEqual(['x.org/child']);
  expect(await similar({ full_name: 'I' })).toEqual([]);
});
