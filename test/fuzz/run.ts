// Usage: npm run fuzz -- [--inputs N] [--seed N] [TARGET…]
import { parseArgs } from 'node:util';
import { fuzz, fuzzTargets } from './fuzz.ts';

const { values, positionals } = parseArgs({
  options: { inputs: { type: 'string', default: '100000' }, seed: { type: 'string', default: '1' } },
  allowPositionals: true,
});

for (const name of positionals.length > 0 ? positionals : fuzzTargets()) {
  const started = performance.now();
  try {
    const { accepted, refused, slowestMs } = await fuzz(name, Number(values.inputs), Number(values.seed));
    const times = `slowest ${Math.round(slowestMs)} ms, ${Math.round((performance.now() - started) / 1000)} s in all`;
    console.log(`${name}: ${accepted} accepted, ${refused} refused, ${times}`);
  } catch (error) {
    console.error(error);
    process.exitCode = 1;
  }
}
