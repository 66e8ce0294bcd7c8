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

function render(content: Content): string {
  if (content instanceof Html) return content.text;
  if (Array.isArray(content)) return content.map(render).join('');
  if (content === false || content === null || content === undefined) return '';
  return String(content).replace(/[&<>"']/g, (character) => ESCAPES[character] as string);
}

const unindented = new WeakMap<TemplateStringsArray, string[]>();

/** Attributes must be quoted. A line break in the template goes, with the indentation after it. */
export function html(template: TemplateStringsArray, ...values: Content[]): Html {
  const parts = unindented.get(template) ?? template.map((part) => part.replace(/\n\s*/g, ''));
  unindented.set(template, parts);
  return new Html(parts.reduce((text, part, at) => text + render(values[at - 1]) + part));
}

/** Cuts text so that it takes at most this many bytes of a page. */
export function clip(text: string, bytes: number): string {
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
