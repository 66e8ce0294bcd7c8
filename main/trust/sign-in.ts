import type { KeyObject } from 'node:crypto';
import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { recordAudit } from '../registry/audit.ts';
import type { AccountRow } from '../store/migrations/003-accounts.ts';
import { admitKey, type OpenedAccount, saveAccount } from './accounts.ts';
import { admitGuess, forgiveGuesses } from './guessing.ts';
import type { StaffSigner } from './keys.ts';
import { checkNewPassphrase, normaliseRecoveryCode } from './passphrase.ts';
import { unsealKey } from './sealed-key.ts';

async function accountOf({ store }: Node, fingerprint: string): Promise<AccountRow> {
  const account = await store.read
    .selectFrom('accounts')
    .selectAll()
    .where('fingerprint', '=', fingerprint)
    .executeTakeFirst();
  if (!account) throw new Failure('not-found', 'There is no such account on this console.');
  return account;
}

/** Notes a refusal in the audit, whether for a wrong secret or for a certificate that no longer holds. */
async function admit(node: Node, fingerprint: string, key: KeyObject | Failure, action: string): Promise<StaffSigner> {
  try {
    if (key instanceof Failure) throw key;
    return await admitKey(node, key);
  } catch (error) {
    if (error instanceof Failure)
      await recordAudit(node.registry, {
        actor: { fingerprint },
        action,
        detail: key instanceof Failure ? undefined : error.code,
      });
    throw error;
  }
}

async function unlock(node: Node, fingerprint: string, passphrase: string): Promise<StaffSigner> {
  const { sealed_key: sealed } = await accountOf(node, fingerprint);
  await admitGuess(node, fingerprint);
  const key = await unsealKey(sealed, passphrase);
  if (key) await forgiveGuesses(node, fingerprint);
  const refusal = new Failure(
    'wrong-passphrase',
    'That is not the passphrase. Check Caps Lock and the keyboard language.',
  );
  return admit(node, fingerprint, key ?? refusal, 'sign-in-failed');
}

export async function signIn(node: Node, fingerprint: string, passphrase: string): Promise<StaffSigner> {
  const signer = await unlock(node, fingerprint, passphrase);
  await recordAudit(node.registry, { actor: signer, action: 'signed-in' });
  return signer;
}

/** Returns the new recovery code. */
export async function changePassphrase(
  node: Node,
  fingerprint: string,
  current: string,
  passphrase: string,
): Promise<string> {
  checkNewPassphrase(passphrase);
  const signer = await unlock(node, fingerprint, current);
  const recoveryCode = await saveAccount(node, signer, passphrase);
  await recordAudit(node.registry, { actor: signer, action: 'passphrase-changed' });
  return recoveryCode;
}

/** A code cannot be guessed, so it is heard at once: no one can keep an account's owner out by typing wrong passphrases. */
export async function recoverAccount(
  node: Node,
  fingerprint: string,
  code: string,
  passphrase: string,
): Promise<OpenedAccount> {
  checkNewPassphrase(passphrase);
  const key = await unsealKey((await accountOf(node, fingerprint)).recovery_key, normaliseRecoveryCode(code));
  const refusal = new Failure(
    'wrong-recovery-code',
    'That is not the recovery code. A code works once, and a new passphrase comes with a new code.',
  );
  const signer = await admit(node, fingerprint, key ?? refusal, 'recovery-failed');
  const recoveryCode = await saveAccount(node, signer, passphrase);
  await recordAudit(node.registry, { actor: signer, action: 'recovered' });
  return { signer, recoveryCode };
}
