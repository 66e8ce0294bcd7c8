import { z } from 'zod';
import { DAY } from '../../shared/time.ts';
import { defineSetting } from '../store/settings.ts';
import type { Database, Store, Transaction } from '../store/store.ts';
import { type Clock, EARLIEST_PLAUSIBLE } from './clock.ts';

/** How long a machine that was switched off is believed to have been off. */
const BELIEVED_DOWNTIME = 3 * DAY;
const DOUBTED_SKEW = 30 * DAY;

const steadySchema = z.object({
  /** Time that has surely passed. Setting the date does not move it. */
  reading: z.number(),
  /** The sum of the wall clock's jumps that no one has confirmed. */
  skew: z.number(),
  wall: z.number(),
  uptime: z.number(),
});
export type SteadyTime = z.infer<typeof steadySchema>;

const lastTick = defineSetting('steady-clock', steadySchema.nullable(), null);

export async function readSteadyTime(db: Database, clock: Clock): Promise<SteadyTime & { sinceTick: number }> {
  const [wall, uptime] = [clock.now(), Math.round(clock.uptime())];
  const last = await lastTick.read(db);
  if (!last) return { reading: 0, skew: 0, wall, uptime, sinceTick: Number.POSITIVE_INFINITY };
  const claimed = wall - last.wall;
  const provable = uptime >= last.uptime ? uptime - last.uptime : uptime + BELIEVED_DOWNTIME;
  const passed = Math.max(0, Math.min(claimed, provable));
  const jump = Math.abs(claimed - passed) > BELIEVED_DOWNTIME ? claimed - passed : 0;
  return { reading: last.reading + passed, skew: last.skew + jump, wall, uptime, sinceTick: Math.abs(claimed) };
}

export async function tick(tx: Transaction, clock: Clock): Promise<SteadyTime> {
  const time = await readSteadyTime(tx.db, clock);
  await lastTick.write(tx, time);
  return time;
}

export interface ClockDoubt {
  /** How far the date has jumped, in milliseconds: ahead if above zero. */
  skew: number;
}

export function doubtOf({ skew, wall }: SteadyTime): ClockDoubt | undefined {
  if (Math.abs(skew) > DOUBTED_SKEW) return { skew };
  return wall < EARLIEST_PLAUSIBLE ? { skew: wall - EARLIEST_PLAUSIBLE } : undefined;
}

interface Timed {
  store: Store;
  clock: Clock;
}

/** Whether the date looks wrong. Nothing expires into erasure on a date that is in doubt. */
export async function clockDoubt({ store, clock }: Timed): Promise<ClockDoubt | undefined> {
  return doubtOf(await readSteadyTime(store.read, clock));
}

/** Someone has said that today's date is right. */
export function confirmClock({ store, clock }: Timed): Promise<void> {
  return store.write(async (tx) => lastTick.write(tx, { ...(await readSteadyTime(tx.db, clock)), skew: 0 }));
}

/** The moment that a retention period counts from. A clock that is behind must not make new records expire early. */
export async function retentionStart(db: Database, clock: Clock): Promise<number> {
  const { wall, skew } = await readSteadyTime(db, clock);
  return Math.max(wall - Math.min(skew, 0), EARLIEST_PLAUSIBLE);
}
