import { z } from 'zod';
import { call, defineApi } from './contract.ts';

export const centreSettingsSchema = z.object({
  centreName: z.string().trim().min(1).max(200),
  domain: z.string().regex(/^[a-z0-9][a-z0-9._-]{0,99}$/, 'Use lower-case letters, digits and . _ - only'),
  retentionDays: z.int().min(1).max(3650),
});
export type CentreSettings = z.infer<typeof centreSettingsSchema>;

export const settingsApi = defineApi('settings', {
  read: call('volunteer', z.void()).returns<CentreSettings & { dataDir: string; version: string }>(),
  save: call('coordinator', centreSettingsSchema).returns(),
});
