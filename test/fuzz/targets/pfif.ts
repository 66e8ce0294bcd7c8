import { PfifError } from '../../../pfif/error.ts';
import { writeDocument } from '../../../pfif/write-document.ts';
import { noteXml, personXml, pfifXml, read, WHEN } from '../../pfif/documents.ts';
import type { FuzzTarget } from '../target.ts';

const marked = personXml(
  '1',
  { description: '<![CDATA[a<b]]> &amp; &#233;', age: '40' },
  `<?people-finder restricted="at risk"?>${noteXml('n')}`,
);
const bare = `<?xml version="1.0" encoding="UTF-8"?>\n<!-- list -->${pfifXml([marked, noteXml('m', { person_record_id: 'a.example/1' })])}`;

export const target: FuzzTarget = {
  name: 'XML splitting and PFIF records',
  seeds() {
    const feed = { id: 'urn:x', title: 'Núñez', subtitle: '', link: 'http://a.example/', updated: WHEN };
    const entries = read(bare).persons.map((person) => ({ ...person, notes: [] }));
    return [
      Buffer.from(bare),
      Buffer.from(`\ufeff${bare}`, 'utf16le'),
      Buffer.from(`<!DOCTYPE pfif SYSTEM "x">${pfifXml([personXml('2', { other: 'description:\n  Tall' })], '1.1')}`),
      Buffer.from(writeDocument({ container: 'atom', version: '1.4', feed }, entries)),
      Buffer.from(writeDocument({ container: 'rss', version: '1.1', feed }, entries)),
    ];
  },
  run: (input) => read(input, { step: 97 + (input.length % 400) }),
  isRefusal: (error) => error instanceof PfifError,
};
