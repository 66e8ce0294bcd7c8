import { readdirSync } from 'node:fs';
import { isMainThread, parentPort, Worker, workerData } from 'node:worker_threads';
import { createRandom } from '../../main/demo/random.ts';
import { Failure } from '../../shared/failure.ts';
import { mutate } from './mutate.ts';
import type { FuzzTarget } from './target.ts';

const HEAP_MB = 512;
const MAX_BUFFER_BYTES = 512 * 1024 * 1024;
const HANG_MS = 20_000;

export interface FuzzReport {
  accepted: number;
  refused: number;
  slowestMs: number;
}

export function fuzzTargets() {
  return readdirSync(new URL('targets', import.meta.url)).map((file) => file.replace(/\.ts$/, ''));
}

/** Runs in a worker under a cap on memory. Rejects on a crash, a hang or a huge allocation, naming the input's number. */
export function fuzz(name: string, inputs: number, seed: number) {
  const progress = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { name, inputs, seed, progress },
    resourceLimits: { maxOldGenerationSizeMb: HEAP_MB },
  });
  let watchdog: NodeJS.Timeout;
  return new Promise<FuzzReport>((resolve, reject) => {
    const fail = (what: string, cause?: unknown) =>
      reject(new Error(`${name}, seed ${seed}, input ${progress[0]}: ${what}`, { cause }));
    let seen = -1;
    watchdog = setInterval(() => {
      if (seen === progress[0] && seen > 0) fail('it hangs');
      seen = progress[0] ?? 0;
    }, HANG_MS);
    worker
      .once('message', resolve)
      .once('error', (error) => fail(String(error), error))
      .once('exit', () => fail('it never answers'));
  }).finally(() => {
    clearInterval(watchdog);
    return worker.terminate();
  });
}

if (!isMainThread && workerData?.progress) {
  const { name, inputs, seed, progress } = workerData;
  const { target }: { target: FuzzTarget } = await import(`./targets/${name}.ts`);
  const seeds = await target.seeds();
  // A target whose own seeds are refused would test nothing past its first check.
  for (const valid of seeds) await target.run(Buffer.from(valid));
  const random = createRandom(seed);
  const report: FuzzReport = { accepted: 0, refused: 0, slowestMs: 0 };
  for (progress[0] = 1; progress[0] <= inputs; progress[0]++) {
    const input = Buffer.from(mutate(seeds, random));
    const started = performance.now();
    try {
      await target.run(input);
      report.accepted++;
    } catch (error) {
      if (!(error instanceof Failure || target.isRefusal?.(error))) throw error;
      report.refused++;
    }
    report.slowestMs = Math.max(report.slowestMs, performance.now() - started);
    if (progress[0] % 20 === 0 && process.memoryUsage().arrayBuffers > MAX_BUFFER_BYTES)
      throw new Error('it allocates without bound');
  }
  target.close?.();
  parentPort?.postMessage(report);
}
