import { z } from 'zod';
import type { Role } from '../roles.ts';
import { call, defineApi, defineEvent } from './contract.ts';

export interface AppInfo {
  centreName: string;
  demo: boolean;
  demoSite?: string;
}

export interface SignedInStaff {
  name: string;
  role: Role;
  fingerprint: string;
}

export const appApi = defineApi('app', {
  info: call('anyone', z.void()).returns<AppInfo>(),
  whoAmI: call('volunteer', z.void()).returns<SignedInStaff>(),
  /** A fresh single-use link, for opening one more browser on a running console. */
  newLink: call('anyone', z.void()).returns<string>(),
});

/** Something in the store changed, in this process or another. Debounced. */
export const recordsChanged = defineEvent('app.recordsChanged', 'anyone');
