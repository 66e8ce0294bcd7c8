export interface Figure {
  what: string;
  value: number;
  unit: string;
  /** The same job done by the baseline in the same run, in the same unit. */
  baseline?: { what: string; value: number };
  target?: { text: string; met: boolean };
}

/** What a `*.bench.ts` file exports as `benchmark`. Each runs in a process of its own. */
export interface Benchmark {
  /** `scale` multiplies the usual size: 1 by default, 10 for the large run, 0.02 for a quick trial. `dir` is an empty scratch folder. */
  run(options: { scale: number; dir: string }): Promise<Figure[]>;
}
