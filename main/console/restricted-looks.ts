import type { Case } from '../../shared/case.ts';
import { MINUTE } from '../../shared/time.ts';
import { recordAudit } from '../registry/audit.ts';
import type { Registry } from '../registry/registry.ts';
import type { Signer } from '../trust/keys.ts';

/** A screen refreshes itself while it is open, which is one look and not many. */
const ONE_LOOK_MS = 10 * MINUTE;

/** Gives the function that puts a look at a restricted person on the audit trail. */
export function auditLooks(registry: Registry): (found: Case, signer: Signer) => Promise<void> {
  const lastLooks = new Map<string, number>();
  return async ({ id, restricted }, signer) => {
    const look = `${signer.fingerprint} ${id}`;
    if (!restricted || registry.clock.uptime() - (lastLooks.get(look) ?? -Infinity) <= ONE_LOOK_MS) return;
    await recordAudit(registry, { actor: signer, action: 'opened-restricted', subject: id });
    lastLooks.set(look, registry.clock.uptime());
  };
}
