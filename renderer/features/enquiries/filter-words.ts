import type { PeopleFilter } from '../../../shared/people-filter.ts';
import { common, statusMessages } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { messages } from './messages.ts';

/** A filter in one line; empty if it lets everyone through. */
export function useFilterWords(): (filter: PeopleFilter) => string {
  const t = useMessages(messages);
  const format = useFormat();
  const word = useMessages(common);
  const status = useMessages(statusMessages);
  return ({ statuses = [], sexes = [], trust = [], minAge, maxAge, place, restrictedOnly }) =>
    format.facts([
      ...statuses.map((each) => status(each)),
      ...sexes.map((sex) => word(sex)),
      minAge !== undefined && t('fromAge', { age: minAge }),
      maxAge !== undefined && t('toAge', { age: maxAge }),
      place,
      trust.length > 0 && t('someTrust'),
      restrictedOnly && word('restricted'),
    ]);
}
