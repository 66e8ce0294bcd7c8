import type { Case } from '../../../shared/case.ts';
import { loadCases } from '../../registry/cases.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Rules } from '../../registry/rules.ts';
import { type LiveRecord, liveAmong } from './listed-cases.ts';

const MOST_REMEMBERED = 100_000;

function briefOf(found: Case): Case {
  const { person_record_id, source_date, full_name, sex, age, home_neighborhood, home_city, home_state } = found.person;
  const person = { person_record_id, source_date, full_name, sex, age, home_neighborhood, home_city, home_state };
  return { ...found, person, records: [], notes: [], links: [], photos: found.photos.slice(0, 1) };
}

/**
 * What a list of results shows of each person, in the public view, with no records or notes. Reading a case is most of
 * a public search's cost, so one is remembered until its row or the rules of trust change. Both are read every time.
 */
export class BriefCases {
  readonly #registry: Registry;
  #rules: Rules | undefined;
  #remembered = new Map<number, { changed: number; found: Case }>();

  constructor(registry: Registry) {
    this.#registry = registry;
  }

  /** By `num`, those of the records that the public may see now. */
  async at(nums: Iterable<number>): Promise<Map<number, Case>> {
    const live = await liveAmong(this.#registry, nums);
    const { rules } = await this.#registry.view();
    if (rules !== this.#rules || this.#remembered.size >= MOST_REMEMBERED) this.#remembered = new Map();
    this.#rules = rules;
    // If the rules change while cases load, these go to a memory that is already dropped.
    const remembered = this.#remembered;

    const briefs = new Map<number, Case>();
    const missing: LiveRecord[] = [];
    for (const record of live) {
      const brief = remembered.get(record.num);
      if (brief?.changed === record.changed) briefs.set(record.num, brief.found);
      else missing.push(record);
    }
    if (missing.length === 0) return briefs;
    const cases = await loadCases(
      this.#registry,
      missing.map(({ id }) => id),
      'public',
    );
    for (const { num, id, changed } of missing) {
      const whole = cases.get(id);
      if (!whole) continue;
      const found = briefOf(whole);
      briefs.set(num, found);
      // One record of a merged person can expire with no change to the rows of the others.
      if (found.ids.length === 1) remembered.set(num, { changed, found });
    }
    return briefs;
  }
}
