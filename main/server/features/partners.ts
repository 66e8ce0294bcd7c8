import type { ServerFeature } from '../feature.ts';
import { addDataApi } from '../partners/routes.ts';
import { runPartners } from '../partners/schedule.ts';

export const feature: ServerFeature = {
  routes: (app, { node }) => addDataApi(app, node),
  runAlone: runPartners,
};
