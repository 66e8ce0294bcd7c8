import { isPlaceholder, type MarkedNote, type MarkedPersonWithNotes, type PfifVersion } from './model.ts';
import { namespaceOf } from './namespaces.ts';
import { hasPlaceholders } from './versions.ts';
import { writeNote, writePerson } from './write-record.ts';
import { escapeAttribute, escapeText, textElement } from './xml-text.ts';

export interface Feed {
  /** A URI that names the feed for good. */
  id: string;
  title: string;
  subtitle: string;
  /** The feed's own address. */
  link: string;
  /** A PFIF time. */
  updated: string;
}

export type DocumentOptions = { version: PfifVersion } & ({ container: 'pfif'; feed?: Feed } | FeedOptions);
type FeedOptions = { container: 'atom' | 'rss'; feed: Feed };

/** A note by itself needs PFIF 1.2 or later. */
export type DocumentEntry = MarkedPersonWithNotes | MarkedNote;

export const XML_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n';
const NOTE_TITLE_CHARACTERS = 140;

export function writeDocument(options: DocumentOptions, entries: readonly DocumentEntry[]): string {
  return documentStart(options) + writeEntries(options, entries) + documentEnd(options);
}

export function documentStart(options: DocumentOptions): string {
  const declaration = `xmlns:pfif="${namespaceOf(options.version)}"`;
  if (options.container === 'pfif') return `${XML_DECLARATION}<pfif:pfif ${declaration}>\n`;
  const { id, title, subtitle, link, updated } = options.feed;
  if (options.container === 'atom') {
    const self = `  <link rel="self" href="${escapeAttribute(link)}"/>\n`;
    const head = elements('  ', { id, title, subtitle, updated });
    return `${XML_DECLARATION}<feed xmlns="http://www.w3.org/2005/Atom" ${declaration}>\n${head}${self}`;
  }
  const head = elements('    ', { title, description: subtitle, lastBuildDate: rfc822(updated), link });
  return `${XML_DECLARATION}<rss version="2.0" ${declaration}>\n  <channel>\n${head}`;
}

export function documentEnd({ container }: DocumentOptions): string {
  return { pfif: '</pfif:pfif>\n', atom: '</feed>\n', rss: '  </channel>\n</rss>\n' }[container];
}

/** Leaves out placeholders where the version has none. */
export function writeEntries(options: DocumentOptions, entries: readonly DocumentEntry[]): string {
  const { version } = options;
  let xml = '';
  for (const entry of entries) {
    if (!hasPlaceholders(version) && 'person' in entry && isPlaceholder(entry.person)) continue;
    if (options.container === 'pfif') xml += writeRecord(entry, version, '  ');
    else xml += (options.container === 'atom' ? atomEntry : rssItem)(entry, version, options.feed);
  }
  return xml;
}

function writeRecord(entry: DocumentEntry, version: PfifVersion, indent: string): string {
  return 'person' in entry ? writePerson(entry, version, indent) : writeNote(entry, version, indent);
}

/** In a feed, 1.1 keeps its root element round each record. */
function embedRecord(entry: DocumentEntry, version: PfifVersion, indent: string): string {
  if (version !== '1.1') return writeRecord(entry, version, indent);
  return `${indent}<pfif:pfif>\n${writeRecord(entry, version, `${indent}  `)}${indent}</pfif:pfif>\n`;
}

function atomEntry(entry: DocumentEntry, version: PfifVersion, feed: Feed): string {
  const { id, title, html, record } = summaryOf(entry);
  const author = elements('      ', { name: record.author_name || feed.title, email: record.author_email });
  return [
    '  <entry>\n',
    embedRecord(entry, version, '    '),
    elements('    ', { id: `pfif:${id}`, title, updated: record.source_date }),
    `    <author>\n${author}    </author>\n`,
    'person' in entry ? `    <source>\n${textElement('      ', 'title', feed.title)}    </source>\n` : '',
    `    <content type="html">${escapeText(html)}</content>\n`,
    '  </entry>\n',
  ].join('');
}

function rssItem(entry: DocumentEntry, version: PfifVersion, feed: Feed): string {
  const { id, title, html, record } = summaryOf(entry);
  const { author_email: email, author_name: name } = record;
  const { source_name: source, source_url: link } = 'person' in entry ? entry.person : {};
  const author = email && name ? `${email} (${name})` : email;
  return [
    '    <item>\n',
    embedRecord(entry, version, '      '),
    `      <guid isPermaLink="false">${escapeText(id)}</guid>\n`,
    elements('      ', { title, author, pubDate: rfc822(record.source_date), description: html, link }),
    source ? `      <source url="${escapeAttribute(link ?? feed.link)}">${escapeText(source)}</source>\n` : '',
    '    </item>\n',
  ].join('');
}

interface Summary {
  id: string;
  title: string;
  /** For people who follow the feed in an ordinary reader. */
  html: string;
  record: { author_name?: string; author_email?: string; source_date: string };
}

function summaryOf(entry: DocumentEntry): Summary {
  if ('person' in entry) {
    const { person } = entry;
    const html = paragraphs([person.full_name, person.home_city, person.description]);
    return { id: person.person_record_id, title: person.full_name.split('\n', 1).join(''), html, record: person };
  }
  const { note } = entry;
  const status = note.status?.replaceAll('_', ' ');
  const title = (note.text || status || '').slice(0, NOTE_TITLE_CHARACTERS).replaceAll('\n', ' ');
  return {
    id: note.note_record_id,
    title,
    html: paragraphs([status, note.last_known_location, note.text]),
    record: note,
  };
}

function paragraphs(texts: (string | undefined)[]): string {
  return texts.map((text) => (text ? `<p>${escapeText(text).replaceAll('\n', '<br>')}</p>` : '')).join('');
}

function elements(indent: string, texts: Record<string, string | undefined>): string {
  return Object.entries(texts)
    .map(([name, text]) => (text === undefined ? '' : textElement(indent, name, text)))
    .join('');
}

function rfc822(time: string): string {
  return new Date(time).toUTCString();
}
