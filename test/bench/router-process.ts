// A simulated router that holds COUNT phone bundles and takes PAUSE ms over each, in a process of its own as a real one would be.
import { PHONE_SERVICE } from '../../main/liberouter/services.ts';
import { SimulatedRouter } from '../../main/liberouter/simulated/router.ts';
import { samplePayloads } from '../support/wire-samples.ts';

const pauseMs = Number(process.argv[3] ?? 0);
const neverWoken = new Int32Array(new SharedArrayBuffer(4));
// Timers cannot wait for less than a millisecond.
const router = await SimulatedRouter.start({ beforeServing: () => Atomics.wait(neverWoken, 0, 0, pauseMs) });
for (const { items } of samplePayloads(Number(process.argv[2]))) router.publish(PHONE_SERVICE, items);
process.send?.(router.url);
process.on('disconnect', () => process.exit());
