import { asAge, toAsciiDigits } from '../../../pfif/values.ts';
import { keyOf, type Reading, vocabulary } from './words.ts';

const OLDEST = 120;
const NUMBER = String.raw`(\d{1,3}(?:[.,٫]\d+)?)`;

const WORDS = vocabulary({
  about:
    'about|around|approx|approximately|ca|c|circa|est|roughly|aprox|aproximadamente|unos|unas|alrededor de|sobre|environ|env|vers|حوالي|نحو|تقريبا|قرابة',
  under: 'under|less than|below|menos de|menor de|moins de|أقل من|دون',
  over: 'over|more than|above|or more|plus|más de|mayor de|o más|plus de|et plus|أكثر من|فوق',
  between: 'between|from|entre|de|بين|من',
  years: 'y|yo|yr|yrs|year|years|years old|year old|a|año|años|an|ans|سنة|سنوات|سنين|عام|عاما|أعوام',
  months: 'mo|mos|mth|mths|month|months|months old|mes|meses|mois|شهر|شهرا|أشهر|شهور',
  weeks: 'wk|wks|week|weeks|weeks old|semana|semanas|semaine|semaines|أسبوع|أسابيع',
  days: 'day|days|days old|día|días|jour|jours|يوم|يوما|أيام',
});
const PER_YEAR: Partial<Record<string, number>> = { months: 12, weeks: 52.18, days: 365.25 };

const WORDED_AGES = vocabulary({
  '0': 'newborn|recién nacido|recién nacida|nouveau-né|nouveau-née|حديث الولادة|شهر|شهران|شهرين',
  '0-1': 'baby|infant|bebé|lactante|nourrisson|رضيع|رضيعة',
  '1': 'سنة|سنة واحدة',
  '2': 'سنتان|سنتين',
});

const SINGLE = new RegExp(String.raw`^(\D*)${NUMBER}(\D*)$`);
const RANGE = /^(\D*)(\d{1,3}) ?(?:[-‐-―~]|to|and|or|a|à|y|o|et|ou|إلى|الى|و) ?(\d{1,3})(\D*)$/i;
const DECADE = /^(?:(?:in )?(?:his|her|their) )?([1-9]0)['’]?s$/i;
const YEARS_AND_MONTHS = /^(\d{1,2})(\D+?)(?:,| and| y| et| و)? ?\d{1,2}(\D+)$/i;

/** An age in whole years, or a range of them. */
export function readAge(cell: string): Reading | undefined {
  const plain = asAge(/^[\d.]+E\+0\d$/i.test(cell) ? String(Number(cell)) : cell);
  if (plain) return { value: plain };
  const reading = readWording(toAsciiDigits(cell));
  const value = reading && asAge(reading.value);
  return value ? { ...reading, value } : undefined;
}

function readWording(text: string): Reading | undefined {
  const worded = WORDED_AGES.get(keyOf(text));
  if (worded) return { value: worded, isLoose: true };
  const decade = DECADE.exec(text)?.[1];
  if (decade) return { value: `${decade}-${Number(decade) + 9}` };
  const mixed = YEARS_AND_MONTHS.exec(text);
  if (mixed && meaningOf(mixed[2]) === 'years' && meaningOf(mixed[3]) === 'months') {
    return { value: mixed[1] ?? '', isLoose: true };
  }
  const range = RANGE.exec(text);
  if (range) return readAmounts(range[1], [range[2], range[3]], range[4]);
  const single = SINGLE.exec(text);
  return single ? readAmounts(single[1], [single[2]], single[3]) : undefined;
}

type Text = string | undefined;

function readAmounts(before: Text, amounts: Text[], after: Text): Reading | undefined {
  const meanings = [before, after].flatMap(meaningsOf);
  if (meanings.includes(undefined) || before?.trim() === '-') return undefined;
  const perYear = meanings.map((meaning) => PER_YEAR[meaning ?? '']).find(Boolean) ?? 1;
  const exact = amounts.map((amount = '') => Number(amount.replace(/[,٫]/, '.')) / perYear);
  const [first = 0, last = first] = exact.map(Math.floor);
  const span = (from: number, to: number): string => (from === to ? `${from}` : `${from}-${to}`);
  if (meanings.includes('under')) return { value: span(0, Math.ceil(exact[0] ?? 0) - 1), isLoose: true };
  if (meanings.includes('over')) return { value: span(first, perYear === 1 ? OLDEST : first + 1), isLoose: true };
  const isLoose = meanings.includes('about') || perYear > 1 || !exact.every(Number.isInteger);
  return isLoose ? { value: span(first, last), isLoose } : { value: span(first, last) };
}

function meaningOf(words: Text): Text {
  return WORDS.get(keyOf(words ?? ''));
}

/** What the signs and words beside a number say. A word that is not known gives undefined. */
function meaningsOf(text: Text = ''): Text[] {
  const signs = [
    /[~≈±?]/.test(text) ? ['about'] : [],
    /[<≤]/.test(text) ? ['under'] : [],
    /[>≥+]/.test(text) ? ['over'] : [],
  ].flat();
  if (keyOf(text) === '') return signs;
  const whole = meaningOf(text);
  return [...signs, ...(whole ? [whole] : text.split(' ').filter(keyOf).map(meaningOf))];
}
