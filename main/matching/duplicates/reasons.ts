import { isDoubt, REASONS, type Reason } from '../../../shared/duplicates.ts';
import {
  AgeLevel,
  Comparison,
  DateLevel,
  FIELD_COUNT,
  Field,
  NameLevel,
  OrderLevel,
  SAME,
  SexLevel,
  TextLevel,
  UNKNOWN,
} from './evidence.ts';
import type { Profile } from './population.ts';
import type { Scorer } from './scorer.ts';

/** Expected bearers of a whole name among the other records. */
const RARE_NAME_BEARERS = 0.01;
const COMMON_NAME_BEARERS = 0.5;
/** Relatives are mentioned when they are at least this likely, against the same person. */
const NOTABLE_RELATIVES = 0.02;

/** For each field, the reason that each level gives. */
const REASON_BY_LEVEL: [field: number, reasons: Record<number, Reason>][] = [
  [Field.given, { [NameLevel.differs]: 'givenNameDiffers' }],
  [Field.family, { [NameLevel.differs]: 'familyNameDiffers' }],
  [Field.otherNames, { [NameLevel.differs]: 'otherNameDiffers' }],
  [Field.nameOrder, { [OrderLevel.swapped]: 'namesSwapped' }],
  [
    Field.birthDate,
    {
      [DateLevel.same]: 'sameBirthDate',
      [DateLevel.oneSlip]: 'birthDateClose',
      [DateLevel.weeksApart]: 'birthDateClose',
      [DateLevel.twoSlips]: 'birthDateDiffers',
      [DateLevel.yearSlip]: 'birthDateDiffers',
      [DateLevel.yearsApart]: 'birthDateDiffers',
      [DateLevel.differs]: 'birthDateDiffers',
    },
  ],
  [
    Field.age,
    {
      [AgeLevel.same]: 'sameAge',
      [AgeLevel.withinRange]: 'ageClose',
      [AgeLevel.oneYear]: 'ageClose',
      [AgeLevel.twoYears]: 'ageClose',
      [AgeLevel.fourYears]: 'ageDiffers',
      [AgeLevel.tenYears]: 'ageDiffers',
      [AgeLevel.differs]: 'ageDiffers',
    },
  ],
  [Field.sex, { [SexLevel.doubtful]: 'sexPreselected', [SexLevel.differs]: 'sexDiffers' }],
  [Field.street, { [TextLevel.same]: 'sameStreet', [TextLevel.differs]: 'streetDiffers' }],
  [Field.neighbourhood, { [TextLevel.same]: 'sameNeighbourhood' }],
  [Field.postalCode, { [TextLevel.same]: 'samePostalCode' }],
  [Field.town, { [TextLevel.same]: 'sameTown', [TextLevel.near]: 'townsNear', [TextLevel.differs]: 'townDiffers' }],
  [Field.description, { [TextLevel.same]: 'sameDescription' }],
  [Field.contact, { [TextLevel.same]: 'sameContact' }],
];

function lettersIn({ names }: Profile): number {
  return names[0]?.words.reduce((sum, { text }) => sum + text.length, 0) ?? 0;
}

function nameLikeness(worst: Comparison, profiles: Profile[]): Reason | undefined {
  const levels = [Field.given, Field.family].map((field) => worst.level(field));
  if (levels.includes(NameLevel.differs) || levels.every((level) => level === UNKNOWN)) return undefined;
  if (levels.includes(UNKNOWN) || levels.includes(NameLevel.initial)) return 'namePartlyGiven';
  if (levels.every((level) => level === SAME)) {
    const isWhole = worst.level(Field.otherNames) <= SAME && new Set(profiles.map(lettersIn)).size === 1;
    return isWhole ? 'sameName' : 'namePartlyGiven';
  }
  const scripts = new Set(profiles.map(({ names }) => names[0]?.words[0]?.isLatin));
  return scripts.size > 1 ? 'nameInOtherScript' : 'nameSpeltDifferently';
}

/** Explains these pairs together. For each field the least favourable pair speaks, so nothing is claimed that one denies. */
export function reasonsFor(pairs: readonly (readonly [Profile, Profile])[], scorer: Scorer, given: Reason[]): Reason[] {
  const reasons = new Set<Reason | undefined>(given);
  const worst = new Comparison();
  let bearers = 0;
  for (const [a, b] of pairs) {
    const { same, relatives } = scorer.odds(a, b);
    const comparison = scorer.compare(a, b);
    const { chances, namesakeLift } = comparison;
    for (let field = 0; field < FIELD_COUNT; field++)
      worst.set(field, Math.max(worst.level(field), comparison.level(field)));
    bearers = Math.max(
      bearers,
      (chances[Field.given] as number) * (chances[Field.family] as number) * namesakeLift * scorer.population.size,
    );
    const sharesHome = comparison.level(Field.street) === SAME || comparison.level(Field.contact) === SAME;
    const isOtherName = comparison.level(Field.given) > NameLevel.misspelt;
    if (relatives > same * NOTABLE_RELATIVES && (sharesHome || isOtherName)) reasons.add('mayBeRelatives');
    if (comparison.level(Field.birthDate) === UNKNOWN && comparison.level(Field.age) === UNKNOWN)
      reasons.add('ageUnknown');
  }
  // Where some pairs have dates and others only ages, agreement in one is not claimed against the other.
  if (worst.level(Field.birthDate) > SAME && worst.level(Field.age) <= AgeLevel.twoYears) worst.set(Field.age, UNKNOWN);
  const likeness = nameLikeness(worst, pairs.flat());
  reasons.add(likeness);
  if (likeness && bearers >= COMMON_NAME_BEARERS) reasons.add('commonName');
  else if (likeness && bearers > 0 && bearers <= RARE_NAME_BEARERS && scorer.population.size >= 1000)
    reasons.add('rareName');
  for (const [field, byLevel] of REASON_BY_LEVEL) reasons.add(byLevel[worst.level(field)]);
  return (Object.keys(REASONS) as Reason[]).filter((reason) => reasons.has(reason));
}

/** The same full name and date of birth, something more that agrees, and no doubt of any kind. */
export function isBeyondDoubt(reasons: readonly Reason[]): boolean {
  const has = (reason: Reason): boolean => reasons.includes(reason);
  const sharesMore = has('sameTown') || has('sameStreet') || has('samePostalCode') || has('sameContact');
  return has('sameName') && has('sameBirthDate') && sharesMore && !has('ageClose') && !reasons.some(isDoubt);
}
