import { MAX_GROUP_SIZE } from '../../../shared/duplicates.ts';
import type { Pairs } from './pairs.ts';
import type { Profile } from './population.ts';
import type { Scorer } from './scorer.ts';

/** Groups are considered strongest link first, in these steps of the mean probability over their pairs. */
const STEPS = [0.999, 0.99, 0.9, 0.7, 0.5, 0.3, 0.15, 0.05];
/** A rival's link is nearly as strong as the partner's, and the two are clearly not each other. */
const RIVAL_STRENGTH = 0.8;
const CLEARLY_APART = 0.005;
const FAR_APART_YEARS = 5;

/** What staff have decided. */
export interface Constraints {
  /** The records already merged with this one, itself included. */
  mergedWith(profile: Profile): readonly Profile[];
  /** Whether staff have said that someone in one list is not someone in the other. */
  areKeptApart(first: readonly Profile[], second: readonly Profile[]): boolean;
}

export interface Group {
  members: Profile[];
  /** The probability of the weakest step that built the group; 1 for what staff have merged. */
  probability: number;
  /** The sum of the probabilities of the pairs between this group and each neighbour. */
  links: Map<Group, number>;
  /** A neighbour of the records being regrouped: it stays as it is. */
  isSettled: boolean;
}

function strength(a: Group, b: Group): number {
  return (a.links.get(b) ?? 0) / (a.members.length * b.members.length);
}

function areBornFarApart(a: Group, b: Group): boolean {
  const yearsOf = ({ members }: Group): number[] => members.flatMap(({ birth }) => birth?.year ?? []);
  const others = yearsOf(b);
  const gaps = yearsOf(a).flatMap((year) => others.map((other) => Math.abs(year - other)));
  return gaps.length > 0 && gaps.every((gap) => gap > FAR_APART_YEARS);
}

function absorb(group: Group, other: Group, probability: number): void {
  group.members.push(...other.members);
  group.probability = Math.min(group.probability, other.probability, probability);
  group.links.delete(other);
  for (const [neighbour, sum] of other.links) {
    if (neighbour === group) continue;
    const total = (group.links.get(neighbour) ?? 0) + sum;
    neighbour.links.delete(other);
    neighbour.links.set(group, total);
    group.links.set(neighbour, total);
  }
}

/** Groups records. Two groups join only if they match as wholes, so one vague record cannot chain strangers together. */
export class Grouping {
  readonly groups = new Set<Group>();
  readonly #groupOf = new Map<Profile, Group>();
  /** For each refused pair of groups, its combined size then: it is asked again only once either side has grown. */
  readonly #refusals = new Map<string, number>();
  readonly #scorer: Scorer;
  readonly #constraints: Constraints;

  /** `settled` holds the groups around `profiles` that are not up for change. */
  constructor(
    profiles: Iterable<Profile>,
    settled: Profile[][],
    pairs: Pairs,
    scorer: Scorer,
    constraints: Constraints,
  ) {
    this.#scorer = scorer;
    this.#constraints = constraints;
    for (const profile of profiles) this.#start(constraints.mergedWith(profile), false);
    for (const members of settled) this.#start(members, true);
    for (const [profile, group] of this.#groupOf) {
      for (const [neighbour, probability] of pairs.of(profile)) {
        const other = this.#groupOf.get(neighbour);
        if (other !== undefined && other !== group) group.links.set(other, (group.links.get(other) ?? 0) + probability);
      }
    }
    for (const step of STEPS) {
      for (const group of this.groups) while (!group.isSettled && this.#joinBest(group, step));
    }
  }

  groupOf(profile: Profile): Group | undefined {
    return this.#groupOf.get(profile);
  }

  /** The probability that two groups are one person, and whether a rival for either lowered it. */
  weigh(a: Group, b: Group): { probability: number; hasRival: boolean } {
    const odds = this.#scorer.pooledOdds(a.members, b.members);
    const rivals = odds < 1 ? 0 : Math.max(this.#rivalOdds(a, b), this.#rivalOdds(b, a));
    return { probability: odds / (1 + odds + rivals), hasRival: rivals > odds / 10 };
  }

  #start(profiles: readonly Profile[], isSettled: boolean): void {
    const members = profiles.filter((profile) => !this.#groupOf.has(profile));
    if (members.length === 0) return;
    const group: Group = { members, probability: 1, links: new Map(), isSettled };
    for (const member of members) this.#groupOf.set(member, group);
    this.groups.add(group);
  }

  /** A record that fits two different people equally well is likely to be neither in particular. */
  #rivalOdds(group: Group, partner: Group): number {
    const least = strength(group, partner) * RIVAL_STRENGTH;
    let odds = 0;
    for (const rival of group.links.keys()) {
      if (rival === partner || strength(group, rival) < least) continue;
      if (this.#constraints.areKeptApart(group.members, rival.members)) continue;
      if (this.#areOtherPeople(rival, partner)) odds += this.#scorer.pooledOdds(group.members, rival.members);
    }
    return odds;
  }

  #areOtherPeople(a: Group, b: Group): boolean {
    if (this.#constraints.areKeptApart(a.members, b.members)) return true;
    const doubtedFrom = areBornFarApart(a, b) ? this.#scorer.model.likelyFrom : CLEARLY_APART;
    return (
      strength(a, b) < doubtedFrom && this.#scorer.pooledOdds(a.members, b.members) < doubtedFrom / (1 - doubtedFrom)
    );
  }

  #joinBest(group: Group, step: number): boolean {
    const offers = [...group.links.keys()].filter((other) => !other.isSettled && strength(group, other) >= step);
    for (const other of offers.sort((a, b) => strength(group, b) - strength(group, a))) {
      const key = [group.members[0]?.index, other.members[0]?.index].sort().join();
      const size = group.members.length + other.members.length;
      if (size > MAX_GROUP_SIZE || this.#refusals.get(key) === size) continue;
      const probability = this.#constraints.areKeptApart(group.members, other.members)
        ? 0
        : this.weigh(group, other).probability;
      if (probability < this.#scorer.model.likelyFrom) {
        this.#refusals.set(key, size);
        continue;
      }
      absorb(group, other, probability);
      for (const member of other.members) this.#groupOf.set(member, group);
      this.groups.delete(other);
      return true;
    }
    return false;
  }
}
