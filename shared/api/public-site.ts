import { z } from 'zod';
import { call, defineApi } from './contract.ts';

export const DEFAULT_PUBLIC_PORT = 8080;

export interface PublicSiteState {
  /** Absent while the site is off. */
  port?: number;
  /** Where phones find it, likeliest first. Empty while this computer is on no network. */
  addresses: string[];
}

export const publicSiteApi = defineApi('publicSite', {
  state: call('volunteer', z.void()).returns<PublicSiteState>(),
  /** Opens the site to the local network, now and at each start; with no port, closes it. */
  serve: call('coordinator', z.object({ port: z.int().min(1).max(65_535).optional() })).returns(),
});
