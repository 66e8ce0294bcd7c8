import type { Registry } from '../registry/registry.ts';

/** Other processes leave no signal but the store itself, so it is looked at this often. */
const POLL_MS = 1000;
const SETTLE_MS = 150;
/** During a long import, screens refresh no more often than this. */
const LEAST_GAP_MS = 750;

/** Calls `announce` soon after any process has written to the store. Returns the way to stop. */
export function watchForChanges(
  registry: Registry,
  announce: () => void,
  reportError: (error: unknown) => void,
): () => void {
  let seen: unknown;
  let announcedAt = 0;
  let due: NodeJS.Timeout | undefined;
  let isStopped = false;

  function schedule(): void {
    if (due || isStopped) return;
    due = setTimeout(
      () => {
        due = undefined;
        announcedAt = performance.now();
        announce();
      },
      Math.max(SETTLE_MS, announcedAt + LEAST_GAP_MS - performance.now()),
    );
  }

  async function look(): Promise<void> {
    try {
      const revision = await registry.revision();
      if (seen !== undefined && revision !== seen) schedule();
      seen = revision;
    } catch (error) {
      if (!isStopped) reportError(error);
    }
  }

  void look();
  const polling = setInterval(look, POLL_MS);
  const stopListening = registry.onChange(schedule);
  return () => {
    isStopped = true;
    stopListening();
    clearInterval(polling);
    clearTimeout(due);
  };
}
