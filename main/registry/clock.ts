import { uptime } from 'node:os';

export interface Clock {
  /** The wall clock, in epoch milliseconds. It may be wrong, and may jump either way. */
  now(): number;
  /** Milliseconds since the machine started, which setting the date does not change. */
  uptime(): number;
}

export const systemClock: Clock = { now: () => Date.now(), uptime: () => uptime() * 1000 };

/** This software did not exist before, so a clock that shows an earlier date is wrong. */
export const EARLIEST_PLAUSIBLE = Date.UTC(2026, 11, 1);
