import { quote } from './clean.ts';
import { PfifError } from './error.ts';

export const MAX_TAG_CHARACTERS = 100_000;

/** One piece of markup. `end` is the offset just after it. */
export type Markup = { end: number } & (
  | { type: 'start'; name: string; attributes: string; isEmpty: boolean }
  | { type: 'end'; name: string }
  | { type: 'instruction'; content: string }
  | { type: 'comment' | 'cdata' | 'doctype' }
);

const NAME = '[A-Za-z_\\u00c0-\\ufffd][\\w.:\\u00b7-\\ufffd-]{0,199}';
const START_TAG = new RegExp(`<(${NAME})((?:[ \\t\\n]+${NAME}\\s*=\\s*(?:"[^"<]*"|'[^'<]*')){0,200})\\s*(/?)>`, 'y');
const END_TAG = new RegExp(`</(${NAME})\\s*>`, 'y');
const DOCTYPE = /<!DOCTYPE\s[^<>[]*([>[])/iy;

/** Reads the markup that starts at the `<` at `at`. Undefined means that it goes on beyond the end of `text`. */
export function readMarkup(text: string, at: number): Markup | undefined {
  const second = text[at + 1];
  if (second === '?') {
    const end = after(text, '?>', at + 2);
    return end ? { type: 'instruction', content: text.slice(at + 2, end - 2), end } : undefined;
  }
  if (second === '!') {
    if (text.startsWith('<!--', at)) return ending('comment', after(text, '-->', at + 4));
    if (text.startsWith('<![CDATA[', at)) return ending('cdata', after(text, ']]>', at + 9));
  }
  const markup = second === '!' ? readDoctype(text, at) : readTag(text, at, second === '/');
  // No tag holds a `<`, so one further on shows that more text would not help.
  const next = markup ? -1 : text.indexOf('<', at + 1);
  if ((markup?.end ?? (next < 0 ? text.length : next)) - at > MAX_TAG_CHARACTERS) {
    throw new PfifError('too-large', `a tag is longer than ${MAX_TAG_CHARACTERS.toLocaleString('en')} characters`);
  }
  if (next < 0) return markup;
  throw new PfifError('malformed-xml', `${quote(text.slice(at, next))} is not a tag; a < in text must be written &lt;`);
}

function after(text: string, closing: string, from: number): number | undefined {
  const index = text.indexOf(closing, from);
  return index < 0 ? undefined : index + closing.length;
}

function ending(type: 'comment' | 'cdata', end: number | undefined): Markup | undefined {
  return end ? { type, end } : undefined;
}

function readTag(text: string, at: number, isEnd: boolean): Markup | undefined {
  const pattern = isEnd ? END_TAG : START_TAG;
  pattern.lastIndex = at;
  const match = pattern.exec(text);
  if (!match) return undefined;
  const name = match[1] ?? '';
  const end = pattern.lastIndex;
  return isEnd
    ? { type: 'end', name, end }
    : { type: 'start', name, attributes: match[2] ?? '', isEmpty: !!match[3], end };
}

function readDoctype(text: string, at: number): Markup | undefined {
  DOCTYPE.lastIndex = at;
  const match = DOCTYPE.exec(text);
  if (match?.[1] === '[') {
    throw new PfifError('unsafe-xml', 'its DOCTYPE declares entities or other markup, which PFIF never needs');
  }
  return match ? { type: 'doctype', end: DOCTYPE.lastIndex } : undefined;
}
