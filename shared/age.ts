import type { Person } from '../pfif/model.ts';
import { YEAR } from './time.ts';

export type AgeFields = Pick<Person, 'age' | 'date_of_birth' | 'source_date'>;

/** The earliest and latest moment at which someone can have been born. */
export interface BirthRange {
  from: number;
  to: number;
}

export function birthRangeOf(person: AgeFields): BirthRange | undefined {
  return rangeFromBirthDate(person) ?? rangeFromAge(person);
}

function rangeFromBirthDate({ date_of_birth: date }: AgeFields): BirthRange | undefined {
  if (!date) return undefined;
  const [year, month, day] = date.split('-');
  const from = Date.parse(`${year}-${month ?? '01'}-${day ?? '01'}`);
  const to = Date.parse(`${year}-${month ?? '12'}-${day ?? '31'}`);
  return Number.isNaN(from + to) ? undefined : { from, to };
}

function rangeFromAge({ age, source_date }: AgeFields): BirthRange | undefined {
  if (!age) return undefined;
  const years = age.split('-').map((part) => Math.min(Number(part), 9999));
  const stated = Date.parse(source_date);
  const from = Math.round(stated - (Math.max(...years) + 1) * YEAR) + 1;
  const to = Math.round(stated - Math.min(...years) * YEAR);
  return Number.isNaN(from + to) ? undefined : { from, to };
}

/**
 * Judged as of the record's own date or now, whichever is earlier, so that one wrong clock cannot make a child an adult.
 * Unknown age counts as a child.
 */
export function mayBeUnder18(persons: readonly AgeFields[], now: number): boolean {
  const youngest = persons.flatMap((person) => {
    const [stated, byDate, byAge] = [Date.parse(person.source_date), rangeFromBirthDate(person), rangeFromAge(person)];
    return [byDate && Math.min(stated, now) - byDate.to, byAge && stated - byAge.to].filter((age) => age !== undefined);
  });
  return youngest.length === 0 || Math.min(...youngest) < Math.floor(18 * YEAR);
}
