import { Failure, messageOf } from '../../../shared/failure.ts';
import { SECOND } from '../../../shared/time.ts';
import type { Node } from '../../node/node.ts';
import type { PartnerRow } from '../../store/migrations/008-partners.ts';
import { pause } from '../../sync/waiting.ts';
import type { ServerContext } from '../feature.ts';
import { listKeys } from './api-keys.ts';
import { catchUpJournal } from './feed-journal.ts';
import { type Followed, followPartner } from './follow.ts';
import { listPartners, nextTryOf, updatePartner } from './partner-list.ts';
import { type Pushed, pushToPartner } from './push.ts';

const LOOK_EVERY_MS = 2 * SECOND;

export interface Exchange {
  name: string;
  followed: Followed;
  pushed: Pushed;
  /** Why it stopped early. What was done before that is kept. */
  error?: string;
}

/** One exchange with a partner. Each direction is tried even if the other fails. */
export async function exchangeWith(node: Node, partner: PartnerRow, signal: AbortSignal): Promise<Exchange> {
  const followed = { persons: 0, notes: 0, refused: 0 };
  const pushed = { ...followed };
  const errors: string[] = [];
  const keep = (error: unknown): void => {
    if (!(error instanceof Failure)) throw error;
    errors.push(messageOf(error));
  };
  if (partner.follows) await followPartner(node, partner, followed, signal).catch(keep);
  if (partner.pushes) await pushToPartner(node, partner, pushed, signal).catch(keep);
  const error = errors.join(' ') || undefined;
  const now = node.clock.now();
  const outcome = error
    ? { failures: partner.failures + 1, last_error: error }
    : { failures: 0, last_error: null, succeeded_at: now };
  if (!signal.aborted) await node.store.write((tx) => updatePartner(tx, partner, { tried_at: now, ...outcome }));
  return { name: partner.name, followed, pushed, error };
}

/** Gives each partner its turn when it is due. They run side by side, so one that stalls holds up no other. */
export async function runPartners({ node, log }: ServerContext, signal: AbortSignal): Promise<void> {
  const running = new Map<string, Promise<void>>();
  const takeTurn = async (partner: PartnerRow): Promise<void> => {
    try {
      const { followed, pushed, error } = await exchangeWith(node, partner, signal);
      // The error may quote the partner's answer, so it is kept for `server partner list` and not logged.
      if (!signal.aborted)
        log[error ? 'warn' : 'info'](
          { partner: partner.name, followed, pushed, failed: Boolean(error) },
          'partner exchange',
        );
    } catch (err) {
      log.error({ err, partner: partner.name }, 'partner exchange failed');
      await pause(partner.interval_ms, signal);
    }
  };
  try {
    while (!signal.aborted) {
      const busy = new Set(running.keys());
      for (const partner of await listPartners(node.store.read)) {
        const now = node.clock.now();
        if (busy.has(partner.name) || nextTryOf(partner, now) > now) continue;
        running.set(
          partner.name,
          takeTurn(partner).finally(() => running.delete(partner.name)),
        );
      }
      const keys = await listKeys(node.store.read);
      // A server whose feeds no one can read keeps no journal.
      if (keys.some((key) => key.reads !== 'nothing' && key.revokedAt === null)) {
        const deadline = performance.now() + LOOK_EVERY_MS / 2;
        await catchUpJournal(node, () => signal.aborted || performance.now() > deadline);
      }
      await pause(LOOK_EVERY_MS, signal);
    }
  } finally {
    await Promise.all(running.values());
  }
}
