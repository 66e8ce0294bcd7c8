import type { Person } from '../../pfif/model.ts';
import { coordinatesIn } from '../../shared/places.ts';

/** Stands in free text for a detail that the public may not see. */
export const REDACTED = '[hidden]';
/** Stands for the text of a note about someone who may be under 18. */
export const WITHHELD_TEXT = 'Ask at a centre.';

// Every quantifier is bounded, so a long text costs linear time.
const EMAIL = /[\p{L}\p{N}._%+-]{1,64} ?(?:[@＠]|\(at\)|\[at\]) ?[\p{L}\p{N}-]{1,63}(?:\.[\p{L}\p{N}-]{1,63}){1,8}/giu;
const DECIMAL_COORDINATES =
  /[-+]?\d{1,3}[.,]\d{3,20}°? ?[NS]?[,;/ ]{1,3}(?:(?:lon|lng|long|longitude)[:= ]{1,3})?[-+]?\d{1,3}[.,]\d{3,20}°?(?: ?[EWO]\b)?/gi;
const DEGREE_COORDINATE =
  /\d{1,3} ?[°º] ?\d{1,2}(?:[.,]\d{1,9})? ?['′’](?: ?\d{1,2}(?:[.,]\d{1,9})? ?(?:"|″|”|''))?(?: ?[NSEWO]\b)?/g;
const NUMBER = /[+(]{0,2}\p{Nd}(?:[ \u00a0().\u2010-\u2015/-]{0,3}\p{Nd}){6,40}/gu;
const DATE_SOURCE = String.raw`(?:\d{4}[-./]\d\d?[-./]\d\d?|\d\d?[-./]\d\d?[-./]\d{4})`;
const DATE_OR_YEARS = new RegExp(String.raw`^(?:${DATE_SOURCE}(?: \d\d?)?|(?:19|20)\d\d ?[-–] ?(?:19|20)\d\d)$`);
const STATED_BIRTH = new RegExp(
  String.raw`((?<!\p{L})(?:born(?: on)?|d\.?o\.?b\.?|birth ?da(?:te|y)|date of birth|nacid[oa](?: el)?|nació(?: el)?|nacimiento|née?(?: le)?|naissance|مواليد|الميلاد)[: ]{1,3})` +
    String.raw`(?:${DATE_SOURCE}|\d\d?[-./]\d\d?[-./]\d\d|\d\d?(?:st|nd|rd|th|er)? (?:de |of )?\p{L}{3,10},? (?:de )?\d{4}|\p{L}{3,10} \d\d?(?:st|nd|rd|th)?,? \d{4})`,
  'giu',
);
const MIN_STREET_LENGTH = 4;

/** Hides contact details, coordinates, and these persons' own streets and birth dates, as far as they can be recognised. */
export function redactorFor(persons: readonly Person[]): (text: string) => string {
  const ownDetails = persons.flatMap(ownDetailsOf).sort((a, b) => b.length - a.length);
  const caselessDetails = ownDetails.map(caseless);
  return (text) => {
    // Compiling a pattern for each person is slow, and few texts need one.
    const caselessText = caseless(text);
    const held = ownDetails.filter((_, at) => caselessText.includes(caselessDetails[at] as string));
    const withoutOwn =
      held.length > 0 ? text.replace(new RegExp(held.map(RegExp.escape).join('|'), 'giu'), REDACTED) : text;
    if (!/[\p{Nd}@＠([]/u.test(withoutOwn)) return withoutOwn;
    const shown = withoutOwn
      .replace(EMAIL, REDACTED)
      .replace(DECIMAL_COORDINATES, REDACTED)
      .replace(DEGREE_COORDINATE, REDACTED)
      .replace(STATED_BIRTH, `$1${REDACTED}`)
      .replace(NUMBER, (number) => (DATE_OR_YEARS.test(number) ? number : REDACTED));
    // A field that holds only coordinates is read as such with fewer decimals.
    return coordinatesIn(shown) ? REDACTED : shown;
  };
}

function caseless(text: string): string {
  return text.toLowerCase().toUpperCase();
}

function ownDetailsOf({ home_street: street, date_of_birth: birth }: Person): string[] {
  const details = street && street.length >= MIN_STREET_LENGTH ? [street] : [];
  const [year, month, day] = birth?.split('-') ?? [];
  if (!year || !month || !day) return details;
  for (const [m, d] of [
    [month, day],
    [Number(month), Number(day)],
  ]) {
    for (const mark of '-./') details.push([year, m, d].join(mark), [d, m, year].join(mark), [m, d, year].join(mark));
  }
  return details;
}
