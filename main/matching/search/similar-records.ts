import { type Person, toPfifTime } from '../../../pfif/model.ts';
import { asAge, asBirthDate } from '../../../pfif/values.ts';
import { birthRangeOf } from '../../../shared/age.ts';
import { MAX_QUERY_LENGTH } from '../../../shared/api/people.ts';
import type { Case } from '../../../shared/case.ts';
import type { Audience } from '../../../shared/roles.ts';
import { YEAR } from '../../../shared/time.ts';
import type { Registry } from '../../registry/registry.ts';
import { foldName } from '../names/index.ts';
import { writtenNamesOf } from './person-names.ts';
import { namesSomeone, searchPeople } from './search.ts';

export type Draft = Partial<Person>;

const MOST_SHOWN = 5;
const MOST_NAMES_TRIED = 3;
const NAMESAKES_WEIGHED = 40;
const LEAST_NAME_SCORE = 0.7;
/** People guess ages, so this many years apart still agrees. */
const AGE_SLACK = 3 * YEAR;
/** What each fact adds to the name's score if it agrees, and takes away if it differs. */
const WEIGHTS = { sex: [0.01, 0.08], birth: [0.08, 0.15], town: [0.04, 0.03] } as const;

function agreement(draft: Person, { person }: Case): number {
  const [born, otherBorn] = [birthRangeOf(draft), birthRangeOf(person)];
  const agrees = {
    sex: draft.sex && person.sex && draft.sex === person.sex,
    birth: born && otherBorn && born.from - AGE_SLACK <= otherBorn.to && otherBorn.from <= born.to + AGE_SLACK,
    town:
      draft.home_city && person.home_city
        ? foldName(person.home_city).startsWith(foldName(draft.home_city))
        : undefined,
  };
  return Object.entries(WEIGHTS).reduce((sum, [fact, [gain, loss]]) => {
    const verdict = agrees[fact as keyof typeof WEIGHTS];
    return verdict === undefined ? sum : sum + (verdict ? gain : -loss);
  }, 0);
}

/** Records that may be the person being typed in, likeliest first. Other facts order the names but rule no one out. */
export async function similarRecords(registry: Registry, draft: Draft, audience: Audience): Promise<Case[]> {
  const typed: Person = {
    ...draft,
    person_record_id: draft.person_record_id ?? '',
    full_name: draft.full_name ?? '',
    source_date: toPfifTime(registry.clock.now()),
    age: asAge(draft.age ?? ''),
    date_of_birth: asBirthDate(draft.date_of_birth ?? ''),
  };
  const scored = new Map<string, { found: Case; score: number }>();
  for (const name of writtenNamesOf(typed).filter(namesSomeone).slice(0, MOST_NAMES_TRIED)) {
    const query = name.slice(0, MAX_QUERY_LENGTH);
    const { hits } = await searchPeople(registry, {
      query,
      audience,
      limit: NAMESAKES_WEIGHED,
      leastScore: LEAST_NAME_SCORE,
    });
    for (const { found, score: nameScore, matchedOn } of hits) {
      const score = nameScore + agreement(typed, found);
      if (matchedOn !== 'name' || found.ids.includes(typed.person_record_id)) continue;
      if (score > (scored.get(found.id)?.score ?? 0)) scored.set(found.id, { found, score });
    }
  }
  return [...scored.values()]
    .sort((a, b) => b.score - a.score)
    .slice(0, MOST_SHOWN)
    .map(({ found }) => found);
}
