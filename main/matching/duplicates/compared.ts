import type { ComparedPlace, PairDecision } from '../../../shared/api/duplicates.ts';
import type { Case } from '../../../shared/case.ts';
import type { Locator } from '../../places/locator.ts';
import { linkIdOf } from '../../registry/ids.ts';
import { latestNewsOf } from '../../registry/pooling.ts';
import { decisionOf, inForce } from '../../registry/powers.ts';
import type { Registry } from '../../registry/registry.ts';
import { selectIn } from '../../store/store.ts';

/** One record of a merged person, as it would be by itself. */
function recordAlone(found: Case, id: string): Case {
  const records = found.records.filter(({ person }) => person.person_record_id === id);
  const notes = found.notes.filter(({ note }) => note.person_record_id === id);
  const { status, lastKnownLocation } = latestNewsOf(notes.filter(({ flag }) => !flag).map(({ note }) => note));
  const photos = found.photos.filter(({ personId }) => personId === id);
  return {
    ...found,
    id,
    ids: [id],
    person: records[0]?.person ?? found.person,
    records,
    notes,
    photos,
    links: [],
    status,
    lastKnownLocation,
  };
}

/** The distinct live people behind some ids, in their order; with `asRecords`, each id's own record. */
export function sidesOf(ids: readonly string[], cases: Map<string, Case>, asRecords: boolean): Case[] {
  const sides = ids.flatMap((id) => {
    const found = cases.get(id);
    return found === undefined ? [] : [asRecords ? recordAlone(found, id) : found];
  });
  return [...new Map(sides.map((side) => [side.id, side])).values()];
}

export function placesOf(cases: readonly Case[], locator: Locator): ComparedPlace[] {
  return cases.flatMap(({ person, notes }, caseIndex) => {
    const home = locator.ofHome(person);
    const lastKnown = locator.lastKnown(notes.filter(({ flag }) => !flag).map(({ note }) => note));
    return [
      ...(home ? [{ ...home, caseIndex, kind: 'home' as const }] : []),
      ...(lastKnown ? [{ ...lastKnown, caseIndex, kind: 'last-known' as const }] : []),
    ];
  });
}

/** The standing decisions that name any of these records, oldest first. */
export async function decisionsAbout(registry: Registry, ids: readonly string[]): Promise<PairDecision[]> {
  const view = await registry.view();
  const links = await selectIn(ids, (chunk) =>
    view.db
      .selectFrom('links')
      .selectAll()
      .where((link) => link.or([link('low_id', 'in', chunk), link('high_id', 'in', chunk)]))
      .execute(),
  );
  const pairs = new Map(
    links.map((link): [string, [string, string]] => [linkIdOf(link.low_id, link.high_id), [link.low_id, link.high_id]]),
  );
  await view.load(pairs.keys());
  const { trust } = view.rules;
  const decisions = [...pairs].flatMap(([linkId, pair]) =>
    (['same', 'different'] as const).flatMap((verdict) =>
      inForce(view.factsOf(linkId), verdict, trust).map((fact) => ({ ...decisionOf(fact, trust), ids: pair, verdict })),
    ),
  );
  return decisions.sort((a, b) => a.at - b.at);
}
