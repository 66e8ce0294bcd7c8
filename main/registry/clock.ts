import { uptime } from 'node:os';

export interface Clock {
  /** The wall clock, in epoch milliseconds. It may be wrong, and may jump either way. */
  now(): number;
  /** Milliseconds since the machine started, which setting the date does not change. */
  uptime(): number;
}

export const systemClock: Clock = { now: () => Date.now(), uptime: () => uptime() * 1000 };
