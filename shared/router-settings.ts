import { z } from 'zod';

export const MOST_ROUTERS = 16;
export const DEFAULT_BUDGET = 2000;
export const LARGEST_BUDGET = 4000;

export const routerSettingsSchema = z.object({
  /** Dialled whenever the console runs. */
  addresses: z.array(z.string().max(1000)).max(MOST_ROUTERS),
  /** Accept links on this port, and carry other nodes' bundles. */
  listenPort: z.number().int().min(1).max(65_535).nullable(),
  /** How many of this centre's bundles may be on the routers at once. 0 publishes nothing. */
  budget: z.number().int().min(0).max(LARGEST_BUDGET),
});

export type RouterSettings = z.infer<typeof routerSettingsSchema>;
