import type { Case } from '../../../shared/case.ts';
import { exportedPersonsOf } from '../../exchange/exported.ts';
import type { ExportedPerson } from '../../exchange/formats.ts';
import type { Node } from '../../node/node.ts';
import { loadCases } from '../../registry/cases.ts';
import { hasPlaceholder, placeholderOf } from '../../registry/placeholders.ts';
import { domainSetting } from '../../registry/settings.ts';
import { selectIn } from '../../store/store.ts';

export type Outsider = 'partner' | 'public';

export async function publishedOf(node: Node, cases: Iterable<Case>, audience: Outsider): Promise<ExportedPerson[]> {
  const domain = await domainSetting.read(node.store.read);
  return [...new Set(cases)].flatMap((found) => exportedPersonsOf(found, { audience, domain }));
}

/** These persons, and any merged with them, as outsiders get them. A restricted one is simply not there. */
export async function loadPublished(
  node: Node,
  ids: readonly string[],
  audience: Outsider,
): Promise<Map<string, ExportedPerson>> {
  const cases = await loadCases(node.registry, ids, audience);
  const persons = await publishedOf(node, cases.values(), audience);
  const published = new Map(persons.map((each) => [each.person.person_record_id, each]));
  const gone = ids.filter((id) => !published.has(id));
  const { read } = node.store;
  const rows = await selectIn(gone, (some) =>
    read.selectFrom('persons').selectAll().where('id', 'in', some).where('restricted', '=', 0).execute(),
  );
  const domain = await domainSetting.read(read);
  for (const row of rows)
    if (hasPlaceholder(row, domain)) published.set(row.id, { person: placeholderOf(row), notes: [] });
  return published;
}
