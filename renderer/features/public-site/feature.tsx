import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { failureMessages } from './messages.ts';
import { PublicSiteSettings, PublicSiteStatus } from './public-site-settings.tsx';

export const feature: Feature = {
  routes: [{ path: '/poster', screen: lazyScreen(() => import('./poster-screen.tsx'), 'PosterScreen') }],
  slots: { settings: [{ component: PublicSiteSettings }], statusBar: [{ component: PublicSiteStatus, order: 80 }] },
  failures: failureMessages,
};
