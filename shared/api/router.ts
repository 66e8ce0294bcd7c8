import { z } from 'zod';
import { type RouterSettings, routerSettingsSchema } from '../router-settings.ts';
import type { VisitReport } from '../router-visit.ts';
import { call, defineApi, defineEvent, type FailureReport } from './contract.ts';

export interface RouterState {
  url: string;
  /** Named by `--router`, so it cannot be removed here. */
  isFixed: boolean;
  isLinked: boolean;
  /** Why the last attempt ended. */
  failure?: FailureReport;
}

export interface NetworkStatus {
  routers: RouterState[];
  listening?: { port: number; isFixed: boolean; failure?: FailureReport };
  /** Links that are up. */
  visits: VisitReport[];
  /** Newest first. */
  pastVisits: VisitReport[];
  budget: { used: number; total: number };
}

export interface SourceSummary {
  source: string;
  bundles: number;
  lastHeardAt: number | null;
  isBlocked: boolean;
}

const source = z.string().min(1).max(300);

export const routerApi = defineApi('router', {
  status: call('volunteer', z.void()).returns<NetworkStatus>(),
  /** Dials at once, and sends what was being gathered. */
  exchangeNow: call('volunteer', z.void()).returns(),
  settings: call('coordinator', z.void()).returns<RouterSettings>(),
  saveSettings: call('coordinator', routerSettingsSchema.partial()).returns(),
  sources: call('coordinator', z.void()).returns<SourceSummary[]>(),
  block: call('coordinator', z.object({ source, reason: z.string().trim().min(1).max(1000) })).returns(),
  unblock: call('coordinator', z.object({ source })).returns(),
});

export const routerChanged = defineEvent('router.changed', 'volunteer');
