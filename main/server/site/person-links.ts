import { type Cipheriv, createCipheriv, createDecipheriv, type Decipheriv, randomBytes } from 'node:crypto';
import { z } from 'zod';
import type { Case } from '../../../shared/case.ts';
import { loadCase } from '../../registry/cases.ts';
import type { Registry } from '../../registry/registry.ts';
import { defineSetting } from '../../store/settings.ts';

const keySetting = defineSetting('site-link-key', z.string(), '');
const BLOCK_BYTES = 16;
const NUMBER_BYTES = 6;

/**
 * The addresses of persons' pages. Imported record ids often count upwards, so addresses made of them would list
 * everyone. An address is instead the record's local number, padded with zeros and enciphered as one AES block.
 */
export class PersonLinks {
  readonly #registry: Registry;
  readonly #cipher: Cipheriv;
  readonly #decipher: Decipheriv;

  private constructor(registry: Registry, key: Buffer) {
    this.#registry = registry;
    this.#cipher = createCipheriv('aes-256-ecb', key, null).setAutoPadding(false);
    this.#decipher = createDecipheriv('aes-256-ecb', key, null).setAutoPadding(false);
  }

  static async open(registry: Registry): Promise<PersonLinks> {
    const key =
      (await keySetting.read(registry.store.read)) ||
      (await registry.store.write(async (tx) => {
        const made = (await keySetting.read(tx.db)) || randomBytes(32).toString('hex');
        await keySetting.write(tx, made);
        return made;
      }));
    return new PersonLinks(registry, Buffer.from(key, 'hex'));
  }

  pathAt(num: number): string {
    const block = Buffer.alloc(BLOCK_BYTES);
    block.writeUIntBE(num, 0, NUMBER_BYTES);
    return `/person/${this.#cipher.update(block).toString('base64url')}`;
  }

  async pathOf(id: string): Promise<string> {
    const persons = this.#registry.store.read.selectFrom('persons').select('num');
    return this.pathAt((await persons.where('id', '=', id).executeTakeFirstOrThrow()).num);
  }

  /** The public view behind an address. A hidden or restricted record is as absent as one that never was. */
  async follow(token: string): Promise<Case | undefined> {
    if (!/^[\w-]{22}$/.test(token)) return undefined;
    const block = this.#decipher.update(Buffer.from(token, 'base64url'));
    if (block.subarray(NUMBER_BYTES).some((byte) => byte !== 0)) return undefined;
    const persons = this.#registry.store.read.selectFrom('persons').select('id');
    const row = await persons.where('num', '=', block.readUIntBE(0, NUMBER_BYTES)).executeTakeFirst();
    return row && loadCase(this.#registry, row.id, 'public');
  }
}
