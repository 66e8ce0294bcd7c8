import { randomInt, scrypt } from 'node:crypto';
import { Failure } from '../../shared/failure.ts';
import {
  faultOfPassphrase,
  MAX_PASSPHRASE_LENGTH,
  MIN_PASSPHRASE_LENGTH,
  normalisePassphrase,
  type PassphraseFault,
} from '../../shared/passphrase.ts';

/** scrypt's N as a power of two: 128 MiB a guess. */
export const WORK_FACTOR = 17;
/** The most that a file may ask of us: 256 MiB. */
export const MAX_WORK_FACTOR = 18;

const FAULTS: Record<PassphraseFault, string> = {
  short: `A passphrase needs at least ${MIN_PASSPHRASE_LENGTH} characters. A few unrelated words work well.`,
  long: `A passphrase can have at most ${MAX_PASSPHRASE_LENGTH} characters.`,
  guessable: 'That passphrase is among the first that anyone would try. A few unrelated words work well.',
};

/** Crockford's base 32, which has no letters that handwriting confuses. */
const CODE_ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';

export function checkNewPassphrase(passphrase: string): void {
  const fault = faultOfPassphrase(passphrase);
  if (fault) throw new Failure('weak-passphrase', FAULTS[fault]);
}

export function deriveKey(passphrase: string, salt: Buffer, work: number): Promise<Buffer> {
  const options = { N: 2 ** work, r: 8, p: 1, maxmem: 2 ** (MAX_WORK_FACTOR + 11) };
  return new Promise((resolve, reject) => {
    scrypt(normalisePassphrase(passphrase), salt, 32, options, (error, key) => (error ? reject(error) : resolve(key)));
  });
}

/** 100 random bits in five groups of four, to be copied onto paper. */
export function newRecoveryCode(): string {
  const group = (): string => Array.from({ length: 4 }, () => CODE_ALPHABET[randomInt(CODE_ALPHABET.length)]).join('');
  return Array.from({ length: 5 }, group).join('-');
}

export function normaliseRecoveryCode(typed: string): string {
  return typed
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[IL]/g, '1')
    .replaceAll('O', '0')
    .replace(/[^0-9A-Z]/g, '');
}
