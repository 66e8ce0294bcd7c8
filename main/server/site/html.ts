/** Text that is already HTML. Anything else put in a template is escaped. */
export class Html {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }

  get bytes(): number {
    return Buffer.byteLength(this.text);
  }
}

export type Content = Html | string | number | false | null | undefined | readonly Content[];

const ESCAPES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&#34;', "'": '&#39;' };
const MOST_BYTES_A_CHARACTER = '&amp;'.length;

function render(content: Content): string {
  if (content instanceof Html) return content.text;
  if (content === false || content === null || content === undefined) return '';
  if (Array.isArray(content)) return content.reduce((text, each) => text + render(each), '');
  const text = String(content);
  // Most texts have nothing to escape, and asking is much quicker than replacing.
  return /[&<>"']/.test(text) ? text.replace(/[&<>"']/g, (character) => ESCAPES[character] as string) : text;
}

const unindented = new WeakMap<TemplateStringsArray, string[]>();

/** Attributes must be quoted. A line break in the template goes, with the indentation after it. */
export function html(template: TemplateStringsArray, ...values: Content[]): Html {
  let parts = unindented.get(template);
  if (!parts) {
    parts = template.map((part) => part.replace(/\n\s*/g, ''));
    unindented.set(template, parts);
  }
  return new Html(parts.reduce((text, part, at) => text + render(values[at - 1]) + part));
}

/** Cuts text so that it takes at most this many bytes of a page. */
export function clip(text: string, bytes: number): string {
  if (text.length * MOST_BYTES_A_CHARACTER <= bytes) return text;
  if (Buffer.byteLength(render(text.slice(0, bytes + 1))) <= bytes) return text;
  let kept = '';
  let left = bytes - Buffer.byteLength('…');
  for (const character of text) {
    left -= Buffer.byteLength(render(character));
    if (left < 0) break;
    kept += character;
  }
  return `${kept}…`;
}

/** As many of the items as fit, and always the first. */
export function fitting<Item>(items: readonly Item[], bytes: number, show: (item: Item) => Html): Html[] {
  const shown: Html[] = [];
  let left = bytes;
  for (const item of items) {
    const piece = show(item);
    left -= piece.bytes;
    if (left < 0 && shown.length > 0) break;
    shown.push(piece);
  }
  return shown;
}
