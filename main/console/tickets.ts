import { randomToken } from './guard.ts';

/** Unguessable names that can be redeemed once, for places where a header cannot go: a link, a download. */
export class Tickets<Value> {
  readonly #waiting = new Map<string, Value>();
  readonly #onLapse: ((value: Value) => void) | undefined;

  constructor(onLapse?: (value: Value) => void) {
    this.#onLapse = onLapse;
  }

  issue(value: Value, lifetimeMs?: number): string {
    const ticket = randomToken();
    this.#waiting.set(ticket, value);
    if (lifetimeMs !== undefined) setTimeout(() => this.#lapse(ticket), lifetimeMs).unref();
    return ticket;
  }

  redeem(ticket: string): Value | undefined {
    const value = this.#waiting.get(ticket);
    this.#waiting.delete(ticket);
    return value;
  }

  #lapse(ticket: string): void {
    const value = this.redeem(ticket);
    if (value !== undefined) this.#onLapse?.(value);
  }
}
