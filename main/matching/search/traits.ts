import { SEXES, STATUSES } from '../../../pfif/model.ts';
import { TRUST_LEVELS } from '../../../shared/case.ts';
import type { PeopleFilter } from '../../../shared/people-filter.ts';
import type { Audience } from '../../../shared/roles.ts';
import { DAY, YEAR } from '../../../shared/time.ts';
import type { PersonRow } from '../../store/tables.ts';
import { foldName } from '../names/index.ts';
import { FIELD, type PersonTable } from './person-table.ts';

const TRAITS = [...STATUSES, 'none', ...SEXES, ...TRUST_LEVELS, 'restricted', 'dated'] as const;
type Trait = (typeof TRAITS)[number];

function bitsOf(traits: readonly (Trait | null | false)[]): number {
  return traits.reduce((bits, trait) => (trait ? bits | (1 << TRAITS.indexOf(trait)) : bits), 0);
}

const RESTRICTED = bitsOf(['restricted']);
const DATED = bitsOf(['dated']);

export function traitsOf(row: PersonRow): number {
  return bitsOf([
    row.status ?? 'none',
    row.sex,
    // A merged record counts at its leader's level of trust, which its row does not hold.
    ...(row.merged_into === null ? [row.trust] : TRUST_LEVELS),
    row.restricted === 1 && 'restricted',
    row.born_from !== null && 'dated',
  ]);
}

export function isStaffView(audience: Audience): boolean {
  return audience === 'staff' || audience === 'volunteer';
}

export function dayOf(epochMs: number): number {
  return Math.floor(epochMs / DAY);
}

function placeTest(table: PersonTable, place: string): (id: number) => boolean {
  const verdicts = new Int8Array(table.places.texts.length);
  return (id) => {
    verdicts[id] ||= (table.places.texts[id] as string).includes(place) ? 1 : -1;
    return verdicts[id] === 1;
  };
}

/**
 * Rules out, from memory, nearly everyone that the filter would. It errs towards letting through: the store has the
 * last word.
 */
export function roughFilter(
  table: PersonTable,
  { filter, audience, now }: { filter: PeopleFilter; audience: Audience; now: number },
): (num: number) => boolean {
  const lists = [filter.statuses, filter.sexes, filter.trust, filter.restrictedOnly ? (['restricted'] as const) : []];
  const needed = lists.map((traits) => bitsOf(traits ?? [])).filter((bits) => bits !== 0);
  const { minAge, maxAge } = filter;
  if (minAge !== undefined || maxAge !== undefined) needed.push(DATED);
  const today = dayOf(now);
  const bornBy = dayOf(now - (minAge ?? -1000) * YEAR) + 1;
  const bornAfter = dayOf(now - ((maxAge ?? 10_000) + 1) * YEAR) - 1;
  const place = foldName(filter.place ?? '');
  const isPlace = place === '' ? undefined : placeTest(table, place);
  const barred = audience === 'staff' ? 0 : RESTRICTED;

  return (num) => {
    const start = table.starts[num] as number;
    const cell = (field: number): number => table.cells[start + field] as number;
    const traits = cell(FIELD.traits);
    if (start === 0 || traits & barred || cell(FIELD.liveUntil) < today) return false;
    for (const bits of needed) if (!(traits & bits)) return false;
    if (traits & DATED && (cell(FIELD.bornFrom) > bornBy || cell(FIELD.bornTo) < bornAfter)) return false;
    return !isPlace || isPlace(cell(FIELD.home)) || (isStaffView(audience) && isPlace(cell(FIELD.location)));
  };
}
