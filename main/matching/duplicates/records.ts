import type { Status } from '../../../pfif/model.ts';
import type { Constraints } from './grouping.ts';
import { Population, type Profile, type Subject } from './population.ts';

/** A record's state after a change. `subject` is absent once it is hidden. */
export interface Change {
  id: string;
  subject?: Subject;
  /** Differs whenever `subject` does. */
  version: string | number;
  mergedInto: string | null;
  status: Status | null;
  /** Records that staff said are someone else. */
  keptApartFrom: string[];
  /** Records that this one's notes say are the same person. */
  linkedTo: string[];
}

/** A relation from one id to others, which can be read backwards too. */
class Relation {
  readonly #forwards = new Map<string, readonly string[]>();
  readonly #backwards = new Map<string, Set<string>>();

  set(id: string, others: readonly string[]): void {
    for (const other of this.from(id)) {
      this.#backwards.get(other)?.delete(id);
      if (this.#backwards.get(other)?.size === 0) this.#backwards.delete(other);
    }
    for (const other of others) this.#backwards.set(other, (this.#backwards.get(other) ?? new Set<string>()).add(id));
    if (others.length > 0) this.#forwards.set(id, others);
    else this.#forwards.delete(id);
  }

  from(id: string): readonly string[] {
    return this.#forwards.get(id) ?? [];
  }

  to(id: string): Iterable<string> {
    return this.#backwards.get(id) ?? [];
  }
}

/** The live records in memory, with their statuses and what has been said about them. */
export class Records implements Constraints {
  readonly population = new Population();
  /** By the profile's index. */
  readonly #versions: Change['version'][] = [];
  readonly #statuses: (Status | null)[] = [];
  readonly #mergedInto = new Relation();
  readonly #keptApart = new Relation();
  readonly #linked = new Relation();

  /** Gives the record's profile if that is new, and so needs indexing. */
  apply({ id, subject, version, mergedInto, status, keptApartFrom, linkedTo }: Change): Profile | undefined {
    this.#mergedInto.set(id, subject && mergedInto !== null ? [mergedInto] : []);
    this.#keptApart.set(id, subject ? keptApartFrom : []);
    this.#linked.set(id, subject ? linkedTo : []);
    const known = this.population.get(id);
    if (known && subject && this.#versions[known.index] === version) {
      this.#statuses[known.index] = status;
      return undefined;
    }
    if (known) this.population.remove(known);
    if (!subject) return undefined;
    const profile = this.population.add(subject);
    this.#versions[profile.index] = version;
    this.#statuses[profile.index] = status;
    return profile;
  }

  live(ids: Iterable<string>): Profile[] {
    return Array.from(ids, (id) => this.population.get(id)).filter((profile) => profile !== undefined);
  }

  statusOf(profile: Profile): Status | null {
    return this.#statuses[profile.index] ?? null;
  }

  leadingIdOf({ id }: Profile): string {
    return this.#mergedInto.from(id)[0] ?? id;
  }

  mergedWith(profile: Profile): Profile[] {
    const leadingId = this.leadingIdOf(profile);
    return this.live([leadingId, ...this.#mergedInto.to(leadingId)]);
  }

  linkedWith({ id }: Profile): Profile[] {
    return this.live([...this.#linked.from(id), ...this.#linked.to(id)]);
  }

  areKeptApart(first: readonly Profile[], second: readonly Profile[]): boolean {
    return first.some(({ id }) =>
      this.#keptApart.from(id).some((other) => second.some((profile) => profile.id === other)),
    );
  }
}
