import { Failure } from '../../shared/failure.ts';
import type { Signer } from '../trust/keys.ts';
import { act } from './acting.ts';
import { batchNameOf } from './ids.ts';
import { inForce } from './powers.ts';
import type { Registry } from './registry.ts';

/** Hides all that an import brought, to be erased after 7 days. Importing it again brings the records back. */
export function withdrawImport(registry: Registry, signer: Signer, source: string, reason?: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    const { db } = actor.ledger.tx;
    const holding = db.selectFrom('entries').select('batch_seq').where('source', '=', source);
    const batches = await db.selectFrom('batches').select('hash').where('seq', 'in', holding).execute();
    if (batches.length === 0) throw new Failure('not-found', `No stored record came from ${source}.`);
    await actor.sign({
      kind: 'withdraw',
      id: source,
      body: { batches: batches.map(({ hash }) => batchNameOf(hash)), reason },
    });
  });
}

/** Sets aside all that a source sent, erasing nothing. What it sends from now on goes to the quarantine. */
export function blockSource(registry: Registry, signer: Signer, source: string, reason?: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    if (!source) throw new Failure('invalid-input', 'Name the source to block.');
    await actor.sign({ kind: 'block', id: source, body: { reason } });
  });
}

/** Undoes a block or a withdrawal. */
export function reinstateSource(registry: Registry, signer: Signer, source: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    const { view } = actor.ledger;
    await view.load([source]);
    await actor.undo(
      (['withdraw', 'block'] as const).flatMap((kind) => inForce(view.factsOf(source), kind, view.rules.trust)),
    );
  });
}
