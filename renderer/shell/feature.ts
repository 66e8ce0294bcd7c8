import type { LucideIcon } from 'lucide-react';
import { type ComponentType, lazy } from 'react';
import type { Role } from '../../shared/roles.ts';
import type { Catalogue, Phrase } from '../i18n/catalogue.ts';
import type { SlotProps } from './slot-props.ts';

export const NAV_GROUPS = ['main', 'review', 'exchange', 'centre'] as const;
export type NavGroup = (typeof NAV_GROUPS)[number];

export interface FeatureRoute {
  /** A wouter pattern. Record ids hold slashes, so they go in the query: `useSearchParams`. */
  path: string;
  screen: ComponentType;
  role?: Role;
}

export interface NavItem {
  path: string;
  label: Phrase;
  icon: LucideIcon;
  group: NavGroup;
  /** Lowest first, within the group. */
  order: number;
  role?: Role;
  /** Other paths that belong under this item. */
  alsoAt?: string[];
  /** A hook giving how many things wait here, for the badge. */
  useCount?(): number | undefined;
  /** A sentence with `{count}`, listed on the overview while the count is above zero. */
  waiting?: Phrase;
}

export interface SlotFiller<Props> {
  component: ComponentType<Props>;
  /** Lowest first; 50 unless given. */
  order?: number;
  role?: Role;
}

/** What `features/NAME/feature.tsx` exports as `feature`. */
export interface Feature {
  routes?: FeatureRoute[];
  nav?: NavItem[];
  slots?: { [Name in keyof SlotProps]?: SlotFiller<SlotProps[Name]>[] };
  /** Messages by `Failure` code. */
  failures?: Catalogue;
}

let features: Feature[] = [];

export function installFeatures(found: Feature[]): void {
  features = found;
}

export function installedFeatures(): Feature[] {
  return features;
}

/** A component that is loaded when first shown: `lazyScreen(() => import('./x-screen.tsx'), 'XScreen')`. */
export function lazyScreen<Name extends string, Props extends object>(
  load: () => Promise<Record<NoInfer<Name>, ComponentType<Props>>>,
  name: Name,
): ComponentType<Props> {
  return lazy<ComponentType<Props>>(async () => ({ default: (await load())[name] })) as unknown as ComponentType<Props>;
}
