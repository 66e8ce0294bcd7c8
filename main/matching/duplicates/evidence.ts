/** What is compared between two records. The values index every table of levels, chances and weights. */
export const Field = {
  given: 0,
  family: 1,
  otherNames: 2,
  nameOrder: 3,
  birthDate: 4,
  age: 5,
  sex: 6,
  street: 7,
  neighbourhood: 8,
  postalCode: 9,
  town: 10,
  state: 11,
  description: 12,
  contact: 13,
} as const;
export const FIELD_COUNT = 14;
/** No field has more levels than this, `UNKNOWN` included. */
export const LEVEL_COUNT = 8;

/** The level of a field that either record leaves empty. It is no evidence either way. */
export const UNKNOWN = 0;
/** Every field's closest level. */
export const SAME = 1;

export const NameLevel = { same: 1, soundsSame: 2, misspelt: 3, resembles: 4, initial: 5, differs: 6 } as const;
export const OrderLevel = { same: 1, swapped: 2 } as const;
export const DateLevel = {
  same: 1,
  oneSlip: 2,
  weeksApart: 3,
  twoSlips: 4,
  yearSlip: 5,
  yearsApart: 6,
  differs: 7,
} as const;
export const AgeLevel = {
  same: 1,
  oneYear: 2,
  twoYears: 3,
  fourYears: 4,
  tenYears: 5,
  withinRange: 6,
  differs: 7,
} as const;
/** `doubtful`: one side is the phone form's preselected "male", which nobody may have chosen. */
export const SexLevel = { same: 1, doubtful: 2, differs: 3 } as const;
export const TextLevel = { same: 1, misspelt: 2, near: 3, differs: 4 } as const;

/** How two records compare, field by field. */
export class Comparison {
  readonly levels = new Uint8Array(FIELD_COUNT);
  /** The chance that strangers would agree on these very values; 0 where only the level is known. */
  readonly chances = new Float32Array(FIELD_COUNT);
  /** How much more common this whole name is than its words would suggest; at least 1. */
  namesakeLift = 1;
  /** Only one of the two names is in Latin letters. */
  isAcrossScripts = false;

  clear(): void {
    this.levels.fill(UNKNOWN);
    this.chances.fill(0);
    this.namesakeLift = 1;
  }

  set(field: number, level: number, chance = 0): void {
    this.levels[field] = level;
    this.chances[field] = chance;
  }

  level(field: number): number {
    return this.levels[field] as number;
  }
}
