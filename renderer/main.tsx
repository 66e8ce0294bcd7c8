import './api/zod-settings.ts';
// In a cascade layer, so that our own rules win in whatever order the chunks load.
import '@mantine/core/styles.layer.css';
import '@mantine/dropzone/styles.layer.css';
import '@mantine/notifications/styles.layer.css';
import './theme/global.css';
import { createRoot } from 'react-dom/client';
import { connect } from './api/connect.ts';
import { App } from './shell/app.tsx';
import { type Feature, installFeatures } from './shell/feature.ts';

installFeatures(
  Object.values(import.meta.glob<Feature>('./features/*/feature.tsx', { eager: true, import: 'feature' })),
);

void connect().then(() => createRoot(document.getElementById('root') as HTMLElement).render(<App />));
