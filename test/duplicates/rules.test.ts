import { describe, expect, test } from 'vitest';
import { MAX_BLOCK_SIZE } from '../../main/matching/duplicates/blocking.ts';
import type { Subject } from '../../main/matching/duplicates/population.ts';
import { MAX_POSSIBLE_PER_PERSON } from '../../main/matching/duplicates/proposing.ts';
import type { Person } from '../../pfif/model.ts';
import { MAX_GROUP_SIZE } from '../../shared/duplicates.ts';
import type { Coordinates } from '../../shared/places.ts';
import { inventPersons } from '../support/invented-people.ts';
import { idOf, idsOf, proposalsAmong } from './support.ts';

type Fields = Partial<Person> & Omit<Subject, 'person'>;

const CROWD = inventPersons(18, { seed: 9 }).map((person) => ({ person }));
const ATLAS: Record<string, Coordinates[]> = {
  rojales: [{ latitude: 38.09, longitude: -0.72 }],
  'las heredades': [{ latitude: 38.1, longitude: -0.77 }],
  teruel: [{ latitude: 40.35, longitude: -1.11 }],
};
const HOME = { home_street: 'Calle del Azud 12', home_city: 'Rojales', home_postal_code: '03170' };

/** What is proposed about these records, named a, b, c…, in a register of about twenty. */
function proposed(...records: Fields[]) {
  const subjects = records.map(({ contacts, isSexPreselected, ...fields }, at) => {
    const person = {
      person_record_id: idOf(String.fromCharCode(97 + at)),
      source_date: '2026-01-12T00:00:00Z',
      full_name: '',
      ...fields,
    };
    return { person, contacts, isSexPreselected };
  });
  return proposalsAmong([...CROWD, ...subjects], (name) => ATLAS[name] ?? []).filter(({ ids }) =>
    ids.some((id) => id.startsWith(idOf(''))),
  );
}

const likely = (...records: Fields[]) =>
  proposed(...records)
    .filter(({ band }) => band === 'likely')
    .map(({ ids }) => ids);

describe('one person', () => {
  const known = { age: '34', home_city: 'Rojales' };
  test.each([
    ['Ilka Varga', 'ILKA VARGA', 'sameName'],
    ['Ilka Varga', 'Varga, Ilka', 'sameName'],
    ['Mohammed Haddad', 'Muhamad Hadad', 'nameSpeltDifferently'],
    ['William Ashdown', 'Bill Ashdown', 'nameSpeltDifferently'],
    ['Abdul Rahman Saleh', 'Abdulrahman Saleh', 'sameName'],
    ['Yusuf Mansour', 'يوسف منصور', 'nameInOtherScript'],
    ['Olga Petrenko', 'Ольга Петренко', 'nameInOtherScript'],
    ['Wang Xiaoming', '王小明', 'nameInOtherScript'],
    ['Sra. Remedios de la Cuesta', 'Remedios Cuesta Pardo', 'namePartlyGiven'],
  ])('%s and %s', (first, second, reason) => {
    const [proposal] = proposed({ full_name: first, ...known }, { full_name: second, ...known });
    expect(proposal).toMatchObject({ band: 'likely', ids: idsOf('a', 'b') });
    expect(proposal?.reasons).toEqual(expect.arrayContaining([reason, 'sameAge', 'sameTown']));
  });

  test('an alternate name counts as a name', () => {
    expect(
      likely(
        { full_name: 'Ilka Varga', alternate_names: 'Ilka Brennholt', ...known },
        { full_name: 'Ilka Brennholt', ...known },
      ),
    ).toHaveLength(1);
  });

  test.each([
    ['an age as of its date', { age: '24', source_date: '2016-01-12T00:00:00Z' }, 'sameAge'],
    ['a birth year', { date_of_birth: '1991' }, 'sameAge'],
    ['a birth month', { date_of_birth: '1991-06' }, 'sameAge'],
    ['an age range', { age: '30-40' }, 'ageClose'],
  ])('%s agrees with an age', (_, birth, reason) => {
    expect(
      proposed({ full_name: 'Ilka Varga', age: '34' }, { full_name: 'Ilka Varga', ...birth })[0]?.reasons,
    ).toContain(reason);
  });

  test('day and month swapped are a slip', () => {
    const [proposal] = proposed(
      { full_name: 'Ilka Varga', date_of_birth: '1991-03-11' },
      { full_name: 'Ilka Varga', date_of_birth: '1991-11-03' },
    );
    expect(proposal).toMatchObject({
      band: 'likely',
      reasons: expect.arrayContaining(['birthDateClose']),
      isNearCertain: false,
    });
  });

  test.each([
    ['+34 655 01 02 03', '655010203'],
    ['+34 655 01 02 03', '٦٥٥٠١٠٢٠٣'],
    ['Ilka@Example.org', 'ilka@example.org'],
  ])('%s and %s bridge a changed family name', (first, second) => {
    const [proposal] = proposed(
      { full_name: 'Ilka Varga', age: '34', contacts: [first] },
      { full_name: 'Ilka Brennholt', age: '34', contacts: [second] },
    );
    expect(proposal).toMatchObject({
      band: 'likely',
      reasons: expect.arrayContaining(['sameContact', 'familyNameDiffers']),
    });
  });

  test('a neighbouring town counts for more than a distant one', () => {
    const from = (home_city: string) =>
      proposed({ full_name: 'Ilka Varga', home_city: 'Rojales' }, { full_name: 'Ilka Varga', home_city })[0];
    expect(from('Las Heredades')?.reasons).toContain('townsNear');
    expect(from('Las Heredades')?.score).toBeGreaterThan(from('Teruel')?.score ?? 0);
  });

  test('the phone form’s preselected "male" counts for less than a chosen one', () => {
    const against = (isSexPreselected: boolean) =>
      proposed(
        { full_name: 'Ilka Varga', sex: 'female', ...known },
        { full_name: 'Ilkha Varga', sex: 'male', isSexPreselected, ...known },
      )[0];
    expect(against(true)).toMatchObject({ band: 'likely', reasons: expect.arrayContaining(['sexPreselected']) });
    expect(against(true)?.score).toBeGreaterThan(against(false)?.score ?? 0);
  });
});

describe('two people', () => {
  const born = { date_of_birth: '2015-04-09', ...HOME, contacts: ['655010203'] };
  test.each<[string, Fields, Fields]>([
    [
      'spouses',
      { full_name: 'Ilka Varga', age: '41', sex: 'female', ...HOME },
      { full_name: 'Bertalan Varga', age: '41', sex: 'male', ...HOME },
    ],
    [
      'sisters',
      { full_name: 'Ilka Varga', age: '9', sex: 'female', ...HOME },
      { full_name: 'Noemi Varga', age: '10', sex: 'female', ...HOME },
    ],
    [
      'twins',
      { full_name: 'Ilka Varga', sex: 'female', ...born },
      { full_name: 'Noemi Varga', sex: 'female', ...born },
    ],
    [
      'twins whose names chime',
      { full_name: 'Hassan Saleh', sex: 'male', ...born },
      { full_name: 'Hussein Saleh', sex: 'male', ...born },
    ],
    [
      'twins named Daniel and Daniela',
      { full_name: 'Daniel Varga', sex: 'male', isSexPreselected: true, ...born },
      { full_name: 'Daniela Varga', sex: 'female', ...born },
    ],
    [
      'a father and his son',
      { full_name: 'Bertalan Varga', age: '52', ...HOME },
      { full_name: 'Bertalan Varga', age: '21', ...HOME },
    ],
    [
      'namesakes',
      { full_name: 'Ilka Varga', age: '71', home_city: 'Rojales' },
      { full_name: 'Ilka Varga', age: '23', home_city: 'Rojales' },
    ],
    [
      'unidentified people',
      { full_name: 'Unknown male', age: '40', sex: 'male' },
      { full_name: 'Unknown male', age: '40', sex: 'male' },
    ],
  ])('%s are not likely one', (_, first, second) => {
    expect(likely(first, second)).toEqual([]);
  });

  test('a record with no age does not chain namesakes, and is offered to both', () => {
    const ilka = { full_name: 'Ilka Varga', home_city: 'Rojales' };
    const proposals = proposed(
      { ...ilka, date_of_birth: '1950-02-03' },
      { ...ilka, date_of_birth: '2001-10-22' },
      ilka,
    );
    const withVague = proposals.filter(({ ids }) => ids.includes(idOf('c')));
    expect(withVague.map(({ ids }) => ids).sort()).toEqual([idsOf('a', 'c'), idsOf('b', 'c')]);
    for (const proposal of withVague)
      expect(proposal).toMatchObject({ band: 'possible', reasons: expect.arrayContaining(['severalCandidates']) });
  });
});

describe('limits', () => {
  function copies(count: number) {
    const copy = { source_date: '2026-01-12T00:00:00Z', full_name: 'Ilka Varga', date_of_birth: '1989-05-17', ...HOME };
    const persons = Array.from({ length: count }, (_, at) => ({ ...copy, person_record_id: idOf(`c${at}`) }));
    return proposalsAmong([...persons, ...inventPersons(150)].map((person) => ({ person }))).filter(({ ids }) =>
      ids[0]?.startsWith(idOf('')),
    );
  }

  test('a few copies of one record are one group', () => {
    expect(copies(8).map(({ ids }) => ids.length)).toEqual([8]);
  });

  test.each([MAX_BLOCK_SIZE - 10, 1000])('%i copies give bounded groups and a bounded queue', (count) => {
    const proposals = copies(count);
    expect(proposals.length > 0).toBe(count <= MAX_BLOCK_SIZE);
    expect(proposals.length).toBeLessThanOrEqual(count * MAX_POSSIBLE_PER_PERSON);
    expect(Math.max(...proposals.map(({ ids }) => ids.length))).toBeLessThanOrEqual(MAX_GROUP_SIZE);
  });

  test('very long names and descriptions are compared by their beginning', () => {
    const long = {
      full_name: `Ilka ${'Varga Brennholt '.repeat(2000)}`,
      alternate_names: 'Ilona;'.repeat(2000),
      description: 'red '.repeat(50_000),
      age: '34',
    };
    expect(likely(long, long)).toEqual([idsOf('a', 'b')]);
  });

  test('an empty register, and one of a single record, propose nothing', () => {
    expect(proposalsAmong([])).toEqual([]);
    expect(proposalsAmong(CROWD.slice(0, 1))).toEqual([]);
  });
});
