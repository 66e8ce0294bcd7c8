import { type Band, type News, newsOf, type Proposal, type Reason } from '../../../shared/duplicates.ts';
import { type Group, Grouping } from './grouping.ts';
import type { Pairs } from './pairs.ts';
import type { Profile } from './population.ts';
import { isBeyondDoubt, reasonsFor } from './reasons.ts';
import type { Records } from './records.ts';
import type { Scorer } from './scorer.ts';

/** From this probability on, a person should still look; sooner if it would be news to a family. */
const POSSIBLE = 0.1;
const POSSIBLE_WITH_NEWS = 0.03;
const NEAR_CERTAIN = 0.999;
/** A vague record resembles many; only its best few are worth anyone's time. */
export const MAX_POSSIBLE_PER_PERSON = 5;

export interface FoundProposal extends Proposal {
  /** Every record, with those merged into the leading ones. */
  memberIds: string[];
  isNearCertain: boolean;
}

type Pair = readonly [Profile, Profile];

interface Bridge {
  other: Group;
  pair: Pair;
  probability: number;
  isLinked: boolean;
}

/** Turns scored pairs into the queue's items: groups that are likely one person, and possible pairs between groups. */
export class Proposer {
  readonly #records: Records;
  readonly #scorer: Scorer;
  readonly #pairs: Pairs;

  constructor(records: Records, scorer: Scorer, pairs: Pairs) {
    this.#records = records;
    this.#scorer = scorer;
    this.#pairs = pairs;
  }

  /** Every proposal that involves one of `profiles`. */
  propose(profiles: Iterable<Profile>, settled: Profile[][]): FoundProposal[] {
    const grouping = new Grouping(profiles, settled, this.#pairs, this.#scorer, this.#records);
    const proposals: FoundProposal[] = [];
    const bridged = new Map<Group, Set<Group>>();
    for (const group of grouping.groups) {
      if (group.isSettled) continue;
      if (new Set(group.members.map((member) => this.#records.leadingIdOf(member))).size > 1)
        proposals.push(this.#likely(group));
      const bridges = this.#bridgesFrom(group, grouping).filter(({ other }) => !bridged.get(other)?.has(group));
      if (bridges.length > 0) bridged.set(group, new Set(bridges.map(({ other }) => other)));
      for (const { other, pair, probability, isLinked } of bridges) {
        const weighed = grouping.weigh(group, other);
        const score = Math.min(
          probability,
          Math.max(weighed.probability, POSSIBLE),
          this.#scorer.model.likelyFrom - 0.01,
        );
        const reasons: Reason[] = [
          ...(isLinked ? ['linked' as const] : []),
          ...(weighed.hasRival ? ['severalCandidates' as const] : []),
        ];
        const members = pair.flatMap((profile) => this.#records.mergedWith(profile));
        proposals.push(this.#describe(members, 'possible', score, reasonsFor([pair], this.#scorer, reasons)));
      }
    }
    return proposals;
  }

  #likely({ members, probability }: Group): FoundProposal {
    const [first] = members as [Profile];
    const isOtherPerson = (a: Profile, b: Profile): boolean =>
      this.#records.leadingIdOf(a) !== this.#records.leadingIdOf(b);
    // Each record against the first and against the one before it: enough to show any disagreement, and linear.
    const pairs = members
      .flatMap((member, at): Pair[] =>
        at > 1
          ? [
              [member, first],
              [member, members[at - 1] as Profile],
            ]
          : [[member, first]],
      )
      .filter(([a, b]) => isOtherPerson(a, b));
    const isLinked = members.some((a) =>
      this.#records.linkedWith(a).some((b) => members.includes(b) && isOtherPerson(a, b)),
    );
    return this.#describe(members, 'likely', probability, reasonsFor(pairs, this.#scorer, isLinked ? ['linked'] : []));
  }

  /** The best pair towards each neighbouring group that deserves a look. */
  #bridgesFrom(group: Group, grouping: Grouping): Bridge[] {
    const best = new Map<Group, Bridge>();
    const offer = (pair: Pair, probability: number, isLinked: boolean): void => {
      const other = grouping.groupOf(pair[1]);
      if (other === undefined || other === group) return;
      const known = best.get(other);
      if (known && (known.isLinked || (!isLinked && known.probability >= probability))) return;
      // A refusal rules out the two people it names, whoever else they resemble.
      if (this.#records.areKeptApart(this.#records.mergedWith(pair[0]), this.#records.mergedWith(pair[1]))) return;
      best.set(other, { other, pair, probability, isLinked });
    };
    for (const member of group.members) {
      for (const linked of this.#records.linkedWith(member))
        offer([member, linked], this.#scorer.probability(member, linked), true);
      for (const [other, probability] of this.#pairs.of(member)) {
        const isWorthLooking =
          probability >= POSSIBLE || (probability >= POSSIBLE_WITH_NEWS && this.#newsOf([member, other]) !== 'none');
        if (isWorthLooking) offer([member, other], probability, false);
      }
    }
    return [...best.values()]
      .sort((a, b) => b.probability - a.probability)
      .filter((bridge, rank) => bridge.isLinked || rank < MAX_POSSIBLE_PER_PERSON);
  }

  #newsOf(members: readonly Profile[]): News {
    return newsOf(members.map((member) => this.#records.statusOf(member)));
  }

  #describe(members: readonly Profile[], band: Band, score: number, reasons: Reason[]): FoundProposal {
    const news = this.#newsOf(members);
    return {
      ids: [...new Set(members.map((member) => this.#records.leadingIdOf(member)))].sort(),
      memberIds: members.map(({ id }) => id),
      score,
      band,
      news,
      reasons,
      isNearCertain: score >= NEAR_CERTAIN && news === 'none' && members.length === 2 && isBeyondDoubt(reasons),
    };
  }
}
