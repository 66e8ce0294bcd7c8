import { Failure } from '../../shared/failure.ts';
import { MINUTE, SECOND } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import type { AccountRow } from '../store/migrations/003-accounts.ts';

export const FREE_GUESSES = 4;
const FIRST_WAIT = 5 * SECOND;
export const LONGEST_WAIT = 15 * MINUTE;

/** A clock that was set back ends the wait early rather than locking someone out for years. The count still grows. */
export function waitOf({ failures, failed_at }: Pick<AccountRow, 'failures' | 'failed_at'>, now: number): number {
  if (failures <= FREE_GUESSES || failed_at > now) return 0;
  return Math.max(0, failed_at + Math.min(FIRST_WAIT * 2 ** (failures - FREE_GUESSES - 1), LONGEST_WAIT) - now);
}

/** Counts a guess as wrong before it is tried, so that guesses made at once, or cut off by a restart, are slowed too. */
export function admitGuess(node: Node, fingerprint: string): Promise<void> {
  return node.store.write(async ({ db }) => {
    const now = node.clock.now();
    const account = await db
      .selectFrom('accounts')
      .select(['failures', 'failed_at'])
      .where('fingerprint', '=', fingerprint)
      .executeTakeFirstOrThrow();
    const wait = waitOf(account, now);
    if (wait > 0) {
      throw new Failure(
        'too-many-guesses',
        `Too many wrong passphrases. Try again in ${Math.ceil(wait / SECOND)} seconds, or use the recovery code.`,
      );
    }
    await db
      .updateTable('accounts')
      .set({ failures: account.failures + 1, failed_at: now })
      .where('fingerprint', '=', fingerprint)
      .execute();
  });
}

export async function forgiveGuesses(node: Node, fingerprint: string): Promise<void> {
  await node.store.write(({ db }) =>
    db.updateTable('accounts').set({ failures: 0 }).where('fingerprint', '=', fingerprint).execute(),
  );
}
