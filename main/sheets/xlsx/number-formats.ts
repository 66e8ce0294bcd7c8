import { toPfifTime } from '../../../pfif/model.ts';
import { DAY } from '../../../shared/time.ts';

/** Spells a cell's stored number as its writer meant it. */
export type NumberFormat = (value: number) => string;

/** Day 0 of each date system. The 1900 system counts a 29 February 1900, so this holds from March of that year. */
const EPOCH_1900 = Date.UTC(1899, 11, 30);
const EPOCH_1904 = Date.UTC(1904, 0, 1);
const LAST_SERIAL = 2_950_000;

/** The built-in formats that matter here (ECMA-376 part 1, 18.8.30). Ids 27 to 58 are East Asian dates, 71 to 81 Thai. */
export function builtInFormatCode(id: number): string {
  if (id === 17) return 'mmm-yy';
  if ([18, 19, 20, 21, 32, 33, 45, 46, 47].includes(id)) return 'h:mm';
  const isDate = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) || (id >= 71 && id <= 81);
  return isDate ? 'yyyy-mm-dd' : 'General';
}

/** A spreadsheet's day number as `YYYY-MM-DD`, with ` hh:mm:ss` if it is not midnight. */
export function spellSerialDate(serial: number, is1904 = false): string {
  const epoch = is1904 ? EPOCH_1904 : EPOCH_1900 + (serial < 60 ? DAY : 0);
  const time = toPfifTime(epoch + Math.round(serial * 86_400) * 1000);
  return time.slice(0, 19).replace('T00:00:00', '').replace('T', ' ');
}

/** Spreadsheets keep 15 digits; what lies beyond them is binary noise. */
export const spellNumber: NumberFormat = (value) =>
  String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));

export function numberFormat(code: string, is1904: boolean): NumberFormat {
  // Colours, locales and conditions stand in brackets, and the last section is for small numbers or text.
  const shown = (code.replace(/\[[^\]]*\]|[_*]./g, '').split(';')[0] ?? '').trim();
  const symbols = shown.replace(/"[^"]*"|\\.|general/gi, '').toLowerCase();
  if (/[dy]/.test(symbols) || /^m{3,}$/.test(symbols)) return dateFormat(symbols, is1904);
  if (/[hs]/.test(symbols))
    return (value) =>
      value >= 0 && value < 1 ? spellSerialDate(value).slice(11) || '00:00:00' : dateFormat('d', is1904)(value);
  const mask = shown.replace(/["\\]/g, '');
  // Postal codes and phone numbers: `00000`, `0#\ ##\ ##\ ##\ ##`, `\+00\ 000`. One full stop is a decimal point.
  if (/^[0#\s()+.-]+$/.test(mask) && /^[^#]*0|^\+/.test(mask) && symbols.split('.').length !== 2)
    return maskFormat(mask);
  return spellNumber;
}

function dateFormat(symbols: string, is1904: boolean): NumberFormat {
  return (value) => {
    if (Math.abs(value) > LAST_SERIAL || value < -100_000) return spellNumber(value);
    const date = spellSerialDate(value, is1904);
    // Typing "4/1990" stores the first of the month, which nobody claimed.
    if (symbols.includes('d') || !date.endsWith('-01')) return date;
    return !symbols.includes('m') && date.endsWith('-01-01') ? date.slice(0, 4) : date.slice(0, 7);
  };
}

function maskFormat(mask: string): NumberFormat {
  return (value) => {
    if (!Number.isSafeInteger(value) || value < 0) return spellNumber(value);
    const digits = [...String(value)];
    const firstPlace = mask.search(/[0#]/);
    let spelled = '';
    for (let at = mask.length - 1; at >= 0; at--) {
      const symbol = mask.charAt(at);
      if (symbol === '0' || symbol === '#') spelled = (digits.pop() ?? (symbol === '0' ? '0' : '')) + spelled;
      else spelled = symbol + spelled;
      if (at === firstPlace) spelled = digits.join('') + spelled;
    }
    return spelled.trim();
  };
}
