import { Badge, Button, Checkbox, Group, NumberInput, Popover, Stack, TextInput } from '@mantine/core';
import { ChevronDown, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { SEXES, STATUSES } from '../../../pfif/model.ts';
import { TRUST_LEVELS } from '../../../shared/case.ts';
import type { PeopleFilter } from '../../../shared/people-filter.ts';
import { useHasRole } from '../../api/session.ts';
import { common, statusMessages, trustMessages } from '../../i18n/common-messages.ts';
import { useFormat } from '../../i18n/format.ts';
import { useMessages } from '../../i18n/translate.ts';
import { changeList, countFilters } from './list-state.ts';
import { messages } from './messages.ts';

const OLDEST = 150;

function FilterMenu({ label, active, children }: { label: string; active: number; children: ReactNode }): ReactNode {
  const format = useFormat();
  return (
    <Popover position="bottom-end" shadow="md" trapFocus returnFocus>
      <Popover.Target>
        <Button variant={active ? 'light' : 'default'} px="sm" fw={500} rightSection={<ChevronDown size={15} />}>
          {label}
          {active > 0 && (
            <Badge variant="filled" circle ms={6} component="span">
              {format.number(active)}
            </Badge>
          )}
        </Button>
      </Popover.Target>
      <Popover.Dropdown>{children}</Popover.Dropdown>
    </Popover>
  );
}

interface ChoicesProps<Value> {
  label: string;
  options: readonly Value[];
  chosen: Value[] | undefined;
  nameOf(value: NoInfer<Value>): string;
  onChange(chosen: Value[]): void;
}

function Choices<Value extends string>({
  label,
  options,
  chosen = [],
  nameOf,
  onChange,
}: ChoicesProps<Value>): ReactNode {
  return (
    <Checkbox.Group label={label} value={chosen} onChange={(values) => onChange(values as Value[])}>
      <Stack gap="xs" mt={6}>
        {options.map((option) => (
          <Checkbox key={option} value={option} label={nameOf(option)} />
        ))}
      </Stack>
    </Checkbox.Group>
  );
}

export function Filters({ filter }: { filter: PeopleFilter }): ReactNode {
  const t = useMessages(messages);
  const word = useMessages(common);
  const status = useMessages(statusMessages);
  const trust = useMessages(trustMessages);
  const seesRestricted = useHasRole('caseworker');
  const change = (part: PeopleFilter): void => changeList({ filter: { ...filter, ...part } });
  const { statuses, ...others } = filter;
  const ageInput = (field: 'minAge' | 'maxAge', label: string): ReactNode => (
    <NumberInput
      label={label}
      value={filter[field] ?? ''}
      onChange={(age) => change({ [field]: age === '' ? undefined : Math.min(Number(age), OLDEST) })}
      allowNegative={false}
      allowDecimal={false}
      hideControls
    />
  );
  return (
    <>
      <FilterMenu label={t('status')} active={statuses?.length ?? 0}>
        <Choices
          label={t('status')}
          options={[...STATUSES, 'none'] as const}
          chosen={statuses}
          nameOf={status}
          onChange={(chosen) => change({ statuses: chosen })}
        />
      </FilterMenu>
      <FilterMenu label={t('filters')} active={countFilters(others)}>
        <Stack w={340}>
          <TextInput
            label={t('place')}
            description={t('placeHint')}
            maxLength={200}
            value={filter.place ?? ''}
            onChange={(event) => change({ place: event.target.value })}
          />
          <Group grow>
            {ageInput('minAge', t('ageFrom'))}
            {ageInput('maxAge', t('ageTo'))}
          </Group>
          <Group grow align="flex-start">
            <Choices
              label={t('sex')}
              options={SEXES}
              chosen={filter.sexes}
              nameOf={word}
              onChange={(sexes) => change({ sexes })}
            />
            <Choices
              label={t('source')}
              options={TRUST_LEVELS}
              chosen={filter.trust}
              nameOf={trust}
              onChange={(levels) => change({ trust: levels })}
            />
          </Group>
          {seesRestricted && (
            <Checkbox
              label={t('restrictedOnly')}
              checked={filter.restrictedOnly ?? false}
              onChange={(event) => change({ restrictedOnly: event.target.checked })}
            />
          )}
        </Stack>
      </FilterMenu>
      {countFilters(filter) > 0 && (
        <Button variant="subtle" px="xs" leftSection={<X size={15} />} onClick={() => changeList({ filter: {} })}>
          {t('clearFilters')}
        </Button>
      )}
    </>
  );
}
