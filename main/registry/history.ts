import type { HistoryEvent } from '../../shared/history.ts';
import { historyFor, type Insider } from './audience.ts';
import { loadCase } from './cases.ts';
import { isKnownKind } from './entry-kinds.ts';
import { bySigning, type Fact } from './facts.ts';
import { type Group, loadGroups } from './groups.ts';
import { linkIdOf } from './ids.ts';
import type { LogView } from './log-view.ts';
import { rightful, undoingsOf } from './powers.ts';
import type { Registry } from './registry.ts';

type Details = Pick<HistoryEvent, 'reason' | 'origin' | 'source' | 'person' | 'note' | 'remarks' | 'until'> & {
  entries?: string[];
};

/** Every entry about a person's records, notes and merges, oldest first, replaced versions included. */
export async function historyOf(registry: Registry, id: string, audience: Insider): Promise<HistoryEvent[]> {
  const shown = await loadCase(registry, id, audience, { includeHidden: true });
  if (!shown) return [];
  const view = await registry.view();
  const [group] = (await loadGroups(view, [id])) as [Group];
  const linkIds = group.links.map((link) => linkIdOf(link.low_id, link.high_id));
  await view.load(linkIds);
  const ids = new Set([...[...group.members, ...group.notes].map((each) => each.id), ...linkIds]);
  const facts = [...ids].flatMap((each) => view.factsOf(each)).filter(({ kind }) => kind !== 'request');
  const events = facts.sort(inOrderOfSigning).map((fact) => eventOf(fact, view));
  return historyFor(events, shown, audience);
}

function inOrderOfSigning(a: Fact, b: Fact): number {
  return a.batch.hash === b.batch.hash ? a.seq - b.seq : bySigning(a, b);
}

function eventOf(fact: Fact, view: LogView): HistoryEvent {
  const { reason, origin, source, person, note, remarks, until, entries } = (fact.body ?? {}) as Details;
  return {
    entry: fact.hash,
    kind: fact.kind,
    ids: fact.id.split('\n'),
    at: fact.batch.signedAt,
    by: view.rules.trust.judge(fact.batch)?.signatory,
    effect: effectOf(fact, view),
    ...{ reason, origin, source, person, note, remarks, until },
    undoes: entries && view.factsOf(fact.id).find(({ hash }) => entries.includes(hash))?.kind,
  };
}

function effectOf(fact: Fact, view: LogView): HistoryEvent['effect'] {
  const { kind, id, hash } = fact;
  const { trust } = view.rules;
  const facts = view.factsOf(id);
  if (kind === 'person' || kind === 'note') {
    const { choice, versions } = view[kind](id);
    if (choice?.version.fact.hash === hash) return 'stands';
    return versions.some((each) => each.fact.hash === hash && !each.standing.revoked) ? 'replaced' : 'powerless';
  }
  if (!isKnownKind(kind) || rightful([fact], kind, trust).length === 0) return 'powerless';
  return undoingsOf(fact, facts, trust).length > 0 ? 'undone' : 'stands';
}
