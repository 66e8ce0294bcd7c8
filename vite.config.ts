import { fileURLToPath } from 'node:url';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

export default defineConfig({
  root: fileURLToPath(new URL('renderer', import.meta.url)),
  plugins: [react()],
  worker: { format: 'es' },
  build: {
    outDir: process.env.PEOPLE_FINDER_RENDERER ?? '../dist/renderer',
    emptyOutDir: true,
    target: ['chrome114', 'firefox115', 'safari16.4'],
    // Everything loads from this machine, so size costs little.
    chunkSizeWarningLimit: 4000,
    reportCompressedSize: false,
  },
});
