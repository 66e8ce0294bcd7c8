const TERMINAL_MS = 200;
const LOG_MS = 5000;

/** One line on stderr that a terminal redraws. A log gets a line every few seconds, and none for short work. */
export function progressLine(): Disposable & { show(text: string): void } {
  const { stderr } = process;
  const clear = stderr.isTTY ? '\r\x1b[K' : '';
  let shownAt = performance.now();
  return {
    show(text) {
      if (performance.now() - shownAt < (stderr.isTTY ? TERMINAL_MS : LOG_MS)) return;
      shownAt = performance.now();
      const line = text.replace(/\p{Control}/gu, ' ');
      stderr.write(stderr.isTTY ? clear + line.slice(1 - stderr.columns) : `${line}\n`);
    },
    [Symbol.dispose]: () => void stderr.write(clear),
  };
}
