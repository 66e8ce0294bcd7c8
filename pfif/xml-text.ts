import { quote } from './clean.ts';
import { PfifError } from './error.ts';

const ESCAPES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\t': '&#9;',
  '\n': '&#10;',
  '\r': '&#13;',
};
const NOT_PLAIN = /[^\t\n -%'-;=?-\ud7ff\ue000-\ufffd]/;
const TO_ESCAPE = /[&<>]|[^\t\n -\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

/** Also drops the characters that XML forbids. */
export function escapeText(text: string): string {
  return NOT_PLAIN.test(text) ? text.replace(TO_ESCAPE, (character) => ESCAPES[character] ?? '') : text;
}

export function escapeAttribute(text: string): string {
  return escapeText(text).replace(/["\t\n]/g, (character) => ESCAPES[character] ?? '');
}

/** An element that holds only text, on a line of its own. */
export function textElement(indent: string, name: string, text: string): string {
  return `${indent}<${name}>${escapeText(text)}</${name}>\n`;
}

const ENTITIES = new Map(Object.entries({ amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" }));

/** Replaces XML's five entities and its character references. No other entity is ever expanded. */
export function unescapeText(text: string): string {
  if (!text.includes('&')) return text;
  return text.replace(/&(?:#(\d{1,10});|#x([\da-fA-F]{1,8});|(\w{1,30});)?/g, (whole, decimal, hex, name, at) => {
    const code = decimal ? Number(decimal) : Number.parseInt(hex, 16);
    const character = code <= 0x10ffff ? String.fromCodePoint(code) : ENTITIES.get(name);
    if (character !== undefined) return character;
    const cause =
      whole === '&'
        ? `the & in ${quote(text.slice(Math.max(0, at - 20), at + 20))} must be written &amp;`
        : `XML has no entity ${whole}`;
    throw new PfifError('malformed-xml', cause);
  });
}

/** The attributes in a start tag or a processing instruction, with their values as written. */
export function attributesIn(text: string): [name: string, value: string][] {
  return Array.from(text.matchAll(/\s([^\s=]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g), ([, name = '', double, single]) => [
    name,
    double ?? single ?? '',
  ]);
}
