import { setImmediate } from 'node:timers/promises';
import { sql } from 'kysely';
import { chunksOf } from '../../../shared/collections.ts';
import type { Tier } from '../../../shared/router-visit.ts';
import { HOUR } from '../../../shared/time.ts';
import type { Node } from '../../node/node.ts';
import { loadCases } from '../../registry/cases.ts';
import { listedPeople } from '../../registry/people-query.ts';
import type { Flag } from '../../store/tables.ts';
import { knownBundlesOf } from '../bundle-store.ts';
import { toldOfNote, toldOfPerson } from '../phone/conventions.ts';
import { phoneMessagesOf } from '../phone/from-records.ts';
import { PHONE_SERVICE } from '../services.ts';
import { type Budget, RENEWAL_MARGIN } from './budget.ts';
import type { Draft, RouterView } from './draft.ts';
import { type KnownBundle, type Telling, tellingsOf, tierOf } from './telling.ts';
import { untouchedAmong } from './untouched.ts';

const PAGE = 500;

interface Want {
  tier: Tier;
  /** The date of the latest thing known about the person. */
  date: string;
  tellings: Telling[];
}

/** Chooses, for one router, what phones should hear. Each choice starts from the public view as it is now. */
export class PhonePublisher {
  readonly heldBack: Record<Tier, number> = { news: 0, sought: 0, others: 0 };
  readonly #node: Node;
  readonly #isRelay: boolean;
  /** Records of which this router lacked nothing, with their change counter at the time. */
  readonly #settled = new Map<string, number>();
  #settledSince = 0;
  #wants: Want[] = [];

  constructor(node: Node, isRelay: boolean) {
    this.#node = node;
    this.#isRelay = isRelay;
  }

  /** Finds what the router lacks of the people whom the network already knows. */
  async review(router: RouterView): Promise<void> {
    const now = this.#node.clock.now();
    if (Math.abs(now - this.#settledSince) > HOUR) {
      this.#settled.clear();
      this.#settledSince = now;
    }
    const known = await this.#node.store.read
      .selectFrom('persons')
      .select(['id', 'changed', 'origin'])
      .select(
        sql<Flag>`case when merged_into is null and not exists (select 1 from persons as twin where twin.merged_into = persons.id) then 1 else 0 end`.as(
          'isAlone',
        ),
      )
      .where('id', 'in', (query) => query.selectFrom('bundles').select('person_id').where('person_id', 'is not', null))
      .execute();
    const changed = known.filter(({ id, changed }) => this.#settled.get(id) !== changed);
    const unsure: string[] = [];
    for (const page of chunksOf(changed, PAGE)) {
      const plain = page.filter(({ origin, isAlone }) => origin === 'phone' && isAlone).map(({ id }) => id);
      const untouched = await untouchedAmong(this.#node.store.read, await this.#knownBundles(plain, router));
      unsure.push(...page.map(({ id }) => id).filter((id) => !untouched.has(id)));
      await setImmediate();
    }
    this.#wants = await this.#wantsOf(unsure, router);
    const lacking = new Set(this.#wants.flatMap(({ tellings }) => tellings.map(({ personId }) => personId)));
    for (const { id, changed: counter } of changed) if (!lacking.has(id)) this.#settled.set(id, counter);
  }

  /** Adds one tier to the draft, newest first, as far as the budget goes. */
  async choose(tier: Tier, router: RouterView, budget: Budget, draft: Draft): Promise<void> {
    const { ids, count } = tier === 'news' ? { ids: [], count: 0 } : await this.#untold(tier, budget.room(tier));
    const wants = [...this.#wants.filter((want) => want.tier === tier), ...(await this.#wantsOf(ids, router))];
    wants.sort((a, b) => Date.parse(b.date) - Date.parse(a.date));
    const refused = wants.filter((want) => !add(want, budget, draft));
    this.heldBack[tier] = refused.length + count - ids.length;
  }

  /** The newest people in a tier of whom no bundle has ever told, and how many there are in all. */
  async #untold(tier: Tier, most: number): Promise<{ ids: string[]; count: number }> {
    const sought = sql`coalesce(persons.status, '') in ('information_sought', 'believed_missing')`;
    const untold = listedPeople(this.#node.store.read, { audience: 'public', now: this.#node.clock.now() })
      .where(tier === 'sought' ? sql<boolean>`${sought}` : sql<boolean>`not (${sought})`)
      .where(sql<boolean>`not exists (select 1 from bundles where bundles.person_id = persons.id)`)
      .where(
        sql<boolean>`not exists (select 1 from persons as twin join bundles on bundles.person_id = twin.id where twin.merged_into = persons.id)`,
      );
    const rows = most > 0 ? await untold.select('id').orderBy('source_date', 'desc').limit(most).execute() : [];
    const ids = rows.map(({ id }) => id);
    if (ids.length < most) return { ids, count: ids.length };
    const { count } = await untold.select((row) => row.fn.countAll<number>().as('count')).executeTakeFirstOrThrow();
    return { ids, count: Math.max(count, ids.length) };
  }

  async #wantsOf(ids: string[], router: RouterView): Promise<Want[]> {
    const wants: Want[] = [];
    const seen = new Set<string>();
    for (const page of chunksOf(ids, PAGE)) {
      const cases = [...(await loadCases(this.#node.registry, page, 'public')).values()];
      const known = await this.#knownBundles(
        cases.flatMap((found) => found.ids),
        router,
      );
      for (const found of cases) {
        if (seen.has(found.id)) continue;
        seen.add(found.id);
        const tellings = tellingsOf(found, (id) => known.get(id) ?? []);
        const date = found.notes.at(-1)?.note.source_date ?? found.person.source_date;
        if (tellings.length > 0) wants.push({ tier: tierOf(found, tellings), date, tellings });
      }
      await setImmediate();
    }
    return wants;
  }

  async #knownBundles(personIds: string[], router: RouterView): Promise<Map<string, KnownBundle[]>> {
    const freshUntil = this.#node.clock.now() + RENEWAL_MARGIN;
    const rows = await knownBundlesOf(this.#node.store.read, new Set(personIds));
    const describe = ({ id, isOurs, isFromCentre, told, expiresAt, hasBytes }: (typeof rows)[number]): KnownBundle => {
      const isFresh = expiresAt > freshUntil;
      // A relay hears of no takedown, so it never renews in its own name what others have said.
      const isInPlace = (isFresh && router.has(id)) || (this.#isRelay && !isOurs);
      return { id, isOurs, isFromCentre, told, isInPlace, isReusable: isOurs && isFresh && hasBytes };
    };
    return new Map([...Map.groupBy(rows, (row) => row.personId)].map(([id, own]) => [id, own.map(describe)]));
  }
}

function add({ tier, tellings }: Want, budget: Budget, draft: Draft): boolean {
  if (budget.room(tier) === 0 && tellings.some(({ fresh }) => fresh)) return false;
  const messages = tellings.flatMap(({ personId, fresh }) =>
    fresh
      ? phoneMessagesOf(fresh.person, fresh.notes).map((message) => ({ ...message, personId, person: fresh.person }))
      : [],
  );
  const reused = tellings.flatMap((telling) => telling.reused);
  if (!budget.spend(tier, messages.length, reused.length)) return false;
  draft.outgoing.push(...reused.map((id) => ({ id, cargo: tier })));
  for (const { personId, person, notes, items } of messages) {
    const contents = [toldOfPerson(person), ...notes.map(toldOfNote)];
    draft.make({ service: PHONE_SERVICE, cargo: tier, person_id: personId, contents }, items);
  }
  return true;
}
