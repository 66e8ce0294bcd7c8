/** The part of a document that is still needed, and the line and column of any place in it. */
export class TextWindow {
  /** With every line end as U+000A. */
  text = '';
  /** The offset in the document of `text[0]`. */
  start = 0;
  #endedWithReturn = false;
  #line = 1;
  #lineStart = 0;
  /** Every line end before this offset is counted, and none lies from there to `#nextLineEnd`. */
  #nextLineEnd = 0;

  get end(): number {
    return this.start + this.text.length;
  }

  /** Adds text, and lets go of everything before the offset `keepFrom`. */
  advance(keepFrom: number, more: string): void {
    this.lineAt(keepFrom);
    const added = this.#endedWithReturn && more.startsWith('\n') ? more.slice(1) : more;
    if (more) this.#endedWithReturn = more.endsWith('\r');
    this.text = this.slice(keepFrom, this.end) + (added.includes('\r') ? added.replace(/\r\n?/g, '\n') : added);
    this.start = keepFrom;
  }

  slice(from: number, to: number): string {
    return this.text.slice(from - this.start, to - this.start);
  }

  /** Offsets must be asked for in order. */
  lineAt(offset: number): number {
    while (this.#nextLineEnd < offset) {
      const found = this.text.indexOf('\n', this.#nextLineEnd - this.start);
      this.#nextLineEnd = found < 0 ? this.end : this.start + found;
      if (this.#nextLineEnd >= offset) break;
      this.#line++;
      this.#lineStart = ++this.#nextLineEnd;
    }
    return this.#line;
  }

  placeOf(offset: number): string {
    return `line ${this.lineAt(offset)}, column ${Math.max(0, offset - this.#lineStart) + 1}`;
  }
}
