import { type ReactNode, Suspense } from 'react';
import { hasRole, type Role } from '../../shared/roles.ts';
import { useLastStaff } from '../api/session.ts';
import { ErrorBoundary } from './error-boundary.tsx';
import { installedFeatures, type NavItem, type SlotFiller } from './feature.ts';
import type { SlotProps } from './slot-props.ts';

const DEFAULT_ORDER = 50;

function useForRole<Item extends { role?: Role; order?: number }>(items: Item[]): Item[] {
  const staff = useLastStaff();
  return items
    .filter(({ role }) => role === undefined || (staff !== undefined && hasRole(staff.role, role)))
    .sort((a, b) => (a.order ?? DEFAULT_ORDER) - (b.order ?? DEFAULT_ORDER));
}

export function useNavItems(): NavItem[] {
  return useForRole(installedFeatures().flatMap(({ nav }) => nav ?? []));
}

/** Shows what features have put in a named place. One that crashes leaves the rest standing. */
export function Slot<Name extends keyof SlotProps>({ name, props }: { name: Name; props: SlotProps[Name] }): ReactNode {
  const offered = installedFeatures().flatMap(({ slots }) => (slots?.[name] ?? []) as SlotFiller<SlotProps[Name]>[]);
  return useForRole(offered.map((filler, key) => ({ ...filler, key }))).map(({ component: Filler, key }) => (
    <ErrorBoundary key={key}>
      <Suspense>
        <Filler {...props} />
      </Suspense>
    </ErrorBoundary>
  ));
}
