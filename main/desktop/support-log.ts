import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';

const KEPT_CHARACTERS = 200_000;

/** What went wrong and when, for whoever helps. Give it codes and counts only, never a record's text or a path. */
export class SupportLog {
  readonly #file: string;

  constructor(file: string) {
    this.#file = file;
    this.#attempt(() => writeFileSync(file, this.read()));
  }

  write(line: string): void {
    this.#attempt(() => appendFileSync(this.#file, `${new Date().toISOString()} ${line}\n`));
  }

  read(): string {
    return this.#attempt(() => readFileSync(this.#file, 'utf8').slice(-KEPT_CHARACTERS)) ?? '';
  }

  /** A full disk must not stop the app through its log. */
  #attempt<T>(work: () => T): T | undefined {
    try {
      return work();
    } catch {
      return undefined;
    }
  }
}
