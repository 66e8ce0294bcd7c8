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
const OBJECT_LETTER = 0x4c;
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
}

interface Value {
  kind: 'value';
  javaClass: JavaClass;
  data: unknown;
  characters: number;
}

const BLANKS = new Map(
  [...ALLOWED_CLASSES.values()].map((allowed) => [
    allowed,
    Object.fromEntries([...allowed.fields.keys()].map((field) => [field, null])),
  ]),
);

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
    else if (tag === TAG.object) value = this.#object(depth + 1);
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
    const value: Value = { kind: 'value', javaClass: STRING, data, characters: data.length };
    this.#handles.push(value);
    this.#count(data.length);
    return value;
  }

  #reference(): Descriptor | Value {
    const target = this.#handles[this.#in.u32() - FIRST_HANDLE];
    if (!target) return this.#in.fail('a back-reference points at nothing, or at an object that contains it');
    if (target.kind === 'value') this.#count(target.characters);
    return target;
  }

  #descriptor(depth: number): Descriptor | undefined {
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

    const name = input.text(input.u16(), 'latin1');
    const javaClass = ALLOWED_CLASSES.get(name);
    if (!javaClass)
      input.fail(`the Java class ${JSON.stringify(name.slice(0, 200))} is not a People Finder class`, start);
    if (input.text(8, 'hex') !== javaClass.uid || input.u8() !== javaClass.flags) {
      input.fail(`${name} is of another version than the People Finder app's`, start);
    }
    const handle = this.#handles.push(undefined) - 1;
    const fieldCount = input.u16();
    if (fieldCount > MOST_FIELDS) input.fail(`${name} has more than ${MOST_FIELDS} fields`);
    const fields: Field[] = [];
    while (fields.length < fieldCount) fields.push(this.#field(javaClass, depth));
    if (input.u8() !== TAG.end) input.fail(`${name} carries an annotation`);
    const parent = this.#descriptor(depth + 1);
    if (parent?.javaClass !== javaClass.parent || parent?.fields.length)
      input.fail(`${name} has the wrong parent class`);
    const descriptor: Descriptor = { kind: 'descriptor', javaClass, fields };
    this.#handles[handle] = descriptor;
    return descriptor;
  }

  #field(owner: JavaClass, depth: number): Field {
    const code = this.#in.u8();
    const letter = String.fromCharCode(code);
    const name = this.#in.text(this.#in.u16(), 'latin1');
    const expected = owner.fields.get(name);
    const allowedLetter = typeof expected === 'object' ? 'L' : expected;
    if (allowedLetter ? letter !== allowedLetter : code !== OBJECT_LETTER && !PRIMITIVE_BYTES[letter]) {
      this.#in.fail(`the field ${JSON.stringify(name.slice(0, 200))} has the wrong type`);
    }
    if (code === OBJECT_LETTER) this.#value(STRING, depth);
    return { name, letter, expected };
  }

  #object(depth: number): Value {
    const descriptor = this.#descriptor(depth) ?? this.#in.fail('an object has no class');
    const { javaClass } = descriptor;
    const handle = this.#handles.push(undefined) - 1;
    const charactersBefore = this.#characters;
    const fields: Record<string, unknown> = { ...BLANKS.get(javaClass) };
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
