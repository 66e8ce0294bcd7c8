import { randomBytes } from 'node:crypto';
import { z } from 'zod';
import { MAX_IDLE_MINUTES } from '../../shared/api/accounts.ts';
import { MINUTE } from '../../shared/time.ts';
import type { Node } from '../node/node.ts';
import type { Clock } from '../registry/clock.ts';
import { defineSetting } from '../store/settings.ts';
import { staffSignerOf } from './accounts.ts';
import type { Signer, StaffSigner } from './keys.ts';

export const idleMinutesSetting = defineSetting('idle-minutes', z.int().min(1).max(MAX_IDLE_MINUTES), 10);

/** The window locks itself on time, and reports activity only now and then. This covers one that was closed or has hung. */
export const IDLE_GRACE = MINUTE;

/** The unlocked keys of those who are signed in. They exist nowhere else, and are dropped on locking. */
export class StaffSessions {
  readonly #open = new Map<string, { signer: Signer; activeAt: number }>();
  readonly #node: Node;
  readonly #idleClock: Pick<Clock, 'uptime'>;

  constructor(node: Node, idleClock: Pick<Clock, 'uptime'>) {
    this.#node = node;
    this.#idleClock = idleClock;
  }

  open(signer: Signer): string {
    const token = randomBytes(32).toString('base64url');
    this.#open.set(token, { signer, activeAt: this.#idleClock.uptime() });
    return token;
  }

  /** The certificate is looked up each time, so a revocation or a new role holds from the next call. */
  async resolve(token: string): Promise<StaffSigner | undefined> {
    await this.closeIdle();
    const session = this.#open.get(token);
    const staff = session && (await staffSignerOf(this.#node, session.signer));
    if (!staff) this.close(token);
    return staff;
  }

  touch(token: string): void {
    const session = this.#open.get(token);
    if (session) session.activeAt = this.#idleClock.uptime();
  }

  close(token: string): void {
    this.#open.delete(token);
  }

  closeAllOf(fingerprint: string, except?: string): void {
    for (const [token, { signer }] of this.#open)
      if (signer.fingerprint === fingerprint && token !== except) this.close(token);
  }

  async closeIdle(): Promise<void> {
    const limit = (await idleMinutesSetting.read(this.#node.store.read)) * MINUTE + IDLE_GRACE;
    for (const [token, { activeAt }] of this.#open) if (this.#idleClock.uptime() - activeAt > limit) this.close(token);
  }
}
