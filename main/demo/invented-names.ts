import type { Person } from '../../pfif/model.ts';
import { COMMUNITIES, type Community, type Spelling } from './name-stock.ts';
import type { Random } from './random.ts';

export interface InventedName {
  given: Spelling;
  family: Spelling;
  familyFirst: boolean;
}

export type Script = keyof Spelling;
export type NameFields = Pick<Person, 'full_name' | 'given_name' | 'family_name'>;

function join(parts: Spelling[], separator = ''): Spelling {
  return {
    latin: parts.map((part) => part.latin).join(separator),
    native: parts.map((part) => part.native).join(separator),
  };
}

function withEnding(name: Spelling, latin: string, native = latin): Spelling {
  return { latin: name.latin + latin, native: name.native + native };
}

export function pickCommunity(random: Random): Community {
  let remaining = random.next();
  for (const community of COMMUNITIES) {
    remaining -= community.share;
    if (remaining < 0) return community;
  }
  return COMMUNITIES[0] as Community;
}

function inventOneFamilyName(community: Community, random: Random): Spelling {
  if (!random.chance(community.rareFamilies)) return random.pickSkewed(community.families);
  return join(community.familyParts.map((parts) => random.pick(parts)));
}

export function inventFamilyName(community: Community, random: Random): Spelling {
  const first = inventOneFamilyName(community, random);
  if (community.style !== 'two-family-names') return first;
  return join([first, inventOneFamilyName(community, random)], ' ');
}

function inventGivenName(community: Community, sex: 'female' | 'male', random: Random): Spelling {
  if (!random.chance(community.rareGivens)) return random.pickSkewed(community[sex], 8);
  const stem = join(community.givenParts.map((parts) => random.pick(parts)));
  return community.style === 'two-family-names' ? withEnding(stem, sex === 'female' ? 'a' : 'o') : stem;
}

export function inventName(
  community: Community,
  family: Spelling,
  sex: 'female' | 'male',
  random: Random,
): InventedName {
  const given = inventGivenName(community, sex, random);
  const isFeminised =
    community.style === 'feminine-family-name' && sex === 'female' && /(ov|ev|in)$/.test(family.latin);
  return {
    given: { ...given, latin: given.latin.charAt(0).toUpperCase() + given.latin.slice(1) },
    family: isFeminised ? withEnding(family, 'a', 'а') : family,
    familyFirst: community.style === 'family-first',
  };
}

export function nameFields(name: InventedName, script: Script): NameFields {
  const given = name.given[script];
  const family = name.family[script];
  const familyFirst = `${family}${script === 'native' ? '' : ' '}${given}`;
  return { full_name: name.familyFirst ? familyFirst : `${given} ${family}`, given_name: given, family_name: family };
}
