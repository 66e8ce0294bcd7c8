import { type Feature, lazyScreen } from '../../shell/feature.ts';

export const feature: Feature = {
  slots: { similarRecords: [{ component: lazyScreen(() => import('./similar-records.tsx'), 'SimilarRecords') }] },
};
