import { createInterface } from 'node:readline/promises';
import { Writable } from 'node:stream';
import { Failure } from '../../shared/failure.ts';
import { checkNewPassphrase } from '../trust/passphrase.ts';

/** From the environment or a prompt. Never from an argument, which every user of the machine can see. */
export async function askPassphrase(prompt: string): Promise<string> {
  if (process.env.PEOPLE_FINDER_PASSPHRASE) return process.env.PEOPLE_FINDER_PASSPHRASE;
  if (!process.stdin.isTTY) {
    throw new Failure(
      'no-passphrase',
      'A passphrase is needed. Run this in a terminal, or set PEOPLE_FINDER_PASSPHRASE.',
    );
  }
  const silent = new Writable({ write: (_chunk, _encoding, done) => done() });
  const terminal = createInterface({ input: process.stdin, output: silent, terminal: true });
  process.stderr.write(`${prompt}: `);
  try {
    return await terminal.question('');
  } catch (cause) {
    throw new Failure('cancelled', 'Cancelled.', { cause });
  } finally {
    terminal.close();
    process.stderr.write('\n');
  }
}

/** A script's passphrase is its operator's choice, and is taken as it is. One that is typed must be sound, and typed twice. */
export async function askNewPassphrase(prompt: string): Promise<string> {
  const passphrase = await askPassphrase(prompt);
  if (process.env.PEOPLE_FINDER_PASSPHRASE) return passphrase;
  checkNewPassphrase(passphrase);
  if (passphrase !== (await askPassphrase('Once more')))
    throw new Failure('passphrases-differ', 'The two passphrases differ. Nothing was done.');
  return passphrase;
}
