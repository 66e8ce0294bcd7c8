export const MIN_PASSPHRASE_LENGTH = 8;
export const MAX_PASSPHRASE_LENGTH = 256;

export type PassphraseFault = 'short' | 'long' | 'guessable';

const KEYBOARD_RUNS = [
  '01234567890123456789',
  '9876543210',
  'abcdefghijklmnop',
  'qwertyuiopasdfghjkl',
  'azertyuiopqsdfghjklm',
];
const FIRST_GUESSES =
  /^(password|passphrase|contrase[nñ]a|motdepasse|peoplefinder|iloveyou|coordinator|volunteer)[\d!.]*$/;

/** One passphrase on every keyboard: accents compose one way, and a stray space at either end does not count. */
export function normalisePassphrase(passphrase: string): string {
  return passphrase.normalize('NFKC').trim();
}

/** Why a new passphrase will not do. Length matters, and there are no rules about digits or capitals. */
export function faultOfPassphrase(passphrase: string): PassphraseFault | undefined {
  const text = normalisePassphrase(passphrase).toLowerCase();
  const characters = [...text];
  if (characters.length < MIN_PASSPHRASE_LENGTH) return 'short';
  if (characters.length > MAX_PASSPHRASE_LENGTH) return 'long';
  const isGuessable =
    new Set(characters).size < 4 ||
    FIRST_GUESSES.test(text.replaceAll(' ', '')) ||
    KEYBOARD_RUNS.some((run) => run.includes(text));
  return isGuessable ? 'guessable' : undefined;
}
