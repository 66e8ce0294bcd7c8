import { type Person, toPfifTime } from '../../pfif/model.ts';
import { domainOf } from '../../pfif/values.ts';
import type { Audience } from '../../shared/roles.ts';
import { pagesBy } from '../store/paging.ts';
import type { PersonRow } from '../store/tables.ts';
import type { Registry } from './registry.ts';
import { DEFAULT_DOMAIN, domainSetting } from './settings.ts';

const PAGE_SIZE = 2000;

type Dated = Pick<PersonRow, 'id' | 'entry_date' | 'source_date' | 'expires_at'>;

/** What PFIF publishes in place of a record that is gone. */
export function placeholderOf({ id, entry_date: entered, source_date: changed, expires_at: expiry }: Dated): Person {
  return {
    person_record_id: id,
    entry_date: toPfifTime(entered),
    expiry_date: toPfifTime(expiry > 0 && expiry <= entered ? expiry : Math.min(changed, entered)),
    source_date: toPfifTime(changed),
    full_name: '',
  };
}

/** A withdrawn clone is only a mistake of ours: a placeholder would delete a record that is live at its home. */
export function hasPlaceholder(
  { id, hidden_reason: reason }: Pick<PersonRow, 'id' | 'hidden_reason'>,
  ownDomain: string,
): boolean {
  if (reason === 'withdrawn' || reason === 'blocked') return [DEFAULT_DOMAIN, ownDomain].includes(domainOf(id));
  return reason !== null && reason !== 'absent';
}

/** The placeholders that an audience may see, a page at a time. */
export async function* streamPlaceholders({ store }: Registry, audience: Audience): AsyncGenerator<Person[]> {
  const ownDomain = await domainSetting.read(store.read);
  const hidden = store.read.selectFrom('persons').selectAll().where('hidden_reason', 'is not', null);
  const page = hidden.orderBy('num').limit(PAGE_SIZE);
  for await (const rows of pagesBy('num', 0, (after) => page.where('num', '>', after).execute())) {
    yield rows
      .filter((row) => hasPlaceholder(row, ownDomain) && (audience === 'staff' || !row.restricted))
      .map(placeholderOf);
  }
}
