import type { Person } from '../../../pfif/model.ts';
import { remembering } from '../../../shared/remembering.ts';
import { DAY } from '../../../shared/time.ts';
import { AgeLevel, DateLevel } from './evidence.ts';

const MAX_REMEMBERED = 50_000;
const DAYS_IN_YEAR = 365.2425;

/** When someone was born, as a year with a fraction, give or take `margin` years. */
export interface Birth {
  readonly year: number;
  readonly margin: number;
}

function yearOf(time: string): number {
  return 1970 + Date.parse(time) / DAY / DAYS_IN_YEAR;
}

const known = (year: number, margin: number): Birth | undefined =>
  Number.isFinite(year) ? { year, margin } : undefined;

// Remembered so that a million records share a few thousand objects.
const fromDate = remembering(MAX_REMEMBERED, (date: string) => {
  const margin = date.length === 4 ? 0.5 : date.length === 7 ? 1 / 24 : 0;
  return known(yearOf(date) + margin, margin);
});

const fromDayAndAge = remembering(MAX_REMEMBERED, (both: string) => {
  const [day = '', age = ''] = both.split(' ');
  const [youngest = 0, oldest = youngest] = age.split('-').map(Number);
  return known(yearOf(day) - (youngest + oldest + 1) / 2, Math.abs(oldest - youngest + 1) / 2);
});

/** From the birth date, however partial; failing that from the age, as of the day it was written down. */
export function birthOf({ date_of_birth: date, age, source_date: written }: Person): Birth | undefined {
  if (date !== undefined) return fromDate(date);
  return age === undefined ? undefined : fromDayAndAge(`${written.slice(0, 10)} ${age}`);
}

export function compareAges(a: Birth, b: Birth): number {
  const apart = Math.abs(a.year - b.year);
  const slack = Math.max(a.margin, b.margin) - 0.5;
  const gap = apart - Math.max(0, slack);
  if (slack >= 1 && gap < 1.5) return AgeLevel.withinRange;
  if (gap <= 0.55) return AgeLevel.same;
  if (gap <= 1.55) return AgeLevel.oneYear;
  if (gap <= 2.55) return AgeLevel.twoYears;
  if (gap <= 4.55) return AgeLevel.fourYears;
  return gap <= 10.55 ? AgeLevel.tenYears : AgeLevel.differs;
}

function isOneSlipApart(a: string, b: string, differing: number): boolean {
  if (differing === 1) return true;
  if (a.slice(0, 4) === b.slice(0, 4) && a.slice(5, 7) === b.slice(8) && a.slice(8) === b.slice(5, 7)) return true;
  if (differing > 2) return false;
  let at = 0;
  while (a[at] === b[at]) at++;
  return a[at] === b[at + 1] && a[at + 1] === b[at];
}

/** Compares two different whole dates, `YYYY-MM-DD`, which are `yearsApart` apart. */
export function compareDates(a: string, b: string, yearsApart: number): number {
  let differing = 0;
  for (let at = 0; at < a.length; at++) if (a.charCodeAt(at) !== b.charCodeAt(at)) differing++;
  if (differing <= 4 && isOneSlipApart(a, b, differing)) return DateLevel.oneSlip;
  if (yearsApart < 0.1) return DateLevel.weeksApart;
  const isSameSeason = Math.abs(yearsApart - Math.round(yearsApart)) < 0.1;
  if (a.endsWith(b.slice(4)) && !a.endsWith('-01-01')) return DateLevel.yearSlip;
  if (differing === 2) return DateLevel.twoSlips;
  if (isSameSeason && [1, 10].includes(Math.round(yearsApart))) return DateLevel.yearSlip;
  return yearsApart < 2.2 ? DateLevel.yearsApart : DateLevel.differs;
}
