import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { allCases, importList, readList } from '../sheets/support.ts';
import { externalPath } from '../support/external.ts';
import { testClock, testNode } from '../support/nodes.ts';

const reference = externalPath('PEOPLE_FINDER_REFERENCE', "Person Finder's spreadsheets");
const sample = (name: string) => readFileSync(join(reference, 'pfif/samples', name));

describe.runIf(reference)("Person Finder's spreadsheets", () => {
  test('its export gives the same records as its PFIF', async () => {
    const recordsOf = async (name: string) => {
      const node = await testNode({ clock: testClock() });
      expect(await importList(node, sample(name))).toMatchObject({
        persons: { added: 3 },
        notes: { added: 4 },
        problems: [],
      });
      return (await allCases(node)).map(({ person, notes }) => [person, notes.map(({ note }) => note)]);
    };
    expect(await recordsOf('made-here/pf-export.csv')).toEqual(await recordsOf('made-here/valid-1.4.xml'));
  });

  test('its notes template gives three notes, in UTC', async () => {
    expect(await readList(sample('person-finder/notes-template.xlsx'))).toMatchObject({
      people: [],
      problems: [],
      notes: [
        { source_date: '2013-11-12T07:26:00Z', status: 'believed_alive', author_made_contact: 'true' },
        { source_date: '2013-11-12T07:38:00Z', status: 'is_note_author', author_made_contact: 'true' },
        { source_date: '2013-11-12T07:39:00Z', status: 'believed_missing', author_made_contact: 'false' },
      ],
    });
  });

  test('its faulty sample gives the person, and the mismatch is reported', async () => {
    expect(await readList(sample('person-finder/sample-import.csv'))).toMatchObject({
      people: [{ full_name: 'Test Person' }],
      notes: [],
      problems: [{ where: 'row 2', message: expect.stringContaining('30 cells, but there are 29') }],
    });
  });
});
