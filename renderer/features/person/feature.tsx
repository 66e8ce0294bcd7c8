import { type Feature, lazyScreen } from '../../shell/feature.ts';

export const feature: Feature = {
  routes: [{ path: '/person', screen: lazyScreen(() => import('./person-screen.tsx'), 'PersonScreen') }],
};
