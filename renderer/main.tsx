import './api/zod-settings.ts';
import '@mantine/core/styles.css';
import '@mantine/dropzone/styles.css';
import '@mantine/notifications/styles.css';
import './theme/global.css';
import { createRoot } from 'react-dom/client';
import { connect } from './api/connect.ts';
import { App } from './shell/app.tsx';
import { type Feature, installFeatures } from './shell/feature.ts';

installFeatures(
  Object.values(import.meta.glob<Feature>('./features/*/feature.tsx', { eager: true, import: 'feature' })),
);

void connect().then(() => createRoot(document.getElementById('root') as HTMLElement).render(<App />));
