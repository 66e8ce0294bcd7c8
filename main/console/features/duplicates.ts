import {
  duplicatesApi,
  queueChanged,
  reunionsFound,
  unrestrictedReunionsFound,
} from '../../../shared/api/duplicates.ts';
import { chunksOf } from '../../../shared/collections.ts';
import { summarise } from '../../../shared/person-summary.ts';
import { autoMergeSetting, mergeNearCertain } from '../../matching/duplicates/auto-merge.ts';
import { BackgroundMatcher } from '../../matching/duplicates/background.ts';
import { decisionsAbout, placesOf, sidesOf } from '../../matching/duplicates/compared.ts';
import { itemFor, itemsAbout, listQueue, summariseQueue } from '../../matching/duplicates/review-queue.ts';
import { deleteProposals, keyOf, takeNewReunions } from '../../matching/duplicates/stored-proposals.ts';
import { loadPlaces } from '../../places/places.ts';
import { recordAudit } from '../../registry/audit.ts';
import { loadCase, loadCases } from '../../registry/cases.ts';
import { markDifferent, merge, mergeGroups, undoDecision, unmerge } from '../../registry/merge-actions.ts';
import type { ConsoleHost } from '../host.ts';
import { auditLooks } from '../restricted-looks.ts';

const REUNIONS_AT_ONCE = 200;

async function announceReunions(host: ConsoleHost): Promise<void> {
  const { registry, store } = host.node;
  const reunions = await takeNewReunions(store);
  if (reunions.length > 0) host.emit(reunionsFound, { count: reunions.length });
  let count = 0;
  for (const some of chunksOf(reunions, REUNIONS_AT_ONCE)) {
    const visible = await loadCases(registry, some.flat(), 'volunteer');
    count += some.filter((ids) => ids.every((id) => visible.has(id))).length;
  }
  if (count > 0) host.emit(unrestrictedReunionsFound, { count });
}

function matchInBackground(host: ConsoleHost): void {
  const { registry, store } = host.node;
  const matcher = new BackgroundMatcher(host.node, {
    async onCaughtUp() {
      host.emit(queueChanged, undefined);
      await announceReunions(host);
      await mergeNearCertain(registry);
    },
    onError: (error) => host.reportError(error),
  });
  host.onStart(() => matcher.wake());
  host.onRecordsChanged(() => matcher.wake());
  host.onStop(() => matcher.stop());

  host.handle(duplicatesApi.autoMerge, () => autoMergeSetting.read(store.read));
  host.handle(duplicatesApi.setAutoMerge, async (isOn, { signer }) => {
    await store.write((tx) => autoMergeSetting.write(tx, isOn));
    await recordAudit(registry, {
      actor: signer,
      action: 'settings-changed',
      detail: `automatic merging ${isOn ? 'on' : 'off'}`,
    });
    matcher.wake();
  });
}

function serveReading(host: ConsoleHost): void {
  const { registry, clock } = host.node;
  const auditLook = auditLooks(registry);

  host.handle(duplicatesApi.summary, () => summariseQueue(registry));
  host.handle(duplicatesApi.queue, (page) => listQueue(registry, page));
  host.handle(duplicatesApi.item, ({ ids }) => itemFor(registry, ids));

  host.handle(duplicatesApi.about, async ({ id }) => {
    const own = (await loadCase(registry, id, 'staff'))?.ids ?? [];
    const refused = (await decisionsAbout(registry, own)).filter(({ verdict }) => verdict === 'different');
    const cases = await loadCases(
      registry,
      refused.flatMap(({ ids }) => ids),
      'staff',
    );
    const refusals = refused.flatMap((decision) => {
      const other = cases.get(decision.ids.find((one) => !own.includes(one)) ?? '');
      return other ? [{ decision, other: summarise(other, clock.now()) }] : [];
    });
    return { items: await itemsAbout(registry, own), refusals };
  });

  host.handle(duplicatesApi.compare, async ({ ids, asRecords }, { signer }) => {
    const loaded = await loadCases(registry, ids, 'staff');
    for (const found of loaded.values()) await auditLook(found, signer);
    const recordIds = [...new Set([...loaded.values()].flatMap((found) => found.ids))];
    const decisions = (await decisionsAbout(registry, recordIds)).filter((decision) =>
      decision.ids.every((id) => recordIds.includes(id)),
    );
    const cases = sidesOf(ids, loaded, asRecords);
    return { cases, decisions, places: placesOf(cases, await loadPlaces(host.node)) };
  });
}

function serveDecisions(host: ConsoleHost): void {
  const { registry, store } = host.node;
  // The matcher follows a moment later; until then the queue must not ask again what was just answered.
  const dropFromQueue = (groups: string[][]): Promise<void> =>
    store.write((tx) => deleteProposals(tx, groups.map(keyOf)));

  host.handle(duplicatesApi.same, async ({ ids, except, reason }, { signer }) => {
    const { entries } = await merge(registry, signer, ids, reason);
    for (const other of except)
      entries.push(...(await markDifferent(registry, signer, [ids[0] as string, other], reason)).entries);
    await dropFromQueue([[...ids, ...except]]);
    return { entries };
  });
  host.handle(duplicatesApi.different, async ({ ids, reason }, { signer }) => {
    const decided = await markDifferent(registry, signer, ids, reason);
    await dropFromQueue([ids]);
    return decided;
  });
  host.handle(duplicatesApi.acceptMany, async ({ groups, reason }, { signer }) => {
    const decided = await mergeGroups(registry, signer, groups, reason);
    await dropFromQueue(groups);
    return decided;
  });
  host.handle(duplicatesApi.undo, ({ entries }, { signer }) => undoDecision(registry, signer, entries));
  host.handle(duplicatesApi.unmerge, ({ id }, { signer }) => unmerge(registry, signer, id));
}

export function register(host: ConsoleHost): void {
  matchInBackground(host);
  serveReading(host);
  serveDecisions(host);
}
