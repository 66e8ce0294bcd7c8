import { setImmediate } from 'node:timers/promises';
import { sql } from 'kysely';
import { MAX_PEOPLE_AT_SPOT, type PeopleOnMap, type PersonAtSpot, type Spot, UNPLACED } from '../../shared/api/map.ts';
import { chunksOf } from '../../shared/collections.ts';
import type { PeopleFilter } from '../../shared/people-filter.ts';
import { coordinatesText, type Placed } from '../../shared/places.ts';
import type { Node } from '../node/node.ts';
import { loadCases } from '../registry/cases.ts';
import { listedPeople, type PeopleQuery } from '../registry/people-query.ts';
import type { PersonRow } from '../store/tables.ts';
import type { Locator } from './locator.ts';
import { loadPlaces } from './places.ts';

type Whereabouts = Pick<PersonRow, 'coordinates' | 'location' | 'town'>;
const WHEREABOUTS = ['coordinates', 'location', 'town'] as const;
/** Rows read between pauses, so that a large registry does not stall a search. */
const ROWS_PER_PAGE = 20_000;
const LOOKUPS_PER_TURN = 100;

export interface MapQuestion {
  audience: 'staff' | 'volunteer';
  filter: PeopleFilter;
}

/** The last known place or, failing that, the home town. */
function place(
  locator: Locator,
  { coordinates, location, town }: Whereabouts,
): { at: Placed; isHome: boolean } | undefined {
  const lastKnown = coordinates ? locator.ofText(coordinates) : locator.ofTown(location);
  if (lastKnown) return { at: lastKnown, isHome: false };
  const [name = '', country] = town.split('\n');
  const home = locator.ofTown(name, country);
  return home && { at: home, isHome: true };
}

const keyOf = (at: Placed | undefined): string => (at ? `${coordinatesText(at)}${at.guess ? '?' : ''}` : UNPLACED);

async function* pagesOf({ store, clock }: Node, question: MapQuestion): AsyncGenerator<PeopleQuery> {
  const last = await store.read.selectFrom('persons').select('num').orderBy('num', 'desc').limit(1).executeTakeFirst();
  for (let from = 1; from <= (last?.num ?? 0); from += ROWS_PER_PAGE) {
    yield listedPeople(store.read, { ...question, now: clock.now() }).where((row) =>
      row.between('num', from, from + ROWS_PER_PAGE - 1),
    );
  }
}

async function* inTurns<Row>(rows: readonly Row[]): AsyncGenerator<Row[]> {
  for (const chunk of chunksOf(rows, LOOKUPS_PER_TURN)) {
    await setImmediate();
    yield chunk;
  }
}

export async function peopleOnMap(node: Node, question: MapQuestion): Promise<PeopleOnMap> {
  const locator = await loadPlaces(node);
  const spots = new Map<string, Spot>();
  const counted = { placed: 0, unplaced: 0 };
  for await (const page of pagesOf(node, question)) {
    const groups = await page
      .select([...WHEREABOUTS, 'status', sql<number>`count(*)`.as('count')])
      .groupBy([...WHEREABOUTS, 'status'])
      .execute();
    for await (const chunk of inTurns(groups)) {
      for (const group of chunk) {
        const [found, count, status] = [place(locator, group), Number(group.count), group.status ?? 'none'] as const;
        counted[found ? 'placed' : 'unplaced'] += count;
        if (!found) continue;
        const key = keyOf(found.at);
        const spot = spots.get(key) ?? { ...found.at, key, counts: {}, total: 0, atHome: 0 };
        spots.set(key, spot);
        spot.counts[status] = (spot.counts[status] ?? 0) + count;
        spot.total += count;
        if (found.isHome) spot.atHome += count;
      }
    }
  }
  return { spots: [...spots.values()].sort((a, b) => b.total - a.total), ...counted };
}

/** Some of the people at a spot: the earliest registered, by name. */
export async function peopleAt(node: Node, question: MapQuestion, key: string): Promise<PersonAtSpot[]> {
  const locator = await loadPlaces(node);
  const ids: string[] = [];
  for await (const page of pagesOf(node, question)) {
    for await (const rows of inTurns(
      await page
        .select([...WHEREABOUTS, 'id'])
        .orderBy('sort_name')
        .execute(),
    )) {
      ids.push(...rows.filter((row) => keyOf(place(locator, row)?.at) === key).map(({ id }) => id));
    }
    if (ids.length >= MAX_PEOPLE_AT_SPOT) break;
  }
  const cases = await loadCases(node.registry, ids.slice(0, MAX_PEOPLE_AT_SPOT), question.audience);
  return [...cases.values()].map(({ id, person, status, lastKnownLocation }) => ({
    id,
    name: person.full_name,
    status,
    whereabouts: lastKnownLocation ?? person.home_city,
  }));
}
