import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { PrintIndex } from '../../main/sheets/ledger/print-index.ts';

test('hands out the positions of a print as a scan from the start would', () => {
  const prints = fc.array(fc.oneof(fc.integer({ min: -4, max: 4 }), fc.constantFrom(2 ** 52 - 1, 1 - 2 ** 52)));
  const property = fc.property(prints, prints, (held, asked) => {
    const index = new PrintIndex(held);
    for (const take of [index.taker(), index.taker()]) {
      const left = [...held];
      for (const print of asked) {
        const position = left.indexOf(print);
        expect(take(print) ?? -1).toBe(position);
        expect(index.has(print)).toBe(held.includes(print));
        if (position >= 0) left[position] = Number.NaN;
      }
    }
  });
  fc.assert(property, { seed: 10, numRuns: 300 });
});
