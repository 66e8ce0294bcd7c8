import { execFileSync } from 'node:child_process';
import { rmSync, writeFileSync } from 'node:fs';
import { build as bundle } from 'esbuild';
import sharp from 'sharp';
import { build as buildRenderer } from 'vite';

rmSync('dist', { recursive: true, force: true });

// One file for each module, since commands, features and workers are found by their paths.
execFileSync(process.execPath, ['node_modules/typescript/bin/tsc', '--noCheck'], { stdio: 'inherit' });
// In the desktop package, the engine lies apart from the package.json that says this.
writeFileSync('dist/package.json', '{ "type": "module" }\n');

await buildRenderer({ configFile: 'vite.config.ts', logLevel: 'warn' });

// A sandboxed preload script must be CommonJS in one file, and older Electrons need the same of the other two.
await bundle({
  entryPoints: ['main', 'preload', 'engine-launcher'].map((name) => `main/desktop/${name}.ts`),
  outdir: 'dist/desktop',
  outExtension: { '.js': '.cjs' },
  bundle: true,
  platform: 'node',
  target: 'node18',
  external: ['electron'],
});
await sharp('renderer/icon.svg', { density: 2400 }).resize(1024).toFile('dist/desktop/icon.png');
