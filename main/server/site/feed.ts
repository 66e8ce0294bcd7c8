import { type DocumentEntry, writeDocument } from '../../../pfif/write-document.ts';
import { nameOf, type Shown } from './pages/person-parts.ts';
import type { Visit } from './visit.ts';

const MAX_FEED_NOTES = 50;

/** PFIF in Atom: the newest notes, an entry each so that a feed reader announces them, and then the person. */
export function personFeed(visit: Visit, origin: string, { found, path }: Shown): string {
  const notes = found.notes.slice(-MAX_FEED_NOTES).toReversed();
  const entries: DocumentEntry[] = [...notes.map(({ note }) => ({ note })), { person: found.person, notes: [] }];
  const times = [found.person.source_date, ...notes.map(({ note }) => note.source_date)];
  const feed = {
    id: `${origin}${path}`,
    title: visit.t('feedTitle', { name: nameOf(visit, found.person) }),
    subtitle: visit.t(found.status ?? 'noStatus'),
    link: `${origin}${visit.link(`${path}/feed`)}`,
    updated: times.sort().at(-1) as string,
  };
  return writeDocument({ container: 'atom', version: '1.4', feed }, entries);
}
