import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { parse } from 'csv-parse/sync';
import { describe, expect, test } from 'vitest';
import type { Proposal } from '../../shared/duplicates.ts';
import { runCli } from '../support/cli.ts';
import { externalPath } from '../support/external.ts';
import { tempDir } from '../support/nodes.ts';
import { pairAccuracy, reachableRecall } from '../support/pair-accuracy.ts';

const reference = externalPath('PEOPLE_FINDER_REFERENCE', 'duplicate detection on the public labelled sets');
const unpacked = (name: string) => gunzipSync(readFileSync(join(reference, 'matching', `${name}.csv.gz`)));

/** The best F1 that Splink 4.0.16 reached on each set, with its threshold chosen by the truth. */
const SPLINK_BEST = {
  febrl1: 1,
  febrl3: 1,
  rldata500: 0.98,
  fake1000: 0.929,
  'historical-a': 0.928,
  'febrl3-sparse': 0.972,
  'historical-a-sparse': 0.87,
};

describe.runIf(reference)('import, then duplicates', () => {
  test.each(Object.entries(SPLINK_BEST))('%s reaches an F1 of %f', { timeout: 240_000 }, async (set, target) => {
    const dir = tempDir();
    const [data, file] = [join(dir, 'data'), join(dir, 'people.csv')];
    writeFileSync(file, unpacked(set));
    expect((await runCli(data, ['import', file])).code).toBe(0);
    const proposals: Proposal[] = JSON.parse((await runCli(data, ['duplicates', '--json'])).stdout);

    const truth = new Map(parse(unpacked(`${set}.truth`), { from: 2 }) as [string, string][]);
    const likely = proposals.filter(({ band }) => band === 'likely').map(({ ids }) => ids);
    const { precision, recall, f1 } = pairAccuracy(likely, truth);
    const reachable = reachableRecall(
      proposals.map(({ ids }) => ids),
      truth,
    );
    const figures = [precision, recall, f1, reachable].map((figure) => figure.toFixed(3));
    console.log(
      `${set}: precision, recall, F1, recall with "possible": ${figures.join(', ')}; ${proposals.length - likely.length} possible`,
    );
    expect(Number(f1.toFixed(3))).toBeGreaterThanOrEqual(target);
    expect(precision).toBeGreaterThanOrEqual(0.97);
  });
});
