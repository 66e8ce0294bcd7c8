import { Checkbox, Skeleton, Text } from '@mantine/core';
import { type MouseEvent, memo, type ReactNode } from 'react';
import type { PersonSummary, SearchHit } from '../../../shared/api/people.ts';
import { PersonLine, useSexAndAge } from '../../components/person-line.tsx';
import { StatusBadge } from '../../components/status-badge.tsx';
import { TimeAgo } from '../../components/time-ago.tsx';
import { TrustBadge } from '../../components/trust-badge.tsx';
import { common } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { isolated, useMessages } from '../../i18n/translate.ts';
import { navigate, personPath } from '../../shell/location.ts';
import { messages } from './messages.ts';
import classes from './people.module.css';

export const ROW_HEIGHT = 54;
export const COLUMNS = 6;

export type ListedPerson = PersonSummary & Partial<Pick<SearchHit, 'matchedOn'>>;

interface PersonRowProps {
  index: number;
  /** Absent while its page loads. */
  person: ListedPerson | undefined;
  isSelected: boolean;
  onToggle(id: string): void;
}

export const PersonRow = memo(function PersonRow({ index, person, isSelected, onToggle }: PersonRowProps): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const sexAndAge = useSexAndAge();
  const format = useFormat();
  const row = {
    className: classes.row,
    style: { height: ROW_HEIGHT },
    'aria-rowindex': index + 2,
    'data-index': index,
  };
  if (!person) {
    return (
      <tr {...row}>
        <td colSpan={COLUMNS}>
          <Skeleton height={12} width="30%" ms={44} animate={false} />
        </td>
      </tr>
    );
  }
  const { id, matchedOn = 'name', records } = person;
  const facts = format.facts([
    matchedOn !== 'name' && t(matchedOn),
    sexAndAge(person),
    records > 1 && t('merged', { count: records }),
    ...person.otherNames.map(isolated),
  ]);
  function open(event: MouseEvent): void {
    if (!(event.target as Element).closest('a, td:first-child')) navigate(personPath(id));
  }
  return (
    <tr {...row} data-selected={isSelected || undefined} onClick={open}>
      <td>
        <Checkbox
          ms={4}
          aria-label={t('select', { name: person.name || word('noName') })}
          checked={isSelected}
          onChange={() => onToggle(id)}
        />
      </td>
      <td>
        <PersonLine person={person}>{facts}</PersonLine>
      </td>
      <td title={person.home}>
        <bdi>{person.home}</bdi>
      </td>
      <td>
        <StatusBadge status={person.status} />
        {person.location && (
          <Text size="xs" c="dimmed" truncate title={person.location}>
            <bdi>{person.location}</bdi>
          </Text>
        )}
      </td>
      <td>
        <TrustBadge trust={person.trust} />
      </td>
      <td>
        <Text size="xs" c="dimmed" truncate>
          <TimeAgo at={person.updatedAt} />
        </Text>
      </td>
    </tr>
  );
});
