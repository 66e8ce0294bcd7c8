import { expect, test } from 'vitest';
import { fuzz, fuzzTargets } from './fuzz.ts';

const INPUTS = 300;

test.each(fuzzTargets())('%s survives mutated input', async (name) => {
  const { accepted, refused } = await fuzz(name, INPUTS, 1);
  expect(accepted + refused).toBe(INPUTS);
});
