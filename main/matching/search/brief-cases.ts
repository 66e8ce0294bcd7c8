import type { Case } from '../../../shared/case.ts';
import { loadCases } from '../../registry/cases.ts';
import type { Registry } from '../../registry/registry.ts';
import type { Rules } from '../../registry/rules.ts';

const MOST_REMEMBERED = 100_000;

/** A leading id, and the `changed` of a row of that person as just read from the store. */
export interface Stamped {
  id: string;
  changed: number;
}

interface Memory {
  rules: Rules;
  cases: Map<string, { changed: number; found: Case }>;
}

const memories = new WeakMap<Registry, Memory>();

function briefOf(found: Case): Case {
  const { person_record_id, source_date, full_name, sex, age, home_neighborhood, home_city, home_state } = found.person;
  const person = { person_record_id, source_date, full_name, sex, age, home_neighborhood, home_city, home_state };
  return { ...found, person, records: [], notes: [], links: [], photos: found.photos.slice(0, 1) };
}

/**
 * What a list of results shows of each person, in the public view. Reading a case is most of a public search's cost,
 * so one is remembered until its row or the rules of trust change.
 */
export async function loadBriefCases(registry: Registry, wanted: Stamped[]): Promise<Map<string, Case>> {
  const { rules } = await registry.view();
  const earlier = memories.get(registry);
  const memory: Memory = earlier?.rules === rules ? earlier : { rules, cases: new Map() };
  memories.set(registry, memory);
  if (memory.cases.size >= MOST_REMEMBERED) memory.cases.clear();

  const briefs = new Map<string, Case>();
  for (const { id, changed } of wanted) {
    const remembered = memory.cases.get(id);
    if (remembered?.changed === changed) briefs.set(id, remembered.found);
  }
  const missing = new Map(wanted.filter(({ id }) => !briefs.has(id)).map(({ id, changed }) => [id, changed]));
  for (const [id, whole] of missing.size > 0 ? await loadCases(registry, missing.keys(), 'public') : []) {
    const found = briefOf(whole);
    briefs.set(id, found);
    // One record of a merged person can expire with no change to the rows of the others.
    if (found.ids.length === 1) memory.cases.set(id, { changed: missing.get(id) as number, found });
  }
  return briefs;
}
