import { ByteReader } from '../wire/bytes.ts';
import {
  ALLOWED_CLASSES,
  BOOLEAN,
  FIRST_HANDLE,
  type JavaClass,
  LIST,
  LONG,
  NOTE,
  PAYLOAD,
  STREAM_HEADER,
  STRING,
  TAG,
} from './java-classes.ts';
import { readModifiedUtf8 } from './modified-utf8.ts';
import type { PhonePayload } from './payload.ts';

export const LARGEST_PAYLOAD = 4 * 1024 * 1024;
export const MOST_NOTES = 10_000;
const DEEPEST_NESTING = 16;
/** Back-references let a small stream stand for a great deal of text, so text is counted each time it is used. */
const MOST_CHARACTERS = 8 * 1024 * 1024;

const MOST_FIELDS = 64;
const PRIMITIVE_BYTES: Record<string, number> = { B: 1, C: 2, D: 8, F: 4, I: 4, J: 8, S: 2, Z: 1 };

interface Field {
  name: string;
  letter: string;
  /** Absent for a field that the data model does not have, which is read and left out. */
  expected: JavaClass | 'J' | 'Z' | undefined;
}

interface Descriptor {
  kind: 'descriptor';
  javaClass: JavaClass;
  fields: Field[];
  /** Fields of the data model that the stream leaves out. */
  absent: string[];
}

interface Value {
  kind: 'value';
  javaClass: JavaClass;
  data: unknown;
  characters: number;
}

/** A class as a stream describes it, without its parent. */
interface Layout extends Omit<Descriptor, 'kind'> {
  bytes: Buffer;
  /** Of its object fields: each is new text, which takes a handle, or the handle of earlier text. */
  typeNames: (Value | number)[];
}

/** Most of every payload describes the same dozen classes, and comparing that costs far less than reading it. */
const lastLayouts = new Map<JavaClass, Layout>();

/** Reads a Java serialisation stream as plain data. Nothing is instantiated and no class outside the list is accepted. */
class StreamReader {
  readonly #in: ByteReader;
  /** A handle is undefined while its object is being read, which is how a cycle is caught. */
  readonly #handles: (Descriptor | Value | undefined)[] = [];
  #characters = 0;

  constructor(bytes: Buffer) {
    this.#in = new ByteReader(bytes, 'phone record');
  }

  payload(): PhonePayload {
    const input: ByteReader = this.#in;
    if (input.remaining > LARGEST_PAYLOAD) input.fail(`larger than the limit of ${LARGEST_PAYLOAD} bytes`);
    if (input.u32() !== STREAM_HEADER) input.fail('not a Java serialisation stream', 0);
    const payload = this.#value(PAYLOAD, 0);
    if (payload === null) input.fail('it holds nothing');
    return payload as PhonePayload;
  }

  #value(expected: JavaClass | undefined, depth: number): unknown {
    const start = this.#in.offset;
    const tag = this.#in.u8();
    if (tag === TAG.null) return null;
    let value: Descriptor | Value;
    if (tag === TAG.string) value = this.#string(this.#in.u16());
    else if (tag === TAG.longString) value = this.#string(this.#in.i64());
    else if (tag === TAG.object) value = this.#object(expected, depth + 1);
    else if (tag === TAG.reference) value = this.#reference();
    else return this.#in.fail(`Java tag 0x${tag.toString(16)} is not used in People Finder records`, start);
    if (value.kind !== 'value') return this.#in.fail('a class stands where a value should', start);
    if (expected && value.javaClass !== expected) {
      this.#in.fail(`found ${value.javaClass.name} where ${expected.name} should be`, start);
    }
    return value.data;
  }

  #count(characters: number): void {
    this.#characters += characters;
    if (this.#characters > MOST_CHARACTERS) this.#in.fail(`it expands to more than ${MOST_CHARACTERS} characters`);
  }

  #string(length: number): Value {
    const data = readModifiedUtf8(this.#in, length);
    return this.#keep({ kind: 'value', javaClass: STRING, data, characters: data.length });
  }

  #keep(value: Value): Value {
    this.#handles.push(value);
    this.#count(value.characters);
    return value;
  }

  #reference(): Descriptor | Value {
    const target = this.#handles[this.#in.u32() - FIRST_HANDLE];
    if (!target) return this.#in.fail('a back-reference points at nothing, or at an object that contains it');
    if (target.kind === 'value') this.#count(target.characters);
    return target;
  }

  #descriptor(likely: JavaClass | undefined, depth: number): Descriptor | undefined {
    const input: ByteReader = this.#in;
    if (depth > DEEPEST_NESTING) input.fail(`objects are nested more than ${DEEPEST_NESTING} deep`);
    const start = input.offset;
    const tag = input.u8();
    if (tag === TAG.null) return undefined;
    if (tag === TAG.reference) {
      const known = this.#reference();
      return known.kind === 'descriptor' ? known : input.fail('a value stands where a class should', start);
    }
    if (tag !== TAG.descriptor)
      input.fail(`Java tag 0x${tag.toString(16)} is not used in People Finder records`, start);

    const handle = this.#handles.push(undefined) - 1;
    const { javaClass, fields, absent } = this.#repeatedLayout(likely) ?? this.#layout();
    const parent = this.#descriptor(javaClass.parent, depth + 1);
    if (parent?.javaClass !== javaClass.parent || parent?.fields.length)
      input.fail(`${javaClass.name} has the wrong parent class`);
    const descriptor: Descriptor = { kind: 'descriptor', javaClass, fields, absent };
    this.#handles[handle] = descriptor;
    return descriptor;
  }

  #layout(): Layout {
    const input: ByteReader = this.#in;
    const start = input.offset;
    const name = input.text(input.u16(), 'latin1');
    const javaClass = ALLOWED_CLASSES.get(name);
    if (!javaClass)
      input.fail(`the Java class ${JSON.stringify(name.slice(0, 200))} is not a People Finder class`, start);
    if (input.text(8, 'hex') !== javaClass.uid || input.u8() !== javaClass.flags) {
      input.fail(`${name} is of another version than the People Finder app's`, start);
    }
    const fieldCount = input.u16();
    if (fieldCount > MOST_FIELDS) input.fail(`${name} has more than ${MOST_FIELDS} fields`);
    const fields: Field[] = [];
    const typeNames: Layout['typeNames'] = [];
    while (fields.length < fieldCount) {
      const field = this.#field(javaClass);
      fields.push(field);
      if (field.letter === 'L') typeNames.push(this.#typeName());
    }
    if (input.u8() !== TAG.end) input.fail(`${name} carries an annotation`);
    const absent = [...javaClass.fields.keys()].filter((wanted) => fields.every((field) => field.name !== wanted));
    const bytes = Buffer.from(input.bytes.subarray(start, input.offset));
    const layout = { javaClass, fields, absent, typeNames, bytes };
    lastLayouts.set(javaClass, layout);
    return layout;
  }

  /** Has the same effect as `#layout`, where the bytes are those that last described this class. */
  #repeatedLayout(likely: JavaClass | undefined): Layout | undefined {
    const { bytes, offset, remaining } = this.#in;
    const layout = likely && lastLayouts.get(likely);
    if (!layout || layout.bytes.length > remaining) return undefined;
    if (layout.bytes.compare(bytes, offset, offset + layout.bytes.length) !== 0) return undefined;
    for (const typeName of layout.typeNames) {
      if (typeof typeName === 'number') this.#checkTypeName(typeName);
      else this.#keep(typeName);
    }
    this.#in.skip(layout.bytes.length);
    return layout;
  }

  #typeName(): Value | number {
    const tag = this.#in.u8();
    if (tag === TAG.string) return this.#string(this.#in.u16());
    if (tag !== TAG.reference) this.#in.fail('a field has no type name');
    return this.#checkTypeName(this.#in.u32());
  }

  #checkTypeName(handle: number): number {
    if (this.#handles[handle - FIRST_HANDLE]?.javaClass !== STRING) this.#in.fail('a field has no type name');
    return handle;
  }

  #field(owner: JavaClass): Field {
    const letter = String.fromCharCode(this.#in.u8());
    const name = this.#in.text(this.#in.u16(), 'latin1');
    const expected = owner.fields.get(name);
    const allowedLetter = typeof expected === 'object' ? 'L' : expected;
    if (allowedLetter ? letter !== allowedLetter : letter !== 'L' && !PRIMITIVE_BYTES[letter]) {
      this.#in.fail(`the field ${JSON.stringify(name.slice(0, 200))} has the wrong type`);
    }
    return { name, letter, expected };
  }

  #object(likely: JavaClass | undefined, depth: number): Value {
    const descriptor = this.#descriptor(likely, depth) ?? this.#in.fail('an object has no class');
    const { javaClass } = descriptor;
    const handle = this.#handles.push(undefined) - 1;
    const charactersBefore = this.#characters;
    const fields: Record<string, unknown> = {};
    for (const name of descriptor.absent) fields[name] = null;
    for (const field of descriptor.fields) {
      const data = this.#fieldValue(field, depth);
      if (field.expected) fields[field.name] = data;
    }
    const isBoxed = javaClass === LONG || javaClass === BOOLEAN;
    const data = javaClass === LIST ? this.#notes(depth) : isBoxed ? fields.value : fields;
    const value: Value = { kind: 'value', javaClass, data, characters: this.#characters - charactersBefore };
    this.#handles[handle] = value;
    return value;
  }

  #fieldValue({ letter, expected }: Field, depth: number): unknown {
    if (expected === 'J') return this.#in.i64();
    if (expected === 'Z') return this.#in.u8() !== 0;
    return letter === 'L' ? this.#value(expected, depth) : this.#in.skip(PRIMITIVE_BYTES[letter] as number);
  }

  #notes(depth: number): unknown[] {
    const input = this.#in;
    if (input.u8() !== TAG.blockData || input.u8() !== 4) input.fail('the list of notes does not start with its size');
    const count = input.u32();
    if (count > MOST_NOTES) input.fail(`${count} notes are more than the limit of ${MOST_NOTES}`);
    const notes: unknown[] = [];
    while (notes.length < count) notes.push(this.#value(NOTE, depth));
    if (input.u8() !== TAG.end) input.fail('the list of notes is longer than its size says');
    return notes;
  }
}

export function readPhonePayload(bytes: Buffer): PhonePayload {
  return new StreamReader(bytes).payload();
}
