import type { ServerFeature } from '../feature.ts';
import { addPublicSite } from '../site/site.ts';

export const feature: ServerFeature = { routes: addPublicSite };
