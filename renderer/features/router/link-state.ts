import type { UseQueryResult } from '@tanstack/react-query';
import { ArrowDownUp, CircleCheck, type LucideIcon, Radar, TriangleAlert, Unplug } from 'lucide-react';
import { type NetworkStatus, routerApi, routerChanged } from '../../../shared/api/router.ts';
import { isComplete, type VisitReport } from '../../../shared/router-visit.ts';
import { useCall } from '../../api/hooks.ts';

export type LinkState = 'unset' | 'looking' | 'exchanging' | 'safe' | 'stuck';

export const LINK_LOOKS: Record<LinkState, { icon: LucideIcon; color: string }> = {
  unset: { icon: Unplug, color: 'gray' },
  looking: { icon: Radar, color: 'gray' },
  exchanging: { icon: ArrowDownUp, color: 'blue' },
  safe: { icon: CircleCheck, color: 'green' },
  stuck: { icon: TriangleAlert, color: 'orange' },
};

export function useNetworkStatus(): UseQueryResult<NetworkStatus> {
  return useCall(routerApi.status, undefined, { refreshOn: routerChanged, refreshEveryMs: 5000 });
}

export function stateOfVisit(visit: VisitReport): LinkState {
  if (!visit.quiet) return 'exchanging';
  return isComplete(visit) ? 'safe' : 'stuck';
}

/** With several links, it is safe to unplug only when all of them are done. */
export function stateOfNetwork({ visits, routers, listening }: NetworkStatus): LinkState {
  const states = visits.map(stateOfVisit);
  const linked = (['exchanging', 'stuck', 'safe'] as const).find((state) => states.includes(state));
  return linked ?? (routers.length > 0 || listening ? 'looking' : 'unset');
}

/** A router's name is 80 characters of hex, of which the start tells it from others. */
export function shortName(name: string): string {
  return name.replace(/^dtn:\/\//, '').replace(/^(RSASHA256-[0-9A-F]{8})[0-9A-F]{56}$/, '$1…');
}
