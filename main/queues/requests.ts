import { type PublicRequest, QUEUE_PAGE, type Queue, type RequestAnswer } from '../../shared/api/queues.ts';
import { Failure } from '../../shared/failure.ts';
import { loadCase, loadCases } from '../registry/cases.ts';
import { type StandingEntry, standingEntries } from '../registry/decisions.ts';
import type { Registry } from '../registry/registry.ts';
import { closeRequest, flagNote, restrict, takeDown } from '../registry/staff-actions.ts';
import { selectIn } from '../store/store.ts';
import type { Signer } from '../trust/keys.ts';
import { queuedPerson } from './queued-person.ts';

/** A request about a record that is already hidden needs no answer. */
export async function openRequests(registry: Registry): Promise<StandingEntry<'request'>[]> {
  const requests = await standingEntries(registry, 'request');
  const live = await selectIn(new Set(requests.map(({ id }) => id)), (ids) =>
    registry.store.read
      .selectFrom('persons')
      .select('id')
      .where('id', 'in', ids)
      .where('live_until', '>', registry.clock.now())
      .execute(),
  );
  const liveIds = new Set(live.map(({ id }) => id));
  return requests.filter(({ id }) => liveIds.has(id));
}

export async function publicRequests(registry: Registry): Promise<Queue<PublicRequest>> {
  const open = await openRequests(registry);
  const page = open.slice(0, QUEUE_PAGE);
  const cases = await loadCases(
    registry,
    page.map(({ id }) => id),
    'staff',
  );
  const items = page.flatMap(({ id, entry, at, body: { noteId, ...request } }): PublicRequest[] => {
    const found = cases.get(id);
    const note = found?.notes.find((each) => each.note.note_record_id === noteId);
    return found ? [{ entry, at, ...request, person: queuedPerson(registry, found, id), note }] : [];
  });
  return { items, total: open.length };
}

/** The request is closed last, so that it stays in the queue if the action fails. */
export async function answerRequest(
  registry: Registry,
  signer: Signer,
  { entry, answer, reason = '' }: RequestAnswer,
): Promise<void> {
  const request = (await openRequests(registry)).find((each) => each.entry === entry);
  if (!request) throw new Failure('not-found', 'This request has already been answered.');
  if (answer === 'restrict') await restrict(registry, signer, request.id, reason);
  if (answer === 'flag') await flagNote(registry, signer, request.body.noteId ?? '', reason);
  if (answer === 'takedown') {
    // The public sees one person, so leaving a merged record up would not answer the request.
    for (const id of (await loadCase(registry, request.id, 'staff'))?.ids ?? [])
      await takeDown(registry, signer, id, reason);
  }
  await closeRequest(registry, signer, request.id, entry);
}
