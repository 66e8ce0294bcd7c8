import { expect, test } from 'vitest';
import * as people from '../../main/console/features/people.ts';
import * as person from '../../main/console/features/person.ts';
import * as settings from '../../main/console/features/settings.ts';
import { loadCase } from '../../main/registry/cases.ts';
import { intake } from '../../main/registry/intake.ts';
import { toPfifTime } from '../../pfif/model.ts';
import { appApi } from '../../shared/api/app.ts';
import { MAX_QUERY_LENGTH, PEOPLE_PAGE_SIZE, peopleApi } from '../../shared/api/people.ts';
import { MAX_TEXT_LENGTH, noteApi, type Protection, personApi } from '../../shared/api/person.ts';
import { settingsApi } from '../../shared/api/settings.ts';
import { DAY } from '../../shared/time.ts';
import { testConsole } from '../support/console.ts';
import { inventPersons } from '../support/invented-people.ts';

const features = [people, person, settings];
const consenting: Protection = { consent: 'given', childAlone: false, atRisk: false };
const ines = { person: { given_name: 'Inés', family_name: 'Roca', age: '34' }, note: {}, protection: consenting };

test('the list pages through everyone once, in either order, and agrees with the counts', async () => {
  const { node, signIn } = await testConsole({ features });
  const staff = await signIn('volunteer');
  const persons = inventPersons(PEOPLE_PAGE_SIZE + 15, { now: Date.now() });
  await intake(
    node.registry,
    persons.map((each) => ({ person: each })),
    { origin: 'import', source: 'a list' },
  );
  const { id } = await staff.call(personApi.register, { ...ines, note: { status: 'is_note_author' } });

  for (const order of ['name', 'recent'] as const) {
    const pages = await Promise.all([0, 1].map((page) => staff.call(peopleApi.page, { filter: {}, order, page })));
    expect(
      pages
        .flat()
        .map((row) => row.id)
        .sort(),
    ).toEqual([id, ...persons.map((each) => each.person_record_id)].sort());
  }
  expect(await staff.call(peopleApi.count, { filter: { statuses: ['none'] } })).toBe(persons.length);
  const overview = await staff.call(peopleApi.overview);
  expect(overview.byStatus).toMatchObject({ none: persons.length, is_note_author: 1 });
  expect(overview.arrivals[0]).toMatchObject({ name: 'Inés Roca', trust: 'signed', updatedFrom: 'staff' });
  expect((await staff.call(peopleApi.search, { query: 'ines rocca', filter: {} })).hits[0]?.id).toBe(id);
});

test('no consent, a child alone and risk each restrict a record, which volunteers then meet nowhere', async () => {
  const { node, signIn } = await testConsole({ features });
  const [volunteer, caseworker] = [await signIn('volunteer'), await signIn('caseworker', 'Karim')];
  const cases = [
    [{ consent: 'refused' }, 'No consent'],
    [{ childAlone: true }, 'Child alone'],
    [{ atRisk: true }, 'At risk'],
  ] as const;
  for (const [protection, reason] of cases) {
    const { id, restricted } = await volunteer.call(personApi.register, {
      ...ines,
      protection: { ...consenting, ...protection },
    });
    expect(restricted).toBe(true);
    expect(await volunteer.call(personApi.get, { id })).toBeNull();
    expect(await volunteer.call(personApi.history, { id })).toEqual([]);
    await expect(volunteer.call(noteApi.add, { personId: id, note: { text: 'Seen' } })).rejects.toMatchObject({
      code: 'not-found',
    });
    await caseworker.call(personApi.get, { id });
    expect((await caseworker.call(personApi.get, { id }))?.records[0]?.restrictions).toMatchObject([{ reason }]);
  }
  expect(await volunteer.call(peopleApi.count, { filter: { restrictedOnly: true } })).toBe(0);
  expect((await volunteer.call(peopleApi.overview)).arrivals).toEqual([]);
  expect((await volunteer.call(peopleApi.search, { query: 'Inés Roca', filter: {} })).hits).toEqual([]);
  const looks = await node.store.read
    .selectFrom('audit')
    .select('actor_name')
    .where('action', '=', 'opened-restricted')
    .execute();
  expect(looks).toEqual(cases.map(() => ({ actor_name: 'Karim' })));

  const listed = await volunteer.call(personApi.register, {
    ...ines,
    protection: { consent: 'unable', childAlone: true, listChild: true, atRisk: false },
  });
  expect((await volunteer.call(personApi.get, listed))?.records[0]?.remarks).toBe(
    'Consent: could not be asked\nChild alone: yes',
  );
});

test('only its author edits, deletes and restores a record, and the history keeps each version', async () => {
  const { signIn } = await testConsole({ features });
  const [author, other, coordinator] = [
    await signIn('volunteer'),
    await signIn('volunteer', 'Other'),
    await signIn('coordinator'),
  ];
  const { id } = await author.call(personApi.register, ines);
  const expiry = async () => Date.parse((await author.call(personApi.get, { id }))?.person.expiry_date ?? '');
  const edit = { id, person: { given_name: 'Inés', family_name: 'Rocamora', alternate_names: 'Nesi; إيناس' } };
  await expect(coordinator.call(personApi.edit, edit)).rejects.toMatchObject({ code: 'not-owner' });
  await expect(other.call(personApi.delete, { id })).rejects.toMatchObject({ code: 'not-owner' });

  const before = await expiry();
  await author.call(personApi.edit, edit);
  await author.call(personApi.extend, { id, days: 30 });
  expect(await expiry()).toBe(before + 30 * DAY);
  const edited = (await other.call(personApi.get, { id }))?.person;
  expect([edited?.full_name, edited?.alternate_names, edited?.age]).toEqual([
    'Inés Rocamora',
    'Nesi\nإيناس',
    undefined,
  ]);

  await author.call(personApi.delete, { id });
  expect(await other.call(personApi.get, { id })).toBeNull();
  expect((await author.call(personApi.get, { id }))?.records[0]?.hidden?.reason).toBe('deleted');
  await author.call(personApi.restore, { id });
  const history = await other.call(personApi.history, { id });
  expect(history.map((event) => event.person?.full_name ?? event.kind)).toEqual([
    'Inés Roca',
    'Inés Rocamora',
    'extend',
    'delete',
    'undo',
  ]);
});

test('a phone record is vouched for, its death report is held, flagged and released, and it is taken down', async () => {
  const { node, signIn } = await testConsole({ features });
  const staff = await signIn('coordinator');
  const id = 'scampi-people-finder/phone.1';
  await intake(
    node.registry,
    [{ person: { person_record_id: id, full_name: 'Omar Haddad', age: '50', source_date: toPfifTime(Date.now()) } }],
    { origin: 'phone', source: 'a truck' },
  );
  const statuses = async () => [
    (await staff.call(personApi.get, { id }))?.status,
    (await loadCase(node.registry, id, 'public'))?.status,
  ];

  await staff.call(personApi.vouch, { id });
  expect((await staff.call(personApi.get, { id }))?.records[0]?.provenance.trust).toBe('vouched');
  const noteId = await staff.call(noteApi.add, { personId: id, note: { status: 'believed_dead' } });
  expect(await statuses()).toEqual(['believed_dead', undefined]);
  await staff.call(noteApi.flag, { id: noteId, reason: 'A namesake' });
  expect(await statuses()).toEqual([undefined, undefined]);
  await staff.call(noteApi.unflag, { id: noteId });
  await staff.call(noteApi.releaseDeath, { id: noteId });
  expect(await statuses()).toEqual(['believed_dead', 'believed_dead']);
  await staff.call(noteApi.edit, { id: noteId, personId: id, note: { status: 'is_note_author' } });
  expect((await staff.call(personApi.get, { id }))?.notes[0]?.note).toMatchObject({
    author_name: 'Omar Haddad',
    author_made_contact: 'true',
  });
  await staff.call(noteApi.retract, { id: noteId });
  expect(await statuses()).toEqual([undefined, undefined]);

  await staff.call(personApi.takeDown, { id, reason: 'Asked for by the family' });
  expect(await staff.call(peopleApi.count, { filter: {} })).toBe(0);
});

test('a faulty or oversized form is refused by field, and saves nothing', async () => {
  const staff = await (await testConsole({ features })).signIn('volunteer');
  const faults = { age: 'about 40', date_of_birth: '2023-02-30', description: 'x'.repeat(MAX_TEXT_LENGTH * 100) };
  for (const [field, value] of Object.entries(faults)) {
    await expect(
      staff.call(personApi.register, { ...ines, person: { ...ines.person, [field]: value } }),
    ).rejects.toThrow(`person.${field}`);
  }
  await expect(staff.call(personApi.register, { ...ines, person: { given_name: ' ' } })).rejects.toThrow('Give a name');
  await expect(staff.call(peopleApi.search, { query: 'x'.repeat(MAX_QUERY_LENGTH * 100), filter: {} })).rejects.toThrow(
    'query',
  );
  expect(await staff.call(peopleApi.search, { query: 'x'.repeat(MAX_QUERY_LENGTH), filter: {} })).toMatchObject({
    hits: [],
  });
  expect(await staff.call(peopleApi.count, { filter: {} })).toBe(0);
  await staff.call(personApi.register, { ...ines, person: { description: 'x'.repeat(MAX_TEXT_LENGTH), age: '٣٤' } });
  expect((await staff.call(peopleApi.overview)).arrivals).toMatchObject([{ name: '', age: '34' }]);
});

test('settings shape the records made after them', async () => {
  const { signIn, anyone } = await testConsole({ features });
  const staff = await signIn('coordinator');
  await staff.call(settingsApi.save, { centreName: 'Centro Orihuela', domain: 'vega-baja', retentionDays: 10 });
  expect((await anyone.call(appApi.info)).centreName).toBe('Centro Orihuela');
  const made = (await staff.call(personApi.get, await staff.call(personApi.register, ines)))?.person;
  expect(made).toMatchObject({
    person_record_id: expect.stringMatching(/^vega-baja\//),
    source_name: 'Centro Orihuela',
  });
  expect(Math.round((Date.parse(made?.expiry_date ?? '') - Date.now()) / DAY)).toBe(10);
});
