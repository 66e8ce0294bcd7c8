import {
  ASK_LIST,
  MAX_PRINTED_NAMES,
  type Noticeboard,
  type NoticeList,
  SOUGHT_LIST,
} from '../../../shared/api/printouts.ts';
import { type Case, isFoundAlive, isSought } from '../../../shared/case.ts';
import { foldName } from '../../matching/names/fold.ts';
import { filedNames, summaryOf } from './summary.ts';

const COORDINATES = /^[-+\d\s.,°]+$/;

/**
 * Sorts people into a list for each shelter. It goes by the cases as their audience sees them, so a child, whose
 * whereabouts the public view leaves out, is never on a shelter's public list.
 */
export async function noticeboardOf(
  pages: AsyncIterable<Case[]> | Iterable<Case[]>,
  only: string | undefined,
): Promise<Noticeboard> {
  const lists = new Map<string, NoticeList>();
  let printed = 0;
  for await (const page of pages) {
    for (const found of page) {
      const names = filedNames(found);
      if (names.length === 0) continue;
      const { key, place } = listFor(found);
      const list = lists.get(key) ?? { key, place, count: 0, people: [] };
      lists.set(key, list);
      list.count += names.length;
      if ((only ?? key) !== key) continue;
      printed += names.length;
      if (printed > MAX_PRINTED_NAMES) continue;
      // A noticeboard is no place to learn of a death.
      const status = isFoundAlive(found.status) ? found.status : undefined;
      for (const name of names) list.people.push({ ...summaryOf(found), name, status, isRestricted: found.restricted });
    }
  }
  const isTooLong = printed > MAX_PRINTED_NAMES;
  return { lists: [...lists.values()].map((list) => (isTooLong ? { ...list, people: [] } : list)), isTooLong };
}

function listFor({ status, notes }: Case): Pick<NoticeList, 'key' | 'place'> {
  if (isSought(status)) return { key: SOUGHT_LIST };
  if (!isFoundAlive(status)) return { key: ASK_LIST };
  // Where someone was last seen before they were found is not where they are.
  const standing = notes.filter(({ flag }) => !flag).map(({ note }) => note);
  const sinceFound = standing.slice(standing.findLastIndex((note) => note.status && !isFoundAlive(note.status)) + 1);
  const location = sinceFound.findLast((note) => note.last_known_location)?.last_known_location;
  const place = location?.split('\n').find((line) => !COORDINATES.test(line));
  const key = foldName(place ?? '');
  return key ? { key, place } : { key: ASK_LIST };
}
