import { quote } from './clean.ts';
import { PfifError } from './error.ts';
import { readMarks } from './marks.ts';
import { type Markup, readMarkup } from './markup.ts';
import type { PfifVersion, RecordKind, StaffMarks } from './model.ts';
import { namespaceOf, type ResolvedName, Scope, versionOf } from './namespaces.ts';
import { TextWindow } from './text-window.ts';
import { attributesIn } from './xml-text.ts';

export const MAX_DEPTH = 64;
/** The XML of one person with all the notes inside it; also of one comment or CDATA section. */
export const MAX_PIECE_CHARACTERS = 16_000_000;
const MAX_KEPT_INPUT = 100_000;

/** The XML of one record. A person's notes are cut out of it and follow as pieces of their own. */
export interface Piece {
  kind: RecordKind;
  version: PfifVersion;
  scope: Scope;
  line: number;
  xml: string;
  marks: StaffMarks;
  notes: Piece[];
}

/** A record that had to be passed over. */
export interface BrokenPiece {
  kind: RecordKind;
  line: number;
  refusal: string;
  input: string;
  isMalformed: boolean;
}

interface OpenElement {
  name: string;
  scope: Scope;
  isPfifRoot: boolean;
}

interface OpenRecord {
  piece: Piece;
  name: string;
  depth: number;
  start: number;
  /** Where the text begins that is not yet in `piece.xml`. */
  uncopied: number;
}

/** A run of `<field>text</field>`, which is nearly all of a record and needs no closer look here. */
const PLAIN_FIELDS = /(?:[^<]*<([A-Za-z_][\w:]*)>[^<]*<\/\1>){1,50}/y;
const LONGEST_RESUMING_TAG = 256;

/**
 * Cuts a document of any size into records, which it finds by namespace at any depth. It also checks that tags nest,
 * which fast-xml-parser does not. A fault inside a record costs that record; one outside ends the reading.
 */
export class RecordSplitter {
  readonly #window = new TextWindow();
  readonly #open: OpenElement[] = [];
  readonly #records: OpenRecord[] = [];
  #at = 0;
  #broken: { piece: BrokenPiece; start: number; resumeAt: RegExp } | undefined;
  #root: string | undefined;
  #declaresPfif = false;
  #hasEntries = false;
  #lookalike: ResolvedName | undefined;

  *write(text: string): Generator<Piece | BrokenPiece> {
    this.#window.advance(this.#records[0]?.start ?? this.#at, text);
    for (;;) {
      const found = this.#next();
      if (!found) return;
      yield found;
    }
  }

  *end(): Generator<BrokenPiece> {
    const [record] = this.#records;
    if (record) this.#abandon(record, 'The file ends in the middle of this record.', true);
    if (this.#broken) yield this.#endBroken(this.#window.end);
    const unclosed = this.#open.at(-1);
    if (unclosed || this.#at < this.#window.end) {
      this.#at = this.#window.end;
      const cause = `it ends before ${unclosed ? `</${unclosed.name}>` : 'its last tag does'}, so it was probably cut short`;
      throw this.#located(new PfifError('malformed-xml', cause));
    }
    const isEmptyFeed = /(?:^|:)(?:feed|rss)$/.test(this.#root ?? '') && !this.#hasEntries;
    if (!this.#declaresPfif && !isEmptyFeed) throw this.#notPfif();
  }

  /** Undefined when more text is needed. */
  #next(): Piece | BrokenPiece | undefined {
    for (;;) {
      if (this.#broken) return this.#skipBroken(this.#broken.resumeAt);
      try {
        const piece = this.#scan();
        if (!this.#broken) return piece;
      } catch (error) {
        if (!(error instanceof PfifError)) throw error;
        const [record] = this.#records;
        if (!record) throw this.#located(error);
        this.#abandon(record, this.#located(error).message, error.code !== 'too-large');
      }
    }
  }

  #scan(): Piece | undefined {
    const { text, start, end } = this.#window;
    while (!this.#broken) {
      let from = this.#at - start;
      PLAIN_FIELDS.lastIndex = from;
      if (this.#records.length > 0 && PLAIN_FIELDS.test(text)) from = PLAIN_FIELDS.lastIndex;
      const next = text.indexOf('<', from);
      this.#at = next < 0 ? end : start + next;
      if (this.#open.length === 0) this.#expectBlank(start + from);
      const markup = next < 0 ? undefined : readMarkup(text, next);
      if ((markup ? start + markup.end : end) - (this.#records[0]?.start ?? this.#at) > MAX_PIECE_CHARACTERS) {
        const limit = MAX_PIECE_CHARACTERS.toLocaleString('en');
        throw new PfifError('too-large', `one record, comment or CDATA section takes more than ${limit} characters`);
      }
      if (!markup) return undefined;
      const piece = this.#take(markup, start + markup.end);
      this.#at = start + markup.end;
      if (piece) return piece;
    }
    return undefined;
  }

  #take(markup: Markup, end: number): Piece | undefined {
    const record = this.#records.at(-1);
    switch (markup.type) {
      case 'start':
        this.#openElement(markup.name, markup.attributes, markup.isEmpty);
        return markup.isEmpty && !this.#broken ? this.#closeElement(markup.name, end) : undefined;
      case 'end':
        return this.#closeElement(markup.name, end);
      case 'instruction':
        if (!record) return undefined;
        readMarks(markup.content, record.piece.marks);
        this.#copy(record, this.#at);
        record.uncopied = end;
        return undefined;
      case 'doctype':
        if (this.#root) throw new PfifError('malformed-xml', 'a DOCTYPE stands inside the document');
        return undefined;
      default:
        return undefined;
    }
  }

  #openElement(name: string, attributeText: string, isEmpty: boolean): void {
    const parent = this.#open.at(-1);
    if (!parent) this.#openRoot(name);
    if (this.#open.length >= MAX_DEPTH) throw new PfifError('too-large', `elements nest more than ${MAX_DEPTH} deep`);
    let scope = parent?.scope ?? new Scope();
    if (attributeText.includes('xmlns')) {
      const attributes = attributesIn(attributeText);
      this.#declaresPfif ||= attributes.some(([, value]) => versionOf(value.trim()));
      scope = scope.within(attributes);
    }
    const resolved = scope.resolve(name);
    const { local, version } = resolved;
    if (version && (local === 'person' || local === 'note')) this.#openRecord(name, local, version, scope);
    else if (this.#records.length === 0) {
      this.#hasEntries ||= local === 'entry' || local === 'item';
      const kind = local.toLowerCase();
      if (kind === 'person' || kind === 'note') this.#lookalike ??= resolved;
      if ((kind === 'person' || kind === 'note') && parent?.isPfifRoot && !isEmpty) {
        this.#abandon(
          this.#openRecord(name, kind, '1.4', scope),
          `<${name}> is not PFIF's ${kind} element: check its spelling and its namespace.`,
          false,
        );
        return;
      }
    }
    this.#open.push({ name, scope, isPfifRoot: version !== undefined && local === 'pfif' });
  }

  #openRoot(name: string): void {
    if (this.#root) throw new PfifError('malformed-xml', `<${name}> follows the end of the document`);
    this.#root = name;
    if (name.toLowerCase() === 'html') throw new PfifError('not-pfif', 'This is a web page, not PFIF.');
  }

  #openRecord(name: string, kind: RecordKind, version: PfifVersion, scope: Scope): OpenRecord {
    const outer = this.#records.at(-1);
    if (outer && (kind === 'person' || outer.piece.kind === 'note')) {
      throw new PfifError('malformed-xml', `<${name}> begins before </${outer.name}>`);
    }
    if (outer) this.#copy(outer, this.#at);
    const piece: Piece = { kind, version, scope, line: this.#window.lineAt(this.#at), xml: '', marks: {}, notes: [] };
    const record = { piece, name, depth: this.#open.length, start: this.#at, uncopied: this.#at };
    this.#records.push(record);
    return record;
  }

  #closeElement(name: string, end: number): Piece | undefined {
    const expected = this.#open.at(-1)?.name;
    if (name !== expected) {
      const cause = expected ? `</${name}> stands where </${expected}> is expected` : `</${name}> closes nothing`;
      throw new PfifError('malformed-xml', cause);
    }
    this.#open.pop();
    const record = this.#records.at(-1);
    if (record?.depth !== this.#open.length) return undefined;
    this.#copy(record, end);
    this.#records.pop();
    const [person] = this.#records;
    if (!person) return record.piece;
    person.piece.notes.push(record.piece);
    person.uncopied = end;
    return undefined;
  }

  #copy(record: OpenRecord, upTo: number): void {
    record.piece.xml += this.#window.slice(record.uncopied, upTo);
  }

  #expectBlank(from: number): void {
    // Old tools end a file with a NUL or Ctrl-Z.
    const stray = /[^\s\p{Control}].*/u.exec(this.#window.slice(from, this.#at));
    if (!stray) return;
    if (!this.#root)
      throw new PfifError('not-pfif', `This is not PFIF, nor any XML: it starts with ${quote(stray[0])}.`);
    this.#at = from + stray.index;
    throw new PfifError('malformed-xml', `${quote(stray[0])} follows the end of the document`);
  }

  /** Gives up on a record. Reading goes on after its end tag or, should that be missing, at whatever comes next. */
  #abandon({ piece: { kind, line }, name, depth, start }: OpenRecord, refusal: string, isMalformed: boolean): void {
    this.#records.length = 0;
    this.#open.length = depth;
    const literal = (text: string): string => text.replaceAll('.', '\\.');
    const nextRecord = `<(?:[\\w.-]{1,200}:)?${kind === 'note' ? '(?:person|note)' : 'person'}[\\s>]`;
    const parentEnd = `</${literal(this.#open.at(-1)?.name ?? name)}>`;
    const resumeAt = new RegExp(`</${literal(name)}\\s{0,50}>|(?=${nextRecord}|${parentEnd})`, 'g');
    this.#broken = { piece: { kind, line, refusal, input: '', isMalformed }, start, resumeAt };
  }

  #skipBroken(resumeAt: RegExp): BrokenPiece | undefined {
    const { text, start, end } = this.#window;
    resumeAt.lastIndex = this.#at - start;
    if (resumeAt.test(text)) return this.#endBroken(start + resumeAt.lastIndex);
    this.#keepBroken(Math.max(this.#at, end - LONGEST_RESUMING_TAG));
    return undefined;
  }

  #keepBroken(upTo: number): BrokenPiece {
    const broken = this.#broken as { piece: BrokenPiece; start: number };
    const room = MAX_KEPT_INPUT - broken.piece.input.length;
    broken.piece.input += this.#window.slice(broken.start, Math.min(upTo, broken.start + room));
    broken.start = upTo;
    this.#at = upTo;
    return broken.piece;
  }

  #endBroken(upTo: number): BrokenPiece {
    const piece = this.#keepBroken(upTo);
    this.#broken = undefined;
    return piece;
  }

  #located(error: PfifError): PfifError {
    if (error.code === 'not-pfif') return error;
    const verdict = error.code === 'malformed-xml' ? 'is malformed' : 'is refused';
    return new PfifError(error.code, `The XML ${verdict} at ${this.#window.placeOf(this.#at)}: ${error.message}.`);
  }

  #notPfif(): PfifError {
    const namespace = this.#lookalike?.namespace;
    const found = namespace ? `the namespace ${quote(namespace)}` : 'no namespace';
    let cause = this.#root ? `its root is <${this.#root}>, and it holds no PFIF person or note` : 'it is empty';
    if (this.#lookalike)
      cause = `its records are in ${found}, where PFIF has ${namespaceOf('1.4')} or an earlier version`;
    return new PfifError('not-pfif', `This is not PFIF: ${cause}.`);
  }
}
