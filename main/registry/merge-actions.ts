import { compareText } from '../../shared/collections.ts';
import { Failure } from '../../shared/failure.ts';
import { selectIn } from '../store/store.ts';
import type { LinkRow } from '../store/tables.ts';
import type { Signer } from '../trust/keys.ts';
import { type Actor, act } from './acting.ts';
import type { Draft } from './entry-kinds.ts';
import { type Fact, IS_DECISION, selectFacts } from './facts.ts';
import type { Group } from './groups.ts';
import { linkIdOf } from './ids.ts';
import { inForce } from './powers.ts';
import type { Registry } from './registry.ts';

type Verdict = 'same' | 'different';
const VERDICTS: readonly Verdict[] = ['same', 'different'];

export const MAX_RECORDS_PER_DECISION = 200;

/** The hashes of the entries that were made, for `undoDecision`. */
export interface Decided {
  entries: string[];
}

async function groupsOf(actor: Actor, given: readonly string[]): Promise<Map<string, Group>> {
  actor.require('caseworker');
  const ids = [...new Set(given)].sort((a, b) => compareText(b, a));
  if (ids.length < 2 || ids.length > MAX_RECORDS_PER_DECISION) {
    throw new Failure('invalid-input', `Name from 2 to ${MAX_RECORDS_PER_DECISION} different records.`);
  }
  const groups = new Map<string, Group>();
  for (const id of ids) groups.set(id, (await actor.person(id)).group);
  return groups;
}

async function decisionsOn({ ledger: { view } }: Actor, links: readonly LinkRow[], verdict: Verdict): Promise<Fact[]> {
  const ids = new Set(links.map((link) => linkIdOf(link.low_id, link.high_id)));
  await view.load(ids);
  return [...ids].flatMap((id) => inForce(view.factsOf(id), verdict, view.rules.trust));
}

async function decide(
  actor: Actor,
  undone: readonly Fact[],
  verdict: Verdict,
  pairs: [string, string][],
  reason?: string,
): Promise<string[]> {
  const undoing = actor.undoing(undone);
  const drafts = pairs.map((pair): Draft => ({ kind: verdict, id: linkIdOf(...pair), body: { reason } }));
  const hashes = await actor.signEach([...undoing, ...drafts].map((draft) => [draft]));
  await actor.ledger.project();
  return hashes.slice(undoing.length);
}

async function mergeAs(actor: Actor, ids: readonly string[], reason?: string): Promise<string[]> {
  const groups = await groupsOf(actor, ids);
  const members = new Set([...groups.values()].flatMap((group) => group.members.map(({ id }) => id)));
  const within = [...groups.values()]
    .flatMap(({ links }) => links)
    .filter((link) => members.has(link.low_id) && members.has(link.high_id));
  const oneOfEach = new Map([...groups].reverse().map(([id, group]) => [group.members[0]?.id, id]));
  const [hub = '', ...spokes] = [...oneOfEach.values()].sort((a, b) => compareText(b, a));
  const pairs = spokes.map((id): [string, string] => [hub, id]);
  return decide(actor, await decisionsOn(actor, within, 'different'), 'same', pairs, reason);
}

/** Decides that these records are one person. It overrules earlier decisions that they are not. */
export function merge(registry: Registry, signer: Signer, ids: readonly string[], reason?: string): Promise<Decided> {
  return mergeGroups(registry, signer, [ids], reason);
}

/** Several merges, all or nothing. */
export function mergeGroups(
  registry: Registry,
  signer: Signer,
  groups: readonly (readonly string[])[],
  reason?: string,
): Promise<Decided> {
  return act(registry, signer, async (actor) => {
    const entries: string[] = [];
    for (const ids of groups) entries.push(...(await mergeAs(actor, ids, reason)));
    return { entries };
  });
}

/** Takes one record out of its group. Those that only it held together stay together. */
async function detach(actor: Actor, id: string): Promise<boolean> {
  const { links } = (await actor.person(id, { evenHidden: true })).group;
  const own = links.filter((link) => link.verdict === 'same' && (link.low_id === id || link.high_id === id));
  const [hub = '', ...spokes] = own.map((link) => (link.low_id === id ? link.high_id : link.low_id));
  const pairs = spokes.map((spoke): [string, string] => [hub, spoke]);
  await decide(actor, await decisionsOn(actor, own, 'same'), 'same', pairs);
  return own.length > 0;
}

export function unmerge(registry: Registry, signer: Signer, id: string): Promise<void> {
  return act(registry, signer, async (actor) => {
    actor.require('caseworker');
    if (!(await detach(actor, id))) throw new Failure('not-merged', `${id} is not merged with another record.`);
  });
}

/** Decides that each of these records is another person than the rest, unmerging them if need be. */
export function markDifferent(
  registry: Registry,
  signer: Signer,
  given: readonly string[],
  reason?: string,
): Promise<Decided> {
  return act(registry, signer, async (actor) => {
    const groups = await groupsOf(actor, given);
    const ids = [...groups.keys()];
    const leads = new Set<string | undefined>();
    for (const [id, { members }] of groups) {
      if (leads.has(members[0]?.id)) await detach(actor, id);
      leads.add(members[0]?.id);
    }
    const between = [...groups.values()]
      .flatMap(({ links }) => links)
      .filter((link) => groups.has(link.low_id) && groups.has(link.high_id));
    const pairs = ids.flatMap((id, index) => ids.slice(index + 1).map((other): [string, string] => [id, other]));
    return { entries: await decide(actor, await decisionsOn(actor, between, 'same'), 'different', pairs, reason) };
  });
}

/** Undoes same-person and different-person decisions, by their entries' hashes. */
export function undoDecision(registry: Registry, signer: Signer, entries: string | readonly string[]): Promise<void> {
  return act(registry, signer, async (actor) => {
    actor.require('caseworker');
    const facts = await selectIn([entries].flat(), (hashes) =>
      selectFacts(actor.ledger.tx.db, (query) =>
        query.where(IS_DECISION).where('kind', 'in', VERDICTS).where('entries.hash', 'in', hashes),
      ),
    );
    await actor.undo(facts);
  });
}
