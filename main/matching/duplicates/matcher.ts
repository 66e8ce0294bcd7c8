import type { Node } from '../../node/node.ts';
import { loadGazetteer } from '../../places/gazetteer.ts';
import { listPlaces } from '../../registry/place-actions.ts';
import { foldName } from '../names/index.ts';
import { changedIds, readChanges } from './feed.ts';
import { Pairs } from './pairs.ts';
import type { Profile } from './population.ts';
import { isQueueCurrent, latestChange, METHOD, progressSetting, type QueueProgress } from './progress.ts';
import { type FoundProposal, Proposer } from './proposing.ts';
import { Records } from './records.ts';
import { Scorer } from './scorer.ts';
import { membersAround, replaceProposals } from './stored-proposals.ts';
import type { Atlas } from './towns.ts';

/** The weights are learnt again, and every record compared, once the register has grown or shrunk by this share. */
const RELEARN_SHARE = 0.25;

export interface MatchOptions {
  /** Compares every record again, however little has changed. */
  rebuild?: boolean;
  onProgress?(progress: { done: number; total: number }): void;
}

interface Result {
  found: FoundProposal[];
  /** The records whose proposals these replace. */
  scope: string[] | 'all';
}

/** The centre's own places first, then the gazetteer's towns. */
async function loadAtlas({ registry }: Node): Promise<Atlas> {
  const own = Map.groupBy(await listPlaces(registry), ({ name }) => foldName(name));
  const gazetteer = await loadGazetteer();
  return (name) => own.get(name) ?? gazetteer.named(name);
}

/** Keeps the stored queue in step with the records. It holds them all in memory, so a new one costs only its own comparisons. */
export class Matcher {
  readonly #node: Node;
  #records = new Records();
  #scorer: Scorer | undefined;
  #loadedUpTo = 0;

  constructor(node: Node) {
    this.#node = node;
  }

  /** Brings the queue up to date with the records as they are now. Calls must not overlap, but processes may. */
  async catchUp({ rebuild = false, onProgress }: MatchOptions = {}): Promise<void> {
    const { store } = this.#node;
    while (rebuild || !(await isQueueCurrent(store.read))) {
      const before = await progressSetting.read(store.read);
      await this.#load();
      const { size } = this.#records.population;
      const changed = await this.#changedSince(before);
      const isFullPass = rebuild || changed === 'all';
      await this.#placeTowns(isFullPass);
      const { found, scope } = isFullPass ? this.#matchAll(onProgress) : await this.#matchAround(changed);
      const after = {
        method: METHOD,
        cursor: this.#loadedUpTo,
        sizeAtFullPass: scope === 'all' ? size : before.sizeAtFullPass,
      };
      const isStored = await store.write(async (tx) => {
        // A partial result only fits the queue that it was worked out from.
        if (scope !== 'all' && (await progressSetting.read(tx.db)).cursor !== before.cursor) return false;
        await replaceProposals(tx, found, scope);
        await progressSetting.write(tx, after);
        return true;
      });
      if (isStored) return;
    }
  }

  async #load(): Promise<void> {
    const latest = await latestChange(this.#node.store.read);
    if (latest < this.#loadedUpTo) [this.#records, this.#scorer, this.#loadedUpTo] = [new Records(), undefined, 0];
    for await (const { changes, cursor } of readChanges(this.#node, this.#loadedUpTo, latest)) {
      for (const change of changes) {
        const added = this.#records.apply(change);
        if (added) this.#scorer?.countNamesake(added);
      }
      this.#loadedUpTo = cursor;
    }
  }

  /** A full pass takes in the places that staff have named since. */
  async #placeTowns(afresh: boolean): Promise<void> {
    const { population } = this.#records;
    if (population.vocabularies.town.size > 1 && (afresh || !population.atlas))
      population.atlas = await loadAtlas(this.#node);
  }

  async #changedSince({ method, cursor, sizeAtFullPass }: QueueProgress): Promise<string[] | 'all'> {
    const limit = sizeAtFullPass * RELEARN_SHARE;
    if (
      method !== METHOD ||
      cursor > this.#loadedUpTo ||
      Math.abs(this.#records.population.size - sizeAtFullPass) >= limit
    )
      return 'all';
    const ids = await changedIds(this.#node.store.read, cursor, this.#loadedUpTo);
    return ids.length >= limit ? 'all' : ids;
  }

  #matchAll(onProgress: MatchOptions['onProgress']): Result {
    const records = this.#records;
    const { profiles } = records.population;
    this.#scorer = new Scorer(records.population);
    const pairs = new Pairs(this.#scorer);
    pairs.scoreAll((done) => onProgress?.({ done, total: profiles.length }));
    const involved = profiles
      .filter((profile) => profile !== undefined)
      .filter((profile) => pairs.of(profile).size > 0 || records.linkedWith(profile).length > 0);
    return { found: new Proposer(records, this.#scorer, pairs).propose(involved, []), scope: 'all' };
  }

  /** Regroups the changed records with whatever they resemble or were proposed with. Groups further out stay as they are. */
  async #matchAround(changed: string[]): Promise<Result> {
    const records = this.#records;
    const db = this.#node.store.read;
    this.#scorer ??= new Scorer(records.population);
    const pairs = new Pairs(this.#scorer);
    const idsOf = (profiles: Iterable<Profile>): string[] => Array.from(profiles, ({ id }) => id);
    const withMerged = (profiles: Profile[]): Set<Profile> =>
      new Set(profiles.flatMap((profile) => records.mergedWith(profile)));
    const neighboursOf = (profiles: Iterable<Profile>): Profile[] =>
      [...profiles].flatMap((profile) => [...pairs.of(profile).keys(), ...records.linkedWith(profile)]);

    const touched = withMerged(records.live(changed));
    for (const profile of touched) pairs.scoreAround(profile);
    const proposedWith = records.live((await membersAround(db, changed)).flat());
    const near = withMerged([...touched, ...neighboursOf(touched), ...proposedWith]);
    const core = withMerged([...near, ...records.live((await membersAround(db, idsOf(near), 'likely')).flat())]);
    for (const profile of core) if (!touched.has(profile)) pairs.scoreAround(profile);
    // A pair that was found from its far end must not be lost for being looked at from this one.
    for (const ids of await membersAround(db, idsOf(core))) {
      const members = records.live(ids);
      for (const [at, member] of members.entries())
        for (const other of members.slice(0, at)) pairs.score(member, other);
    }

    const around = neighboursOf(core).filter((profile) => !core.has(profile));
    const settled = [
      ...(await membersAround(db, idsOf(around), 'likely')).map((ids) => records.live(ids)),
      ...around.map((profile) => records.mergedWith(profile)),
    ];
    const found = new Proposer(records, this.#scorer, pairs).propose(core, settled);
    return { found, scope: [...changed, ...idsOf(core)] };
  }
}
