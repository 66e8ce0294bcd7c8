import { ByteWriter } from '../wire/bytes.ts';
import {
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
import { encodeModifiedUtf8 } from './modified-utf8.ts';
import type { PhonePayload } from './payload.ts';

/** Shares what Java shares (descriptors, type names, booleans, small numbers), so the bytes equal a phone's own. */
class StreamWriter {
  readonly out = new ByteWriter().u32(STREAM_HEADER);
  readonly #shared = new Map<unknown, number>();
  #nextHandle = FIRST_HANDLE;

  value(javaClass: JavaClass, data: unknown): void {
    if (data === null || data === undefined) this.out.u8(TAG.null);
    else if (javaClass === STRING) this.#string(data as string);
    else if (javaClass === BOOLEAN || javaClass === LONG) this.#boxed(javaClass, data as boolean | number);
    else if (javaClass === LIST) this.#notes(data as unknown[]);
    else {
      this.#startObject(javaClass);
      for (const [name, type] of javaClass.fields)
        this.value(type as JavaClass, (data as Record<string, unknown>)[name]);
    }
  }

  #referTo(key: unknown): boolean {
    const handle = this.#shared.get(key);
    if (handle !== undefined) this.out.u8(TAG.reference).u32(handle);
    return handle !== undefined;
  }

  #string(text: string): number {
    const bytes = encodeModifiedUtf8(text);
    if (bytes.length > 0xffff) this.out.u8(TAG.longString).i64(bytes.length);
    else this.out.u8(TAG.string).u16(bytes.length);
    this.out.raw(bytes);
    return this.#nextHandle++;
  }

  #name(name: string): void {
    this.out.u16(name.length).raw(Buffer.from(name));
  }

  #startObject(javaClass: JavaClass): number {
    this.out.u8(TAG.object);
    this.#descriptor(javaClass);
    return this.#nextHandle++;
  }

  #boxed(javaClass: JavaClass, data: boolean | number): void {
    if (this.#referTo(data)) return;
    const handle = this.#startObject(javaClass);
    if (typeof data === 'boolean') this.out.u8(Number(data));
    else this.out.i64(data);
    if (typeof data === 'boolean' || (data >= -128 && data <= 127)) this.#shared.set(data, handle);
  }

  #notes(notes: unknown[]): void {
    this.#startObject(LIST);
    this.out.u8(TAG.blockData).u8(4).u32(notes.length);
    for (const note of notes) this.value(NOTE, note);
    this.out.u8(TAG.end);
  }

  #descriptor(javaClass: JavaClass): void {
    if (this.#referTo(javaClass)) return;
    this.#shared.set(javaClass, this.#nextHandle++);
    this.out.u8(TAG.descriptor);
    this.#name(javaClass.name);
    this.out.raw(Buffer.from(javaClass.uid, 'hex')).u8(javaClass.flags).u16(javaClass.fields.size);
    for (const [name, type] of javaClass.fields) {
      this.out.u8((typeof type === 'string' ? type : 'L').charCodeAt(0));
      this.#name(name);
      if (typeof type === 'string') continue;
      const typeName = `L${type.name.replaceAll('.', '/')};`;
      if (!this.#referTo(typeName)) this.#shared.set(typeName, this.#string(typeName));
    }
    this.out.u8(TAG.end);
    if (javaClass.parent) this.#descriptor(javaClass.parent);
    else this.out.u8(TAG.null);
  }
}

export function writePhonePayload(payload: PhonePayload): Buffer {
  const writer = new StreamWriter();
  writer.value(PAYLOAD, payload);
  return writer.out.finish();
}
