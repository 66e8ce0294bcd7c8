import { type Comparison, FIELD_COUNT, Field, LEVEL_COUNT, NameLevel, SAME, UNKNOWN } from './evidence.ts';

/** Fellegi-Sunter's tables, indexed by `field * LEVEL_COUNT + level`, and how common each kind of pair is. */
export interface Model {
  /** How often two records of one person compare at each level. */
  amongSame: Float64Array;
  /** How often two strangers do. */
  amongStrangers: Float64Array;
  /** The mean number of other records of the same person that a record has. */
  duplicatesPerRecord: number;
  /** The mean number of records of others in the same household. */
  relativesPerRecord: number;
  /** Twins beyond the usual share of those relatives. */
  extraTwinsPerRecord: number;
  /** From this probability on, records are proposed as likely one person. */
  likelyFrom: number;
}

type Shares = readonly (readonly [same: number, strangers: number])[];

/** What is assumed until the data says otherwise, level by level in the order of evidence.ts. */
const STARTING_SHARES: Record<keyof typeof Field, Shares> = {
  given: [
    [0.7, 0.01],
    [0.15, 0.005],
    [0.1, 0.005],
    [0.02, 0.02],
    [0.02, 0.005],
    [0.01, 0.955],
  ],
  family: [
    [0.7, 0.01],
    [0.13, 0.003],
    [0.12, 0.004],
    [0.02, 0.02],
    [0.005, 0.002],
    [0.025, 0.96],
  ],
  otherNames: [
    [0.7, 0.02],
    [0.1, 0.005],
    [0.1, 0.005],
    [0.02, 0.02],
    [0.04, 0.02],
    [0.04, 0.93],
  ],
  nameOrder: [
    [0.95, 0.9],
    [0.05, 0.1],
  ],
  birthDate: [
    [0.85, 0.0001],
    [0.07, 0.002],
    [0.015, 0.002],
    [0.015, 0.02],
    [0.01, 0.005],
    [0.025, 0.05],
    [0.015, 0.92],
  ],
  age: [
    [0.58, 0.015],
    [0.2, 0.03],
    [0.11, 0.03],
    [0.05, 0.055],
    [0.02, 0.15],
    [0.03, 0.005],
    [0.01, 0.715],
  ],
  sex: [
    [0.96, 0.5],
    [0.02, 0.02],
    [0.02, 0.48],
  ],
  street: [
    [0.7, 0.005],
    [0.2, 0.005],
    [0.001, 0.001],
    [0.1, 0.99],
  ],
  neighbourhood: [
    [0.75, 0.05],
    [0.1, 0.005],
    [0.001, 0.001],
    [0.15, 0.945],
  ],
  postalCode: [
    [0.85, 0.1],
    [0.07, 0.05],
    [0.04, 0.2],
    [0.04, 0.65],
  ],
  town: [
    [0.82, 0.2],
    [0.07, 0.005],
    [0.04, 0.04],
    [0.07, 0.755],
  ],
  state: [
    [0.93, 0.6],
    [0.03, 0.005],
    [0.001, 0.001],
    [0.04, 0.395],
  ],
  description: [
    [0.2, 0.005],
    [0.05, 0.005],
    [0.001, 0.001],
    [0.75, 0.99],
  ],
  contact: [
    [0.6, 0.0005],
    [0.001, 0.001],
    [0.001, 0.001],
    [0.4, 0.9995],
  ],
};

function startingTable(column: 0 | 1): Float64Array {
  const table = new Float64Array(FIELD_COUNT * LEVEL_COUNT);
  for (const [name, field] of Object.entries(Field)) {
    const shares = STARTING_SHARES[name as keyof typeof Field].map((pair) => pair[column]);
    table.set(shares, field * LEVEL_COUNT + SAME);
  }
  return table;
}

export function startingModel(): Model {
  return {
    amongSame: startingTable(0),
    amongStrangers: startingTable(1),
    duplicatesPerRecord: 0.2,
    relativesPerRecord: 1,
    extraTwinsPerRecord: 0,
    likelyFrom: 0.85,
  };
}

const ADDRESS_FIELDS = [Field.street, Field.neighbourhood, Field.postalCode, Field.town, Field.state];
/** Shares of pairs within one household. */
const RELATIVES_WITH_ONE_FAMILY_NAME = 0.7;
const RELATIVES_WITH_ONE_GIVEN_NAME = 0.01;
/** Twice the true share, since mistaking one twin for the other is the worse error. */
const TWINS = 0.03;
/** Parents like twins' names to chime: Hassan and Hussein, Mia and Mila. The shares of twins, by the names' level. */
const TWINS_WITH_LIKE_NAMES: Record<number, number> = { [NameLevel.misspelt]: 0.03, [NameLevel.resembles]: 0.5 };
/** A list of ratios has one place for each field, and then one for how much twins would explain like given names. */
export const LIKE_TWIN_NAMES = FIELD_COUNT;
export const RATIO_COUNT = FIELD_COUNT + 1;
/**
 * However rare two names are, many other rare names are as like them: Zhulakov, Zatakov, Zhukov. So a loose likeness
 * is taken to happen by chance at least this share as often as it does between any two strangers.
 */
const LEAST_OF_USUAL_LIKENESS = 0.2;
/** A register smaller than this is still drawn from a population at least this large. */
const SMALLEST_POPULATION = 100;

/** For each field, how much likelier its level is for one person than for strangers; 1 where unknown. */
export function likelihoodRatios(comparison: Comparison, model: Model, ratios: Float64Array): Float64Array {
  for (let field = 0; field < FIELD_COUNT; field++) {
    const level = comparison.level(field);
    const cell = field * LEVEL_COUNT + level;
    const usual = model.amongStrangers[cell] as number;
    const isLoose = field <= Field.family && (level === NameLevel.misspelt || level === NameLevel.resembles);
    const chance = Math.max(comparison.chances[field] || usual, isLoose ? LEAST_OF_USUAL_LIKENESS * usual : 0);
    ratios[field] = level === UNKNOWN ? 1 : (model.amongSame[cell] as number) / chance;
  }
  // Bearers of one given name nearly all have one sex, so after the name it says little.
  const given = comparison.level(Field.given);
  if (given === NameLevel.same && ratios[Field.sex] !== 1) ratios[Field.sex] = Math.cbrt(ratios[Field.sex] as number);
  const chimes = comparison.isAcrossScripts ? 0 : (TWINS_WITH_LIKE_NAMES[given] ?? 0);
  ratios[LIKE_TWIN_NAMES] = chimes / (comparison.chances[Field.given] || 1);
  ratios[Field.family] = (ratios[Field.family] as number) / comparison.namesakeLift;
  return ratios;
}

/** The parts of an address mostly repeat each other, so all but the best and the worst count half. */
function addressRatio(ratios: Float64Array): number {
  let product = 1;
  let best = 1;
  let worst = 1;
  for (const field of ADDRESS_FIELDS) {
    const ratio = ratios[field] as number;
    product *= ratio;
    best = Math.max(best, ratio);
    worst = Math.min(worst, ratio);
  }
  return best * worst * Math.sqrt(product / best / worst);
}

/** The odds of each explanation of a pair against "strangers". */
export interface Odds {
  same: number;
  relatives: number;
  /** The part of `relatives` that rests on `extraTwinsPerRecord`. */
  extraTwins: number;
}

/**
 * Weighs three explanations, not Fellegi-Sunter's two. Relatives share a family name, an address and a phone, so those
 * tell a person from a stranger but not from a sister: only the given name, birth and sex can.
 */
export function oddsOf(ratios: Float64Array, model: Model, records: number): Odds {
  const ratio = (field: number): number => ratios[field] as number;
  const shared = (addressRatio(ratios) * ratio(Field.contact)) / Math.max(records, SMALLEST_POPULATION);
  const family = ratio(Field.family) * ratio(Field.otherNames) * ratio(Field.nameOrder);
  const birth = ratio(Field.birthDate) * ratio(Field.age);
  const given = ratio(Field.given);
  const looks = ratio(Field.description);
  const relatedName = RELATIVES_WITH_ONE_FAMILY_NAME * family + 1 - RELATIVES_WITH_ONE_FAMILY_NAME;
  const twin = birth * (1 + ratio(LIKE_TWIN_NAMES) * Math.max(1, ratio(Field.sex)));
  // A son named after his father is not of his age, and twins do not share a name.
  const relatedPerson = 1 + RELATIVES_WITH_ONE_GIVEN_NAME * given * Math.min(1, 1 / birth) + TWINS * twin;
  const household = shared * relatedName * Math.sqrt(Math.max(1, looks));
  const extraTwins = model.extraTwinsPerRecord * household * twin;
  return {
    extraTwins,
    same: model.duplicatesPerRecord * shared * family * given * birth * ratio(Field.sex) * looks,
    relatives: model.relativesPerRecord * household * relatedPerson + extraTwins,
  };
}

export function probabilityOfSame({ same, relatives }: Odds): number {
  return same / (1 + same + relatives);
}
