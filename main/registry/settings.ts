import { z } from 'zod';
import { defineSetting } from '../store/settings.ts';

export const DEFAULT_DOMAIN = 'scampi-people-finder';

const domainSchema = z.string().regex(/^[a-z0-9][a-z0-9._-]{0,99}$/, 'Use lower-case letters, digits and . _ - only');
const retentionDaysSchema = z.number().int().min(1).max(3650);

/** The part of our record ids before the slash. */
export const domainSetting = defineSetting('domain', domainSchema, DEFAULT_DOMAIN);

/** How long a new record is kept unless someone extends it. */
export const retentionDaysSetting = defineSetting('retention-days', retentionDaysSchema, 180);
