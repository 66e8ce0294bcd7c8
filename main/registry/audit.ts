import type { Signer } from '../trust/keys.ts';
import type { Registry } from './registry.ts';

/** Something that staff did and that leaves no entry in the log. */
export interface AuditEvent {
  /** The centre itself by default. */
  actor?: Pick<Signer, 'fingerprint'>;
  /** Where the actor's key is not known, as with a failed sign-in. */
  actorName?: string;
  action: string;
  /** A record id or a serial number. Never a sought person's name: the audit trail is not erased. */
  subject?: string;
  detail?: string;
}

export async function recordAudit(registry: Registry, event: AuditEvent): Promise<void> {
  const actor = event.actor?.fingerprint ?? (event.actorName ? null : registry.centre.fingerprint);
  const name = event.actorName ?? (await registry.trust()).signatory(actor ?? '')?.name ?? '';
  await registry.store.write(async (tx) => {
    const last = await tx.db.selectFrom('audit').select('seq').orderBy('seq', 'desc').limit(1).executeTakeFirst();
    const { action, subject = null, detail = null } = event;
    await tx.insertRows('audit', [
      { seq: (last?.seq ?? 0) + 1, at: registry.clock.now(), actor, actor_name: name, action, subject, detail },
    ]);
  });
}
