import { type Coordinates, coordinatesIn, kilometresBetween, type OwnPlace } from '../../shared/places.ts';
import { foldName } from '../matching/names/fold.ts';
import type { Node } from '../node/node.ts';
import { listPlaces } from '../registry/place-actions.ts';
import type { Database } from '../store/store.ts';
import { type Gazetteer, loadGazetteer } from './gazetteer.ts';
import { AREA_RADIUS_KM, Locator } from './locator.ts';

const SAMPLED_PEOPLE = 1000;
const SAMPLED_PLACES = 60;
const CANDIDATES_PER_NAME = 8;

const locators = new WeakMap<Node, { key: string; locator: Locator }>();

/** Kept, with all it has looked up, until the centre's places or the disaster area change. */
export async function loadPlaces(node: Node): Promise<Locator> {
  const [gazetteer, own] = await Promise.all([loadGazetteer(), listPlaces(node.registry)]);
  const area = areaOf(own.length > 0 ? own.map(ownVote) : await votesOfRecords(node.store.read, gazetteer));
  const key = JSON.stringify([own, area && [Math.round(area.latitude), Math.round(area.longitude)]]);
  const kept = locators.get(node);
  if (kept?.key === key) return kept.locator;
  const locator = new Locator(gazetteer, own, area);
  locators.set(node, { key, locator });
  return locator;
}

interface Vote {
  weight: number;
  /** The places that one name could mean, the likeliest first. */
  candidates: readonly Coordinates[];
}

function ownVote(place: OwnPlace): Vote {
  return { weight: 1, candidates: [place] };
}

async function votesOfRecords(db: Database, gazetteer: Gazetteer): Promise<Vote[]> {
  const rows = await db
    .selectFrom('persons')
    .select(['town', 'coordinates'])
    .orderBy('num', 'desc')
    .limit(SAMPLED_PEOPLE)
    .execute();
  return [...Map.groupBy(rows, ({ town, coordinates }) => coordinates ?? town)]
    .map(([written, same]) => {
      const [town = '', country] = written.split('\n');
      const stated = coordinatesIn(town);
      const towns = gazetteer.named(foldName(town)).filter((each) => !country || each.country === country);
      return { weight: same.length, candidates: stated ? [stated] : towns.slice(0, CANDIDATES_PER_NAME) };
    })
    .filter(({ candidates }) => candidates.length > 0)
    .sort((a, b) => b.weight - a.weight)
    .slice(0, SAMPLED_PLACES);
}

/** The disaster area's middle: the place that most of the others could be near. */
function areaOf(votes: readonly Vote[]): Coordinates | undefined {
  let best: { place: Coordinates; support: number } | undefined;
  for (const place of votes.slice(0, SAMPLED_PLACES).flatMap(({ candidates }) => candidates)) {
    const near = votes.filter(({ candidates }) =>
      candidates.some((each) => kilometresBetween(each, place) <= AREA_RADIUS_KM),
    );
    const support = near.reduce((sum, { weight }) => sum + weight, 0);
    if (!best || support > best.support) best = { place, support };
  }
  return best && { latitude: best.place.latitude, longitude: best.place.longitude };
}
