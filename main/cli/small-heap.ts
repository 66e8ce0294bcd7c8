import { getHeapSpaceStatistics, setFlagsFromString } from 'node:v8';

const YOUNG_HEAP_BYTES = 60 * 1024 ** 2;
const LOOK_EVERY_MS = 20;

/**
 * For commands that stream. V8 sizes its heap by the machine, and lets their garbage take over 200 MB. Its size limits
 * can be set only at start-up, which a command cannot do for itself, so the heap's growth is stopped instead.
 */
export function keepHeapSmall(): void {
  if (process.versions.electron) return;
  setFlagsFromString('--heap-growing-percent=60');
  const watch = setInterval(() => {
    const young = getHeapSpaceStatistics().find((space) => space.space_name === 'new_space');
    if ((young?.space_size ?? 0) < YOUNG_HEAP_BYTES) return;
    clearInterval(watch);
    // The second flag is for threads that start later, whose heaps could not grow either.
    for (const flag of ['--semi-space-growth-factor=1', '--min-semi-space-size=8']) setFlagsFromString(flag);
  }, LOOK_EVERY_MS).unref();
}
