import { UserPlus } from 'lucide-react';
import { phrase } from '../../i18n/catalogue.ts';
import { type Feature, lazyScreen } from '../../shell/feature.ts';
import { messages } from './messages.ts';

export const feature: Feature = {
  routes: [
    { path: '/register', screen: lazyScreen(() => import('./register-screen.tsx'), 'RegisterScreen') },
    { path: '/edit', screen: lazyScreen(() => import('./edit-screen.tsx'), 'EditScreen') },
  ],
  nav: [{ path: '/register', label: phrase(messages, 'nav'), icon: UserPlus, group: 'main', order: 30 }],
};
