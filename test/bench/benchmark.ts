export interface Figure {
  what: string;
  value: number;
  unit: string;
  /** The same job done by the baseline in the same run, in the same unit. */
  baseline?: { what: string; value: number };
  target?: { text: string; met: boolean };
}

export interface Setting {
  /** Multiplies the usual size: 1 by default, 10 for the large run, 0.02 for a quick trial. */
  scale: number;
  /** An empty scratch folder. */
  dir: string;
  /** A scratch folder that lasts from one benchmark to the next. */
  commonDir: string;
}

/** What a `*.bench.ts` file exports as `benchmark`. Each runs in a process of its own. */
export interface Benchmark {
  run(setting: Setting): Promise<Figure[]>;
}
