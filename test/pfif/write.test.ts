import * as fc from 'fast-check';
import { XMLValidator } from 'fast-xml-parser';
import { expect, test } from 'vitest';
import { PFIF_VERSIONS } from '../../pfif/model.ts';
import { writeDocument } from '../../pfif/write-document.ts';
import { awkwardPerson } from './awkward-records.ts';
import { read, WHEN } from './documents.ts';

const feed = { id: 'urn:x', title: 'A & B', subtitle: 'Test', link: 'http://a.example/?a=1&b="2"', updated: WHEN };
const containers = ['pfif', 'atom', 'rss'] as const;

test.each(containers)('1.4 in %s reads back as it was written, marks included', async (container) => {
  const property = fc.property(awkwardPerson, ({ notes, ...person }) => {
    const xml = writeDocument({ container, version: '1.4', feed }, [{ ...person, notes }]);
    expect(XMLValidator.validate(xml)).toBe(true);
    expect(read(xml).records).toEqual([person, ...notes]);
  });
  await fc.assert(property, { seed: 2, numRuns: 60 });
});

test.each(PFIF_VERSIONS)('%s is written the same after being read back', async (version) => {
  const property = fc.property(awkwardPerson, fc.constantFrom(...containers), (marked, container) => {
    const first = writeDocument({ container: 'pfif', version }, [marked]);
    const { persons, notes } = read(writeDocument({ container, version, feed }, [marked]));
    expect(
      writeDocument(
        { container: 'pfif', version },
        persons.map((person) => ({ ...person, notes })),
      ),
    ).toBe(first);
  });
  await fc.assert(property, { seed: 3, numRuns: 60 });
});

test('a name survives in versions without full_name, and a placeholder does not become a nameless person', () => {
  const person = { person_record_id: 'a.example/1', source_date: WHEN, full_name: 'Ana María Ruiz' };
  const placeholder = { person_record_id: 'a.example/2', source_date: WHEN, expiry_date: WHEN, full_name: '' };
  const xml = writeDocument({ container: 'pfif', version: '1.2' }, [
    { person, notes: [] },
    { person: placeholder, notes: [] },
  ]);
  expect(read(xml).persons).toEqual([{ person: { ...person, given_name: 'Ana María', family_name: 'Ruiz' } }]);
});

test('feeds repeat the record for ordinary readers, with markup as text', () => {
  const person = {
    person_record_id: 'a.example/1',
    source_date: WHEN,
    full_name: '<b>Ana',
    author_name: 'Desk',
    author_email: 'd@a.example',
  };
  const [atom, rss] = (['atom', 'rss'] as const).map((container) =>
    writeDocument({ container, version: '1.4', feed }, [{ person, notes: [] }]),
  );
  expect(atom).toContain('<id>pfif:a.example/1</id>');
  expect(atom).toContain('<content type="html">&lt;p&gt;&amp;lt;b&amp;gt;Ana&lt;/p&gt;</content>');
  expect(rss).toContain('<pubDate>Wed, 20 Feb 2030 10:00:00 GMT</pubDate>');
  expect(rss).toContain('<author>d@a.example (Desk)</author>');
});
