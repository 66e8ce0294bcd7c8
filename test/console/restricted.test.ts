import { expect, test, vi } from 'vitest';
import * as duplicates from '../../main/console/features/duplicates.ts';
import { raiseAlerts } from '../../main/matching/enquiries/raise-alerts.ts';
import { reunionsFound, unrestrictedReunionsFound } from '../../shared/api/duplicates.ts';
import { linksApi } from '../../shared/api/links.ts';
import { mapApi, UNPLACED } from '../../shared/api/map.ts';
import { peopleApi } from '../../shared/api/people.ts';
import { noteApi, personApi } from '../../shared/api/person.ts';
import { photosApi } from '../../shared/api/photos.ts';
import { printoutsApi } from '../../shared/api/printouts.ts';
import { enquiriesApi, searchApi } from '../../shared/api/search.ts';
import { testConsole } from '../support/console.ts';
import { aNote, aPerson, imported } from '../support/records.ts';

const [id, noteId, query] = ['a/1', 'a/n1', 'Ilka Varga'];
const filter = { statuses: ['believed_alive'] };

const QUESTIONS = [
  [peopleApi.overview],
  [peopleApi.count, { filter }],
  [peopleApi.page, { filter, order: 'name', page: 0 }],
  ...[query, id, '600111222', 'red raincoat'].map((query) => [peopleApi.search, { query, filter }]),
  [searchApi.similar, { full_name: query }],
  ...[personApi.get, personApi.history, personApi.delete, personApi.restore].map((call) => [call, { id }]),
  [personApi.edit, { id, person: { given_name: 'Ilka' } }],
  [personApi.extend, { id, days: 30 }],
  [personApi.restrict, { id, reason: 'At risk' }],
  [noteApi.add, { personId: id, note: { text: 'Seen' } }],
  [noteApi.edit, { id: noteId, personId: id, note: { text: 'Seen' } }],
  [noteApi.retract, { id: noteId }],
  [photosApi.remove, { personId: id, hash: '0'.repeat(64) }],
  [mapApi.people, filter],
  [mapApi.peopleAt, { filter, key: UNPLACED }],
  [linksApi.delivery, { personId: id }],
  [printoutsApi.noticeboard, { view: 'public' }],
  [printoutsApi.noticeboard, { view: 'staff', ids: [id] }],
  [printoutsApi.posters, { ids: [id] }],
  [printoutsApi.findForPoster, { query }],
  [enquiriesApi.list],
  [enquiriesApi.countAlerts],
  [enquiriesApi.setWatched, { personId: id, watched: true }],
  [enquiriesApi.isWatched, { personId: id }],
];

test('whatever a volunteer asks, a restricted record changes no answer and no refusal', async () => {
  const { node, signIn } = await testConsole();
  const [volunteer, caseworker] = [await signIn('volunteer'), await signIn('caseworker')];
  async function answers() {
    const heard = [];
    for (const [call, input] of QUESTIONS)
      heard.push([call.name, await volunteer.call(call, input).catch(({ code, message }) => ({ code, message }))]);
    return heard;
  }
  await volunteer.call(enquiriesApi.open, { query });
  const before = await answers();

  await imported(node, [
    { ...aPerson(id, { full_name: query, description: 'Red raincoat' }), restricted: 'At risk' },
    aNote(noteId, id, { status: 'believed_alive', phone_of_found_person: '600111222' }),
  ]);
  expect((await caseworker.call(peopleApi.search, { query, filter })).hits).toMatchObject([{ id, restricted: true }]);
  await raiseAlerts(node.registry, new AbortController().signal);
  expect(await caseworker.call(enquiriesApi.countAlerts)).toBe(1);

  expect(await answers()).toEqual(before);
  expect(await volunteer.call(enquiriesApi.open, { query })).toMatchObject({ matches: 0 });
});

test("the desktop's notification counts no reunion that holds a restricted record", async () => {
  const heard = new Map<string, unknown>();
  const { node } = await testConsole({ features: [duplicates], onEvent: (name, payload) => heard.set(name, payload) });
  const ilka = { full_name: query, date_of_birth: '1980-04-12', home_city: 'Rojales' };
  const tomas = { full_name: 'Tomás Brandt', date_of_birth: '1951-09-30', home_city: 'Catral' };
  await imported(node, [
    { ...aPerson('a/1', ilka), restricted: 'At risk' },
    aPerson('b/1', ilka),
    aPerson('a/2', tomas),
    aPerson('b/2', tomas),
    ...['a/1', 'a/2'].map((found) => aNote(`${found}.n`, found, { status: 'believed_alive' })),
    ...['b/1', 'b/2'].map((sought) => aNote(`${sought}.n`, sought, { status: 'believed_missing' })),
  ]);
  await vi.waitUntil(() => heard.has(unrestrictedReunionsFound.name), { timeout: 50_000 });
  expect([heard.get(reunionsFound.name), heard.get(unrestrictedReunionsFound.name)]).toEqual([
    { count: 2 },
    { count: 1 },
  ]);
});
