import * as fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { startsAsXml } from '../../pfif/encoding.ts';
import { MAX_TAG_CHARACTERS } from '../../pfif/markup.ts';
import { MAX_RECORD_XML_CHARACTERS } from '../../pfif/read-record.ts';
import { MAX_DEPTH, MAX_PIECE_CHARACTERS } from '../../pfif/splitter.ts';
import { noteXml, personXml, pfifXml, read, WHEN } from './documents.ts';

const namesIn = (document: string | Buffer) => read(document).persons.map(({ person }) => person.full_name);

describe('finding records', () => {
  test('goes by namespace, whatever the prefix and wherever it is declared', () => {
    const { persons } = read(`<feed xmlns="http://www.w3.org/2005/Atom" xmlns:pfif="urn:other">
      <entry><title>Not the name</title>
        <person xmlns="http://zesty.ca/pfif/1.4"><person_record_id>a.example/1</person_record_id>
          <x:full_name xmlns:x="http://zesty.ca/pfif/1.3">Noor</x:full_name><source_date>${WHEN}</source_date>
          <pfif:age>9</pfif:age></person></entry>
      <entry>${personXml('2')}</entry></feed>`);
    expect(persons).toEqual([
      { person: { person_record_id: 'a.example/1', full_name: 'Noor', source_date: WHEN }, remarks: 'pfif:age: 9' },
    ]);
  });

  test('sees no record in comments or CDATA, and keeps text as text', () => {
    const description = `<![CDATA[</pfif:person> &amp;]]> &lt;b&gt; &#x20BB7;<!-- <pfif:note> --> &amp;lt;`;
    const { persons } = read(
      pfifXml([`<!-- ${personXml('0')} -->`, personXml('1', { description, home_postal_code: '00901' })]),
    );
    expect(persons.map(({ person }) => [person.description, person.home_postal_code])).toEqual([
      ['</pfif:person> &amp; <b> 𠮷 &lt;', '00901'],
    ]);
  });

  test("gives nested notes their person's id, even one that follows them", () => {
    const xml = `<pfif:person>${noteXml('n1')}${noteXml('n2', { person_record_id: 'a.example/9' })}${personXml('1').slice(13)}`;
    const { notes, warnings } = read(pfifXml([xml]));
    expect(notes.map(({ note }) => note.person_record_id)).toEqual(['a.example/1', 'a.example/1']);
    expect(notes[1]?.remarks).toBe('person_record_id: a.example/9');
    expect(warnings).toHaveLength(1);
  });

  test('brings 1.1 up to 1.4', () => {
    const old = { full_name: undefined, first_name: 'ANN', last_name: 'LEE', home_state: 'LA', home_zip: '70112' };
    const xml = personXml(
      '1',
      { ...old, other: 'description:\n    Tall.\n    Hat: red' },
      noteXml('n', { found: 'true' }),
    );
    const { persons, notes } = read(pfifXml([xml], '1.1'));
    expect(persons[0]?.person).toMatchObject({
      full_name: 'ANN LEE',
      home_postal_code: '70112',
      home_country: 'US',
      description: 'Tall.\nHat: red',
    });
    expect(notes[0]?.note.author_made_contact).toBe('true');
  });

  test('keeps what PFIF cannot hold in the remarks, with a warning', () => {
    const xml = personXml(
      '1',
      { age: 'about 40', author_phone: 'ask Omar', shoe: '42' },
      '<pfif:full_name>Other</pfif:full_name>',
    );
    const { persons, warnings } = read(pfifXml([xml]));
    expect(persons[0]?.remarks).toBe('shoe: 42\nfull_name: Other\nauthor_phone: ask Omar\nage: about 40');
    expect(persons[0]?.person.age).toBeUndefined();
    expect(warnings).toHaveLength(4);
  });

  test('gives the same result however the bytes are cut', async () => {
    const records = [
      personXml('1', { full_name: 'نور 𠮷' }, `<?people-finder restricted="x"?>${noteXml('n')}`),
      personXml('2', { age: '<b>' }),
      `<!-- > -->${personXml('3')}`,
    ];
    const document = pfifXml([`<!--${' '.repeat(1024)}é${' '.repeat(17_000)}-->`, ...records]).replaceAll('\n', '\r\n');
    const whole = read(document).all;
    expect(whole.map(({ line }) => line)).toEqual([3, 3, 4, 5]);
    await fc.assert(
      fc.property(fc.integer({ min: 3, max: 90 }), (step) => void expect(read(document, { step }).all).toEqual(whole)),
      { seed: 1, numRuns: 15 },
    );
  });
});

describe('bad input', () => {
  test.each([
    ['a mismatched tag', personXml('2', { age: '<b>4' }), /line 3, column \d+: <\/pfif:age> stands where <\/b>/],
    ['a bare <', personXml('2', { description: 'age < 4' }), /line 3, column \d+: .*&lt;/],
    ['a bare &', personXml('2', { description: 'Tom & Ann' }), /Tom & Ann.*&amp;/],
    ['an unknown entity', personXml('2', { description: '&nbsp;' }), /no entity &nbsp;/],
    ['a missing end tag', personXml('2').replace('</pfif:person>', ''), /begins before/],
    ['unreadable marks', personXml('2', {}, '<?people-finder restricted=yes?>'), /marks cannot be read/],
    ['two ids', personXml('2', {}, '<pfif:person_record_id>a.example/7</pfif:person_record_id>'), /two different/],
    ['an impossible date', personXml('2', { source_date: '2030-02-30T10:00:00Z' }), /not a real date/],
    ['a record in no namespace', personXml('2').replaceAll('pfif:', ''), /namespace/],
    ['a field named like a property', personXml('2', {}, '<__proto__>x</__proto__>'), /malformed/],
  ])('%s costs only its record', (_, bad, message) => {
    const { persons, refused } = read(pfifXml([personXml('1'), bad, personXml('3')]));
    expect(persons.map(({ person }) => person.full_name)).toEqual(['Person 1', 'Person 3']);
    expect(refused).toMatchObject([{ line: 3, refusal: expect.stringMatching(message) }]);
    expect(refused[0]?.input).toContain('Person 2');
  });

  test.each([
    [`<!DOCTYPE x [<!ENTITY a "b">]>${pfifXml([])}`, 'unsafe-xml', /line 1.*entities/],
    [pfifXml([personXml('1')]).slice(0, -40), 'malformed-xml', /line 2.*cut short/],
    [`${pfifXml([])}<more/>`, 'malformed-xml', /line 4.*follows the end/],
    [pfifXml([personXml('1')], '9.9'), 'not-pfif', /namespace "http:\/\/zesty.ca\/pfif\/9.9"/],
    ['<!DOCTYPE html><html><br></html>', 'not-pfif', /web page/],
    ['<feed><entry/></feed>', 'not-pfif', /root is <feed>/],
    ['name,age', 'not-pfif', /starts with "name,age"/],
    ['', 'not-pfif', /empty/],
  ])('%s is refused as a whole', (document, code, message) => {
    expect(() => read(document)).toThrow(expect.objectContaining({ code, message: expect.stringMatching(message) }));
  });

  test('takes a DOCTYPE that declares nothing', () => {
    expect(namesIn(`<!DOCTYPE rss SYSTEM "rss.dtd">${pfifXml([personXml('1')])}`)).toEqual(['Person 1']);
  });
});

describe('limits', () => {
  const nested = (depth: number) => pfifXml(['<a>'.repeat(depth) + personXml('1') + '</a>'.repeat(depth)]);
  const padded = (size: number) => pfifXml([personXml('1', {}, `<!--${'x'.repeat(size)}-->`), personXml('2')]);
  const withNotes = (size: number) => {
    const note = noteXml('n').replace('>', `><!--${'x'.repeat(999_000)}-->`);
    return pfifXml([personXml('1', {}, note.repeat(Math.floor(size / note.length))), personXml('2')]);
  };
  const withAttribute = (size: number) => pfifXml([`<a b="${'x'.repeat(size)}"/>`, personXml('1')]);

  test('depth', () => {
    expect(namesIn(nested(MAX_DEPTH - 3))).toEqual(['Person 1']);
    expect(() => read(nested(100_000))).toThrow(/nest more than 64/);
  });

  test('a tag', () => {
    expect(namesIn(withAttribute(MAX_TAG_CHARACTERS - 20))).toEqual(['Person 1']);
    expect(() => read(withAttribute(50 * MAX_TAG_CHARACTERS))).toThrow(/tag is longer/);
  });

  test('a record', () => {
    expect(namesIn(padded(MAX_RECORD_XML_CHARACTERS - 500))).toEqual(['Person 1', 'Person 2']);
    expect(namesIn(padded(3 * MAX_RECORD_XML_CHARACTERS))).toEqual(['Person 2']);
  });

  test('a person with their notes', () => {
    const options = { step: 2 ** 21 };
    expect(read(withNotes(MAX_PIECE_CHARACTERS - 500), options).persons).toHaveLength(2);
    const { persons, refused } = read(withNotes(3 * MAX_PIECE_CHARACTERS), options);
    expect(persons).toHaveLength(1);
    expect(refused).toMatchObject([{ refusal: expect.stringContaining('16,000,000') }]);
  });
});

describe('encodings', () => {
  const declaring = (encoding: string, name: string) =>
    `<?xml version="1.0" encoding="${encoding}"?>\n${pfifXml([personXml('1', { full_name: name })])}`;

  test.each([
    ['utf-8', 'UTF-8', true, 'نور Núñez'],
    ['utf-16le', 'UTF-16', true, 'نور 𠮷'],
    ['utf-16be', 'UTF-8', true, 'نور 𠮷'],
    ['utf-16le', 'UTF-16', false, 'نور'],
    ['utf-32le', 'UTF-32', true, 'نور'],
    ['utf-8', 'UTF-16', false, 'Núñez'],
    ['utf-8', 'ISO-8859-1', false, 'Núñez'],
    ['windows-1252', 'ISO-8859-1', false, 'O’Núñez'],
    ['windows-1256', 'windows-1256', false, 'نور صالح'],
    ['shift_jis', 'Shift_JIS', false, '山田 太郎'],
  ])('%s declared as %s, mark %s', (actual, declared, addBOM, name) => {
    const bytes = iconv.encode(declaring(declared, name), actual, { addBOM });
    expect(startsAsXml(bytes)).toBe(true);
    expect(read(bytes, { step: 7 }).persons[0]?.person.full_name).toBe(name);
  });

  test('a code page that is not declared is never guessed silently', () => {
    const bytes = iconv.encode(declaring('UTF-8', 'Núñez'), 'windows-1252');
    expect(() => read(bytes)).toThrow(/not in UTF-8/);
    expect(read(bytes, { encoding: 'windows-1252' }).persons[0]?.person.full_name).toBe('Núñez');
    const heard: string[] = [];
    read(bytes, { guessEncoding: () => 'windows-1252', onWarning: (message) => heard.push(message) });
    expect(heard).toEqual([expect.stringContaining('read as windows-1252')]);
  });

  test('a list whose title starts with < is not XML', () => {
    expect(startsAsXml(Buffer.from('<North School> list\nname,age'))).toBe(false);
  });
});
