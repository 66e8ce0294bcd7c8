import { Comparison, FIELD_COUNT, Field, LEVEL_COUNT, NameLevel, UNKNOWN } from './evidence.ts';
import { likelihoodRatios, type Model, oddsOf, probabilityOfSame, RATIO_COUNT, startingModel } from './model.ts';
import type { Profile } from './population.ts';

const FEWEST_SAMPLED = 3000;
const SAMPLED_SHARE = 0.02;
const RANDOM_PAIRS = 15_000;
const ROUNDS = 12;
/** The starting model counts as this many observations, so a small register barely moves it and a large one overrules it. */
const STARTING_PAIRS = 60;
const STARTING_STRANGER_PAIRS = 2000;
const STARTING_RECORDS = 40;
/** Past this size the assumed numbers of duplicates and relatives fade, since the records show them. */
const SMALL_REGISTER = 40;
const GIVEN_PER_FAMILY_NAME_REPLACED = 3;
/** Pairs below these odds under the starting model cannot become matches or relatives, and are not kept. */
const NEGLIGIBLE_ODDS = 1e-5;

const LOWEST_BAR = 0.6;
const USUAL_BAND = { expectedPrecision: 0.97, highestBar: 0.85 };
/** Among very many namesakes the model expects about a point more precision than it gets, so it must aim higher. */
const CROWDED_BAND = { expectedPrecision: 0.98, highestBar: 0.95 };
const CROWDED_FROM = 30_000;

export interface LearningSource {
  profiles: readonly Profile[];
  candidates(profile: Profile): Profile[];
  compare(a: Profile, b: Profile, result: Comparison): Comparison;
}

function tally(counts: Float64Array, comparison: Comparison, weight: number): void {
  for (let field = 0; field < FIELD_COUNT; field++) {
    const level = comparison.level(field);
    if (level !== UNKNOWN)
      counts[field * LEVEL_COUNT + level] = (counts[field * LEVEL_COUNT + level] as number) + weight;
  }
}

function sharesOf(counts: Float64Array, starting: Float64Array, startingWeight: number): Float64Array {
  const shares = counts.map((count, cell) => count + startingWeight * (starting[cell] as number));
  for (let from = 0; from < shares.length; from += LEVEL_COUNT) {
    const levels = shares.subarray(from, from + LEVEL_COUNT);
    const total = levels.reduce((sum, share) => sum + share);
    levels.set(levels.map((share) => share / total));
  }
  return shares;
}

/** Nearly all random pairs are strangers, so they show how often each level happens by chance. */
function learnStrangers({ profiles, compare }: LearningSource, starting: Model): Float64Array {
  const counts = new Float64Array(FIELD_COUNT * LEVEL_COUNT);
  const comparison = new Comparison();
  const ratios = new Float64Array(RATIO_COUNT);
  const size = profiles.length;
  for (let pair = 0; pair < Math.min(RANDOM_PAIRS, (size * (size - 1)) / 2); pair++) {
    // Two irrational strides cover the square of pairs evenly, and the same way every time.
    const a = profiles[Math.floor(((pair * 0.754877666247) % 1) * size)] as Profile;
    const b = profiles[Math.floor(((pair * 0.569840290998) % 1) * size)] as Profile;
    if (a === b) continue;
    const { same, relatives } = oddsOf(likelihoodRatios(compare(a, b, comparison), starting, ratios), starting, size);
    tally(counts, comparison, 1 / (1 + same + relatives));
  }
  return sharesOf(counts, starting.amongStrangers, STARTING_STRANGER_PAIRS);
}

/** The candidate pairs of a sample of the records, less those that can be neither one person nor relatives. */
function samplePairs(source: LearningSource, sampleSize: number, model: Model): Comparison[] {
  const { profiles } = source;
  const ratios = new Float64Array(RATIO_COUNT);
  const pairs: Comparison[] = [];
  let spare = new Comparison();
  for (let at = 0; at < sampleSize; at++) {
    const profile = profiles[Math.floor((at * profiles.length) / sampleSize)] as Profile;
    for (const other of source.candidates(profile)) {
      const { same, relatives } = oddsOf(
        likelihoodRatios(source.compare(profile, other, spare), model, ratios),
        model,
        profiles.length,
      );
      if (same < NEGLIGIBLE_ODDS && relatives < 1000 * NEGLIGIBLE_ODDS) continue;
      pairs.push(spare);
      spare = new Comparison();
    }
  }
  return pairs;
}

/**
 * Twins look exactly like one person whose given name was replaced. A source that replaces given names replaces family
 * names too, so whatever goes beyond that is put down to twins, and taken out of `counts`.
 */
function takeOutTwins(counts: Float64Array, alreadyTwins: number): number {
  const given = Field.given * LEVEL_COUNT + NameLevel.differs;
  const lookAlikes = (counts[given] as number) + alreadyTwins;
  counts[given] = Math.min(
    lookAlikes,
    GIVEN_PER_FAMILY_NAME_REPLACED * (counts[Field.family * LEVEL_COUNT + NameLevel.differs] as number),
  );
  return lookAlikes - counts[given];
}

/** Where clear matches are few and namesakes many, the bar stays high, so that "likely" keeps its precision. */
function lowestSafeBar(probabilities: number[], size: number): number {
  const { expectedPrecision, highestBar } = size < CROWDED_FROM ? USUAL_BAND : CROWDED_BAND;
  const descending = probabilities.filter((probability) => probability >= LOWEST_BAR).sort((a, b) => b - a);
  let sum = 0;
  for (const [rank, probability] of descending.entries()) {
    sum += probability;
    if (sum / (rank + 1) < expectedPrecision) return Math.min(probability, highestBar);
  }
  return LOWEST_BAR;
}

/** Estimates the model from unlabelled records by expectation-maximisation. */
export function learnModel(source: LearningSource): Model {
  const size = source.profiles.length;
  const starting = startingModel();
  let model: Model = { ...starting, amongStrangers: learnStrangers(source, starting) };
  const ratios = new Float64Array(RATIO_COUNT);
  const sampleSize = Math.min(size, Math.max(FEWEST_SAMPLED, Math.round(size * SAMPLED_SHARE)));
  const pairs = samplePairs(source, sampleSize, model);
  const startingRecords = STARTING_RECORDS * Math.min(1, SMALL_REGISTER / size);
  for (let round = 0; round < ROUNDS; round++) {
    const counts = new Float64Array(FIELD_COUNT * LEVEL_COUNT);
    let duplicates = startingRecords * starting.duplicatesPerRecord;
    let relatives = startingRecords * starting.relativesPerRecord;
    let twins = 0;
    for (const pair of pairs) {
      const odds = oddsOf(likelihoodRatios(pair, model, ratios), model, size);
      const total = 1 + odds.same + odds.relatives;
      tally(counts, pair, odds.same / total);
      duplicates += odds.same / total;
      relatives += (odds.relatives - odds.extraTwins) / total;
      if (pair.level(Field.given) === NameLevel.differs) twins += odds.extraTwins / total;
    }
    const records = sampleSize + startingRecords;
    model = {
      ...model,
      extraTwinsPerRecord: takeOutTwins(counts, twins) / records,
      amongSame: sharesOf(counts, starting.amongSame, STARTING_PAIRS),
      duplicatesPerRecord: duplicates / records,
      relativesPerRecord: relatives / records,
    };
  }
  const probabilities = pairs.map((pair) =>
    probabilityOfSame(oddsOf(likelihoodRatios(pair, model, ratios), model, size)),
  );
  return { ...model, likelyFrom: lowestSafeBar(probabilities, size) };
}
