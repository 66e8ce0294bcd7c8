// Usage: npm run bench -- [--scale N] [NAME…]
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { parseArgs } from 'node:util';
import type { Benchmark, Figure } from './benchmark.ts';

const { values, positionals } = parseArgs({
  options: { scale: { type: 'string', default: '1' }, 'in-folder': { type: 'string' } },
  allowPositionals: true,
});
const round = (value: number) => Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 4 });

function describe({ what, value, unit, baseline, target }: Figure) {
  const beside = baseline ? `; ${baseline.what}: ${round(baseline.value)} ${unit}` : '';
  const verdict = target ? ` [${target.met ? 'met' : 'MISSED'}: ${target.text}]` : '';
  return `  ${what}: ${round(value)} ${unit}${beside}${verdict}`;
}

if (values['in-folder']) {
  const { benchmark }: { benchmark: Benchmark } = await import(`./${positionals[0]}.bench.ts`);
  const dir = values['in-folder'];
  const figures = await benchmark.run({ scale: Number(values.scale), dir, commonDir: dirname(dir) });
  console.log(figures.map(describe).join('\n'));
} else {
  const known = readdirSync(import.meta.dirname).flatMap((file) => file.match(/^(.+)\.bench\.ts$/)?.[1] ?? []);
  const unknown = positionals.filter((name) => !known.includes(name));
  if (unknown.length > 0)
    throw new Error(`No benchmark is called ${unknown.join(', ')}. There are: ${known.join(', ')}.`);
  console.log(`${cpus().length} × ${cpus()[0]?.model}, Node ${process.versions.node}, scale ${values.scale}`);
  const commonDir = mkdtempSync(join(tmpdir(), 'people-finder-bench-'));
  for (const name of positionals.length > 0 ? positionals : known) {
    console.log(name);
    const dir = mkdtempSync(join(commonDir, name));
    const args = [import.meta.filename, '--scale', values.scale, '--in-folder', dir, name];
    if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
    rmSync(dir, { recursive: true, force: true });
  }
  rmSync(commonDir, { recursive: true, force: true });
}
