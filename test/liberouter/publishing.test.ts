import { describe, expect, test } from 'vitest';
import { toPhoneId } from '../../main/liberouter/phone/conventions.ts';
import { Budget } from '../../main/liberouter/publishing/budget.ts';
import { routerSettings } from '../../main/liberouter/settings.ts';
import { decodeItems } from '../../main/liberouter/wire/message.ts';
import type { Node } from '../../main/node/node.ts';
import { addNote, editNote, editPerson, registerPerson, retractNote } from '../../main/registry/author-actions.ts';
import { keepHouse } from '../../main/registry/housekeeping.ts';
import { merge, unmerge } from '../../main/registry/merge-actions.ts';
import { flagNote, releaseDeath, restrict, takeDown } from '../../main/registry/staff-actions.ts';
import { type Note, type Person, toPfifTime } from '../../pfif/model.ts';
import { sumOf } from '../../shared/router-visit.ts';
import { DAY, HOUR, MINUTE } from '../../shared/time.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { aNote, aPerson, filesHolding, imported, seen } from '../support/records.ts';
import { eventually, exchange, phoneId, phoneNote, phonePerson, testNetwork, testRouter } from '../support/routers.ts';

async function centre() {
  const clock = testClock(new Date().toISOString());
  const node = await testNode({ clock });
  const router = await testRouter({ now: clock.now });
  const { registry } = node;
  return {
    clock,
    node,
    registry,
    router,
    phone: router.phone,
    register: async (person: Partial<Person>, more = {}) =>
      (
        await registerPerson(registry, registry.centre, {
          person: { full_name: 'Ines Roca', age: '34', ...person },
          ...more,
        })
      ).id,
    note: async (id: string, note: Partial<Note>) => {
      clock.advance(MINUTE);
      return (await addNote(registry, registry.centre, id, { author_name: 'Desk', text: 'Seen.', ...note })).id;
    },
    /** One exchange, then proof that the next has nothing to add. */
    visit: async (url = router.url) => {
      clock.advance(MINUTE);
      const report = await exchange(node, url);
      expect(report.failure).toBeUndefined();
      expect(sumOf((await exchange(node, url)).handedOver)).toBe(0);
      router.phone.refresh();
      return report;
    },
    onAir: () => Buffer.concat([...router.held.values()].map(({ bytes }) => bytes)).toString(),
    texts: (id: string) => router.phone.notesOf(id).map((note) => note.status?.text),
  };
}

function setBudget(node: Node, budget: number) {
  return node.store.write((tx) => routerSettings.write(tx, { addresses: [], listenPort: null, budget }));
}

function listed(count: number, status?: Note['status'], prefix = 'p') {
  return Array.from({ length: count }, (_, n) => {
    const id = `list.example/${prefix}${n}`;
    const source_date = toPfifTime(Date.now() - (count - n) * HOUR);
    return [aPerson(id, { source_date }), ...(status ? [aNote(`${id}.n`, id, { status, source_date })] : [])];
  }).flat();
}

test.each(['url', 'apiUrl'] as const)(
  'over %s, phones get the public view, and their echo changes nothing',
  async (link) => {
    const { node, registry, router, phone, register, note, visit, onAir } = await centre();
    const adult = await register(
      {
        home_street: '9 Secret Street',
        date_of_birth: '1990-04-05',
        author_phone: '+34 611 222 333',
        description: 'Call 612 345 678',
        age: '30-39',
      },
      { remarks: 'staff-only remark' },
    );
    await note(adult, {
      status: 'believed_alive',
      last_known_location: 'School gym',
      phone_of_found_person: '699 888 777',
    });
    await note(adult, { text: 'Has her medicine.' });
    const child = await register({ full_name: 'Pau Roca', age: '9' });
    await note(child, { status: 'believed_alive', text: 'Sleeps at the convent', last_known_location: 'Convent' });
    await register({ full_name: 'Hidden Witness' }, { restricted: 'at risk' });
    const dead = await register({ full_name: 'Joan Mas' });
    await note(dead, { status: 'believed_dead', text: 'Body recovered' });

    await visit(router[link]);
    expect([...phone.persons.keys()].sort()).toEqual([adult, child, dead].sort());
    expect([adult, child, dead].map((id) => phone.statusOf(id))).toEqual([
      'This person is alive',
      'This person is alive',
      undefined,
    ]);
    expect(onAir()).toContain('School gym');
    expect(onAir()).not.toMatch(/Secret Street|1990-04|611 222|612 345|699 888|staff-only|onvent|Witness|Body/);

    const revision = await registry.revision();
    for (const id of phone.persons.keys()) phone.republish(id);
    const echo = await visit(router[link]);
    expect(echo.received).toMatchObject({ bundles: 3, persons: 0, notes: 0, refused: 0 });
    expect(sumOf(echo.handedOver)).toBe(0);
    expect(await registry.revision()).toBe(revision);
    expect((await seen(node, adult))?.notes).toHaveLength(2);
  },
);

test('a found note reaches the phone that reported the person, on a link that is already up', async () => {
  const { node, router, phone, note } = await centre();
  phone.register(phonePerson(1), [phoneNote(1, 1)]);
  const network = await testNetwork(node, { routers: [router.url] });
  await eventually(() => expect(network.links.visits[0]?.quiet).toBe(true));
  expect(router.held.size).toBe(1);
  await note(phoneId(1), { status: 'believed_alive' });
  await eventually(() => expect(network.links.visits[0]).toMatchObject({ quiet: true, handedOver: { news: 1 } }));
  expect(phone.refresh().statusOf(phoneId(1))).toBe('This person is alive');
});

test('a bundle counts only once the router lists it, and is sent again unchanged', async () => {
  const { node, router, register } = await centre();
  await register({});
  router.faults.dropsMessages = true;
  expect(await exchange(node, router.url, { tickMs: 4 })).toMatchObject({
    handedOver: { others: 0 },
    left: { outgoing: 1 },
    failure: { code: 'router-stalled' },
  });
  router.faults.dropsMessages = false;
  expect((await exchange(node, router.url)).handedOver.others).toBe(1);
  expect(new Set(router.traffic.received).size).toBe(1);
});

test('a bundle made before a restriction is given to no other router', async () => {
  const { node, registry, register, visit } = await centre();
  const id = await register({});
  await visit();
  await restrict(registry, registry.centre, id, 'at risk');
  expect(sumOf((await visit()).handedOver)).toBe(0);
  const other = await testRouter();
  await exchange(node, other.url);
  expect(other.held.size).toBe(0);
});

test("a centre takes phones' records to another router in their public view, but not another centre's", async () => {
  const { router, phone, register, visit } = await centre();
  const [bridge, elsewhere] = [await testNode(), await testRouter()];
  phone.register(phonePerson(1, { home_street: '3 Kiln Lane' }));
  await register({});
  await visit();
  await exchange(bridge, router.url);
  await exchange(bridge, elsewhere.url);
  expect([...elsewhere.phone.refresh().persons]).toMatchObject([
    [phoneId(1), { identity: { home: { street: null } } }],
  ]);
});

test('ids are safe and items small, and a note on an escaped id finds its person', async () => {
  const { node, router, phone, visit } = await centre();
  const id = "list.example/o'hara #1";
  const long = '名'.repeat(490);
  const fields = {
    full_name: long,
    given_name: long,
    family_name: long,
    alternate_names: long,
    home_city: long,
    description: long.repeat(90),
  };
  const notes = Array.from({ length: 60 }, (_, n) =>
    aNote(`list.example/n'${n}`, id, { text: n % 10 ? 'Seen.' : '😀'.repeat(20_000), last_known_location: long }),
  );
  await imported(node, [aPerson(id, fields), ...notes]);
  await visit();
  const sizes = [...router.held.values()].flatMap(({ payload }) =>
    [...decodeItems(payload).values()].map((item) => (item as Buffer).length),
  );
  expect(Math.max(...sizes)).toBeLessThan(15_000);
  expect(phone.notesOf(toPhoneId(id)).map((note) => note.metadata?.recordID)).toEqual(
    Array(60).fill(expect.stringMatching(/^[\w./-]+$/)),
  );

  phone.addNote(phoneNote(1, 0, { person_record_id: toPhoneId(id) }));
  expect((await visit()).received).toMatchObject({ persons: 0, notes: 1, refused: 0 });
  expect((await seen(node, id))?.notes).toHaveLength(61);
});

describe('phones only insert, so changes reach them as notes', () => {
  test('a correction, once, and none for an edit made before publishing', async () => {
    const { registry, phone, register, note, visit, texts } = await centre();
    const id = await register({ full_name: 'Ines Rocca' });
    await editPerson(registry, registry.centre, id, { person: { full_name: 'Inez Roca', age: '34' } });
    const noteId = await note(id, { status: 'believed_missing' });
    await visit();
    expect(texts(id)).toEqual(['Seen.']);
    await editPerson(registry, registry.centre, id, { person: { full_name: 'Inés Roca', age: '35' } });
    await editNote(registry, registry.centre, noteId, {
      author_name: 'Desk',
      text: 'At the gym.',
      status: 'believed_alive',
    });
    expect((await visit()).handedOver.news).toBe(1);
    expect(texts(id).join('|')).toMatch(/Correction. This record should read:\nName: Inés Roca\nAge: 35/);
    expect(texts(id).join('|')).toMatch(/Correction. The note of .* should read:\nThis person is alive\nAt the gym/);
    expect(phone.statusOf(id)).toBe('This person is alive');
  });

  test('a merge brings the news across, and undoing it takes the news back', async () => {
    const { registry, phone, register, note, visit, texts } = await centre();
    phone.register(phonePerson(1), [phoneNote(1, 1)]);
    const twin = await register({});
    await note(twin, { status: 'believed_alive', last_known_location: 'School gym' });
    await visit();
    await merge(registry, registry.centre, [phoneId(1), twin]);
    await visit();
    expect(phone.notesOf(phoneId(1)).at(-1)).toMatchObject({
      metadata: { linkedPersonID: twin },
      status: {
        status: 'This person is alive',
        lastKnownLocation: 'School gym',
        text: expect.stringContaining('same person as Ines Roca'),
      },
    });
    await unmerge(registry, registry.centre, twin);
    await visit();
    expect(texts(phoneId(1)).at(-1)).toMatch(/no longer stands/);
    expect([phone.statusOf(phoneId(1)), phone.statusOf(twin)]).toEqual([
      'This person is missing',
      'This person is alive',
    ]);
  });

  test('a flagged or withdrawn note stops setting the status, and a released death sets it', async () => {
    const { registry, phone, note, visit, texts } = await centre();
    phone.register(phonePerson(1), [
      phoneNote(1, 1),
      phoneNote(2, 1, { status: 'believed_alive', source_date: toPfifTime(Date.now() - MINUTE) }),
    ]);
    await visit();
    await flagNote(registry, registry.centre, phoneId('n2'), 'hoax');
    await visit();
    expect(phone.statusOf(phoneId(1))).toBe('This person is missing');
    const mistake = await note(phoneId(1), { status: 'believed_alive' });
    await visit();
    await retractNote(registry, registry.centre, mistake);
    await visit();
    expect(texts(phoneId(1)).at(-1)).toMatch(/has been withdrawn/);
    expect(phone.statusOf(phoneId(1))).toBe('This person is missing');
    await releaseDeath(registry, registry.centre, await note(phoneId(1), { status: 'believed_dead' }));
    await visit();
    expect(phone.statusOf(phoneId(1))).toBe('This person is believed dead');
  });

  test('two centres that disagree do not answer each other for ever', async () => {
    const { registry, router, phone, note, visit } = await centre();
    const other = await testNode();
    phone.register(phonePerson(1), [phoneNote(1, 1, { status: 'believed_alive' })]);
    await visit();
    await exchange(other, router.url);
    await flagNote(registry, registry.centre, phoneId('n1'), 'hoax');
    await note(phoneId(1), { text: 'Still looking.' });
    await addNote(other.registry, other.registry.centre, phoneId(1), { author_name: 'Desk', text: 'Asked after.' });
    const sizes = [];
    for (let round = 0; round < 4; round++) {
      await visit();
      await exchange(other, router.url);
      sizes.push(router.held.size);
    }
    expect(sizes[3]).toBe(sizes[1]);
  });
});

describe('the budget', () => {
  test('a large import takes only its share, newest first, and leaves room for news', async () => {
    const { node, router, phone, note, visit } = await centre();
    await setBudget(node, 40);
    phone.register(phonePerson(1), [phoneNote(1, 1)]);
    await imported(node, [...listed(300), ...listed(100, 'believed_missing', 's')]);
    const report = await visit();
    expect(report).toMatchObject({
      handedOver: { sought: 20, others: 0 },
      heldBack: { news: 0, sought: 80, others: 300 },
    });
    expect([phone.persons.has('list.example/s80'), phone.persons.has('list.example/s79')]).toEqual([true, false]);
    await note(phoneId(1), { status: 'believed_alive' });
    await note('list.example/s99', { status: 'believed_alive' });
    expect((await visit()).handedOver.news).toBe(2);

    const second = await testRouter();
    await exchange(node, second.url);
    expect([...second.held.keys()].filter((id) => router.held.has(id))).toHaveLength(22);
  });

  test('what is about to lapse is renewed, and no sooner', async () => {
    const { clock, register, note, visit } = await centre();
    await note(await register({}), { status: 'believed_missing' });
    await visit();
    clock.advance(24 * DAY);
    expect(sumOf((await visit()).handedOver)).toBe(0);
    clock.advance(2 * DAY);
    expect((await visit()).handedOver.sought).toBe(1);
  });

  test('a router is never pushed over the ceiling, and one that is over it still gets news', () => {
    const roomAt = (onRouter: number) =>
      (['news', 'parcels', 'sought', 'others'] as const).map((use) =>
        new Budget({ total: 2000, live: 0, onRouter }).room(use),
      );
    expect(roomAt(0)).toEqual([2000, 1700, 1000, 500]);
    expect(roomAt(5400)).toEqual([100, 0, 0, 0]);
    expect(roomAt(9000)).toEqual([2000, 1700, 0, 0]);
  });

  test('a budget of 0 publishes nothing', async () => {
    const { node, register, visit } = await centre();
    await setBudget(node, 0);
    await register({});
    expect(await visit()).toMatchObject({ routerBundles: 0, heldBack: { others: 1 } });
  });

  test('a router whose clock is ahead is given bundles that it will keep', async () => {
    const { node, register } = await centre();
    await register({});
    const router = await testRouter({ now: () => Date.now() + 400 * DAY });
    expect((await exchange(node, router.url)).handedOver.others).toBe(1);
  });
});

test('erasure removes stored bundles, and the router is not asked for them again', async () => {
  const { clock, node, registry, router, phone, register } = await centre();
  phone.register(phonePerson(1, { full_name: 'Zebedee Quillfeather' }));
  const id = await register({ full_name: 'Xanthe Marrowby' });
  await exchange(node, router.url, { isRelay: true });
  expect(await node.store.read.selectFrom('bundle_bytes').select('id').execute()).toHaveLength(2);
  for (const each of [id, phoneId(1)]) await takeDown(registry, registry.centre, each, 'asked');
  for (let hours = 0; hours <= 8 * 24; hours += 12) {
    clock.advance(12 * HOUR);
    await keepHouse(registry);
  }
  expect([...filesHolding(node.dataDir, 'Quillfeather'), ...filesHolding(node.dataDir, 'Marrowby')]).toEqual([]);
  await exchange(node, router.url, { isRelay: true });
  expect(router.traffic.served).toHaveLength(1);
});
