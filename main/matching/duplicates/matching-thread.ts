import { getPriority, setPriority } from 'node:os';
import { parentPort, workerData } from 'node:worker_threads';
import { messageOf } from '../../../shared/failure.ts';
import { openNode } from '../../node/node.ts';
import { systemClock } from '../../registry/clock.ts';
import { Matcher } from './matcher.ts';

const BACKGROUND_PRIORITY = 10;

// Only Linux gives each thread a priority of its own; elsewhere this would slow the whole console.
if (process.platform === 'linux') setPriority(Math.max(BACKGROUND_PRIORITY, getPriority()));

/** The console's clock, which a demo or a test may have set. */
let clockOffset: number = workerData.now - Date.now();
const node = await openNode({
  dataDir: workerData.dataDir,
  clock: { ...systemClock, now: () => Date.now() + clockOffset },
});
const matcher = new Matcher(node);

parentPort?.on('message', async (now: number) => {
  clockOffset = now - Date.now();
  try {
    await matcher.catchUp();
    parentPort?.postMessage({});
  } catch (error) {
    parentPort?.postMessage({ error: messageOf(error) });
  }
});
