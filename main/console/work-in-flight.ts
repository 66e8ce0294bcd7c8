/** What shutdown must wait for before the store is closed under it. */
export class WorkInFlight {
  readonly #pending = new Set<Promise<unknown>>();

  async track<Result>(work: Result): Promise<Awaited<Result>> {
    const settled = Promise.allSettled([work]);
    this.#pending.add(settled);
    try {
      return await work;
    } finally {
      this.#pending.delete(settled);
    }
  }

  async finished(): Promise<void> {
    while (this.#pending.size > 0) await Promise.all(this.#pending);
  }
}
