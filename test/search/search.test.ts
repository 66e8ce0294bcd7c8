import { expect, test } from 'vitest';
import { MAX_NAMES } from '../../main/matching/search/person-names.ts';
import { MAX_HITS, namesSomeone, type SearchRequest, searchPeople } from '../../main/matching/search/search.ts';
import type { Node } from '../../main/node/node.ts';
import { editPerson, registerPerson } from '../../main/registry/author-actions.ts';
import { merge } from '../../main/registry/merge-actions.ts';
import { restore, restrict, takeDown } from '../../main/registry/staff-actions.ts';
import type { Person } from '../../pfif/model.ts';
import { MAX_QUERY_LENGTH } from '../../shared/api/people.ts';
import { DAY } from '../../shared/time.ts';
import { runCli } from '../support/cli.ts';
import { inventPersons } from '../support/invented-people.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { aNote, aPerson, imported } from '../support/records.ts';

async function nodeWith(people: (string | Partial<Person>)[], clock = testClock()) {
  const node = await testNode({ clock });
  const fields = people.map((person) => (typeof person === 'string' ? { full_name: person } : person));
  await imported(
    node,
    fields.map((person, at) => aPerson(`x.org/p${at}`, person)),
  );
  return node;
}

async function names(node: Node, query: string, more: Partial<SearchRequest> = {}) {
  const { hits } = await searchPeople(node.registry, { query, audience: 'staff', ...more });
  return hits.map(({ found }) => found.person.full_name);
}

const SPELLINGS = {
  'Zoë Vanderhaegen': [
    'zoe vanderhaegen',
    'VANDERHAEGEN, Zoe',
    'Zoe Van der Haegen',
    'zoevanderhaegen',
    'Vandrehaegen',
  ],
  'William Oglethorpe': ['Bill Oglethorpe', 'W. Oglethorpe', 'Wiliam Oglethorp', 'william ogle', 'williamoglethrope'],
  'عبد الكريم الشربيني': ['Abdelkarim Sherbini', 'Abdul Karim el-Sherbiny', 'عبدالكريم الشربينى'],
  'Ярослав Бондарчук': ['Yaroslav Bondarchuk', 'Jaroslaw Bondartschuk'],
  'שרה גולדברג': ['Sarah Goldberg'],
  'प्रिया चतुर्वेदी': ['Priya Chaturvedi'],
  欧阳修文: ['Ouyang Xiuwen', 'Xiuwen Ouyang'],
  '中村 さくら': ['Sakura Nakamura'],
  박서연: ['Park Seo-yeon', 'Seoyeon Park'],
  'Thaddeus Okonkwo': ['Тадеуш Оконкво', 'أوكونكو'],
};

test('people are found however they are spelt, among a crowd', async () => {
  const node = await nodeWith(Object.keys(SPELLINGS));
  await imported(
    node,
    inventPersons(2500, { now: node.clock.now() }).map((person) => ({ person })),
  );
  for (const [name, queries] of Object.entries(SPELLINGS)) {
    for (const query of [name, ...queries]) expect.soft((await names(node, query))[0], query).toBe(name);
  }
  expect(await names(node, 'Qxqxwv Zzzyg')).toEqual([]);
});

test('exact matches rank first, then names with every word, then spellings', async () => {
  const ordered = ['José Marín', 'Jose Marin', 'Marín José', 'José Marín Soler', 'Josep Marín'];
  const node = await nodeWith([...ordered, 'Ilka Varga']);
  expect(await names(node, 'José Marín')).toEqual(ordered);
  expect(await names(node, 'José Marín', { limit: 2 })).toEqual(ordered.slice(0, 2));
  const { hits } = await searchPeople(node.registry, { query: 'jose marin', audience: 'staff' });
  expect(hits.map(({ score }) => score === 1)).toEqual([true, true, false, false, false]);
});

test('every name of a person counts, and a nickname goes with the family name', async () => {
  const many = Array.from({ length: 500 }, (_, at) => `alias${at}x`);
  const node = await nodeWith([
    { full_name: 'Rosario Benavent\nروزاريو', alternate_names: 'Chispa\nRosario Quiles' },
    { full_name: 'Many', alternate_names: many.join('\n') },
    { full_name: 'Mrs K', given_name: 'Klaudia', family_name: 'Wrona' },
  ]);
  for (const query of ['Chispa', 'Chispa Benavent', 'Quiles', 'روزاريو'])
    expect(await names(node, query)).toEqual(['Rosario Benavent\nروزاريو']);
  expect(await names(node, 'Klaudia Wrona')).toEqual(['Mrs K']);
  expect(await names(node, many[MAX_NAMES - 2] as string)).toEqual(['Many']);
  expect(await names(node, many[499] as string)).toEqual([]);
});

test('filters narrow by status, age, sex, place and trust, past any number of namesakes', async () => {
  const node = await nodeWith([
    { full_name: 'Ana Ruiz Gil', age: '8', sex: 'female', home_city: 'Orihuela' },
    ...Array.from({ length: 60 }, () => ({ full_name: 'Ana Ruiz', age: '50' })),
  ]);
  const news = { status: 'believed_alive', last_known_location: 'Pabellón Norte' } as const;
  await imported(node, [aNote('x.org/n', 'x.org/p0', news)]);
  await registerPerson(node.registry, node.registry.centre, { person: { full_name: 'Ana Ruiz Sanz' } });
  const filters = [
    { maxAge: 17 },
    { sexes: ['female'] },
    { place: 'ORIHU' },
    { place: 'pabellon' },
    { statuses: ['believed_alive'] },
  ];
  for (const filter of filters as SearchRequest['filter'][])
    expect(await names(node, 'ana ruiz', { filter, limit: 3 })).toEqual(['Ana Ruiz Gil']);
  expect(await names(node, 'ana ruiz', { filter: { trust: ['signed'] } })).toEqual(['Ana Ruiz Sanz']);
  expect(await names(node, 'ana ruiz', { filter: { minAge: 60 } })).toEqual([]);
});

test('staff search by phone, id and description; outsiders cannot probe any hidden field', async () => {
  const node = await nodeWith([
    { full_name: 'Ilka Varga', author_phone: '+34 611 22 33 44', description: 'Red raincoat, glasses' },
    {
      full_name: 'Omar Said 699887766',
      alternate_names: 'quillon(at)example.org',
      age: undefined,
      date_of_birth: '2020-05-05',
    },
  ]);
  await imported(node, [
    aNote('x.org/n1', 'x.org/p0', { phone_of_found_person: '622-555-010', status: 'believed_dead' }),
    aNote('x.org/n2', 'x.org/p1', { last_known_location: 'School gym' }),
    { ...aNote('x.org/n3', 'x.org/p0', { text: 'Refuge on 655 000 111' }), restricted: 'At risk' },
  ]);
  for (const query of ['611223344', '٦١١٢٢٣٣٤٤', '0034622555010', 'x.org/p0', 'P0', 'glasses red', '655000111']) {
    expect(await names(node, query), query).toEqual(['Ilka Varga']);
    for (const audience of ['public', 'partner'] as const) expect(await names(node, query, { audience })).toEqual([]);
  }
  expect(await names(node, 'other.org/p0')).toEqual([]);
  expect(await names(node, '655000111', { audience: 'volunteer' })).toEqual([]);
  expect(await names(node, '699887766')).toHaveLength(1);

  const asPublic = (query: string, filter = {}) => names(node, query, { audience: 'public', filter });
  for (const contact of ['699887766', 'quillon']) expect(await asPublic(contact)).toEqual([]);
  expect(await asPublic('Omar', { place: 'gym' })).toEqual([]);
  expect(await asPublic('Omar', { minAge: 30 })).toEqual(await asPublic('Omar', { maxAge: 30 }));
  expect(await asPublic('Ilka', { statuses: ['believed_dead'] })).toEqual([]);
  expect(await asPublic('Ilka', { statuses: ['none'] })).toEqual(['Ilka Varga']);
  expect(await asPublic('Va')).toEqual([]);
  expect(await names(node, 'Va')).toContain('Ilka Varga');
});

test('results follow edits, merges, restrictions, takedowns and expiry', async () => {
  const clock = testClock();
  const node = await nodeWith(
    ['Ilka Varga', 'Ilonka Wargha', { full_name: 'Brief Stay', expiry_date: '2030-03-02T00:00:00Z' }],
    clock,
  );
  const { registry } = node;
  const { id } = await registerPerson(registry, registry.centre, { person: { full_name: 'Teodoro Pomares' } });
  expect(await names(node, 'Pomares')).toHaveLength(1);
  await editPerson(registry, registry.centre, id, { person: { full_name: 'Teodoro Luis Esquiva' } });
  expect(await names(node, 'Pomares')).toEqual([]);
  expect(await names(node, 'Esquiva')).toHaveLength(1);

  await merge(registry, registry.centre, ['x.org/p0', 'x.org/p1']);
  expect(await names(node, 'Ilka Varga')).toEqual(['Ilonka Wargha']);
  await restrict(registry, registry.centre, 'x.org/p1');
  expect(await names(node, 'Ilka Varga')).toHaveLength(1);
  for (const audience of ['volunteer', 'partner', 'public'] as const)
    expect(await names(node, 'Ilka Varga', { audience })).toEqual([]);

  await takeDown(registry, registry.centre, id, 'Asked');
  expect(await names(node, 'Esquiva')).toEqual([]);
  await restore(registry, registry.centre, id);
  expect(await names(node, 'Esquiva')).toHaveLength(1);
  expect(await names(node, 'Brief Stay')).toHaveLength(1);
  clock.advance(DAY);
  expect(await names(node, 'Brief Stay')).toEqual([]);
});

test('odd queries find nothing, and one that is too long is refused', async () => {
  const node = await nodeWith(['Ilka Varga']);
  for (const query of ['', '   ', '%', "'; --", '\0', '\ud800', '*', 'q '.repeat(100), 'x'.repeat(MAX_QUERY_LENGTH)])
    expect(await names(node, query)).toEqual([]);
  for (const length of [MAX_QUERY_LENGTH + 1, 10_000_000])
    await expect(names(node, 'x'.repeat(length))).rejects.toMatchObject({ code: 'query-too-long' });
  expect(['Li', '王', 'जी', 'a', 'a b', '1234', '%%', ''].map(namesSomeone)).toEqual([
    true,
    true,
    true,
    ...Array(5).fill(false),
  ]);
});

test('only so many words of a query, a name and a description count', async () => {
  const words = (count: number, from = 0) => Array.from({ length: count }, (_, at) => String(100 + from + at));
  const long = 'abcdefghijklmnopqrstuvwxyzzyxwvutsrqponm';
  const node = await nodeWith([
    { full_name: 'Ilka Varga' },
    {
      full_name: `${words(11)
        .map((word) => `n${word}`)
        .join(' ')} Okonkwo ${'Pomares '.repeat(100)}`,
    },
    { full_name: `${long}${'x'.repeat(1000)}` },
    {
      full_name: 'Many Words',
      description: words(2000)
        .map((word) => `d${word}`)
        .join(' '),
    },
    { full_name: 'Long Text', description: `${'red '.repeat(2498)}raincoat ${'red '.repeat(5000)}glasses` },
  ]);
  const found = async (query: string) => (await names(node, query, { finished: true })).length;
  const best = async (query: string) =>
    (await searchPeople(node.registry, { query, audience: 'staff' })).hits[0]?.score ?? 0;
  const firstSeven = words(7)
    .map((word) => `n${word}`)
    .join(' ');
  expect(await best(`${firstSeven} Qxq`)).toBeLessThan(0.9);
  expect(await best(`${firstSeven} n107 ${'Qxq '.repeat(40)}`)).toBeGreaterThan(0.975);
  expect([await found('Okonkwo'), await found('Pomares')]).toEqual([1, 0]);
  expect([await best(`${long}other`), (await best(long.slice(0, -1))) < 1]).toEqual([1, true]);
  expect([await found('d299'), await found('d300'), await found('d2000')]).toEqual([1, 0, 0]);
  expect([await found('raincoat'), await found('glasses')]).toEqual([1, 0]);
});

test('the search command gives at most 1,000 results, and says so', async () => {
  const node = await nodeWith(Array(MAX_HITS + 50).fill('Ilka Varga'), testClock(new Date().toISOString()));
  expect(await names(node, 'Ilka Varga', { limit: MAX_HITS - 1 })).toHaveLength(MAX_HITS - 1);
  const { stdout, stderr } = await runCli(node.dataDir, ['search', 'varga', '--limit', '1000000', '--json']);
  expect(JSON.parse(stdout)).toHaveLength(MAX_HITS);
  expect(stderr).toContain('at most 1000 results');
});

test('the search command prints the best first', async () => {
  const node = await testNode();
  const people = ['Ilka Varga', 'Ilka Wargas', 'Omar Said'].map((full_name, at) =>
    aPerson(`x.org/p${at}`, { full_name }),
  );
  await imported(node, [...people, aNote('x.org/n', 'x.org/p1', { status: 'believed_alive' })]);
  const { code, stdout } = await runCli(node.dataDir, ['search', 'varga', 'ilka', '--limit', '5', '--json']);
  expect(code).toBe(0);
  expect(JSON.parse(stdout)).toMatchObject([
    { id: 'x.org/p0', full_name: 'Ilka Varga', status: null, score: expect.any(Number) },
    { id: 'x.org/p1', status: 'believed_alive' },
  ]);
});
