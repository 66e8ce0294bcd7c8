import { z } from 'zod';
import { MAX_PASSPHRASE_LENGTH } from '../passphrase.ts';
import type { Role } from '../roles.ts';
import { call, defineApi, upload } from './contract.ts';

/** Opens every account of a demo, whose data is invented. */
export const DEMO_PASSPHRASE = 'nothing here is real';

/** X.509's own bound on a common name. */
export const MAX_STAFF_NAME_LENGTH = 64;
export const MAX_AUTHORITY_NAME_LENGTH = 200;
export const MAX_IDLE_MINUTES = 120;

export interface Account {
  fingerprint: string;
  name: string;
  role: Role;
  /** Only a `valid` account can sign in. */
  state: 'valid' | 'expired' | 'revoked';
  expiresAt: number;
  /** How long until the next guess is heard. */
  waitMs: number;
}

export interface Gate {
  needsSetup: boolean;
  accounts: Account[];
  idleMinutes: number;
}

/** The recovery code is shown this once, and is kept nowhere. */
export interface NewSession {
  token: string;
  recoveryCode: string;
}

export const fingerprintSchema = z.string().regex(/^[0-9a-f]{64}$/);
/** Loose, so that the engine can say what is wrong with one in its own words. */
export const passphraseSchema = z.string().max(MAX_PASSPHRASE_LENGTH * 4);
export const nameSchema = z.string().max(1000);

const fingerprint = fingerprintSchema;
const passphrase = passphraseSchema;

export const accountsApi = defineApi('accounts', {
  gate: call('anyone', z.void()).returns<Gate>(),
  setUp: call('anyone', z.object({ centreName: nameSchema, name: nameSchema, passphrase })).returns<NewSession>(),
  signIn: call('anyone', z.object({ fingerprint, passphrase })).returns<{ token: string }>(),
  recover: call('anyone', z.object({ fingerprint, code: z.string().max(100), passphrase })).returns<NewSession>(),
  /** The file's passphrase becomes the account's. */
  loadKeyFile: upload('anyone', z.object({ passphrase })).returns<NewSession>(),
  /** Someone is at the keyboard. Nothing else keeps a session open. */
  touch: call('volunteer', z.void()).returns(),
  lock: call('anyone', z.void()).returns(),
  changePassphrase: call('volunteer', z.object({ current: passphrase, passphrase })).returns<{
    recoveryCode: string;
  }>(),
  setIdleMinutes: call('coordinator', z.int().min(1).max(MAX_IDLE_MINUTES)).returns(),
});
