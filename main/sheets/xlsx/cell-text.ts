// A workbook writes the characters that XML cannot carry as `_xHHHH_`, and a literal `_x` of that shape as `_x005F_x`.

export function unescapeCellText(text: string): string {
  if (!text.includes('_x')) return text;
  return text.replace(/_x([0-9A-Fa-f]{4})_/g, (_, code: string) => String.fromCharCode(Number.parseInt(code, 16)));
}

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

export function escapeCellText(text: string): string {
  return text.replace(
    /[&<>]|_(?=x[0-9A-Fa-f]{4})|(?![\t\n])[\p{Control}\p{Surrogate}\ufffe\uffff]/gu,
    (character) => ENTITIES[character] ?? `_x${character.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}_`,
  );
}
