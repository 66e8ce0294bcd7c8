import { setTimeout as sleep } from 'node:timers/promises';
import { SECOND } from '../../shared/time.ts';
import { SimulatedPhone } from '../liberouter/simulated/phone.ts';
import { SimulatedRouter } from '../liberouter/simulated/router.ts';
import type { InventedPerson } from './invented-people.ts';

const FIRST_TRIP = 12 * SECOND;
const TRIP = 50 * SECOND;
const STOP = 25 * SECOND;
const PEOPLE_PER_TRIP = 14;

/** A shelter with a phone, and a truck that goes between it and the centre, all speaking the real protocol on loopback. */
export class DemoTruck implements AsyncDisposable {
  readonly #shelter: SimulatedRouter;
  readonly #truck: SimulatedRouter;
  readonly #stopping = new AbortController();
  #driving: Promise<unknown> = Promise.resolve();

  private constructor(shelter: SimulatedRouter, truck: SimulatedRouter) {
    this.#shelter = shelter;
    this.#truck = truck;
    truck.setReachable(false);
  }

  static async start(): Promise<DemoTruck> {
    return new DemoTruck(await SimulatedRouter.start(), await SimulatedRouter.start());
  }

  /** What the centre dials. */
  get url(): string {
    return this.#truck.url;
  }

  /** `arrivals` reach the shelter a few at a time. */
  drive(arrivals: InventedPerson[], onDock: () => void, onError: (error: unknown) => void): void {
    const { signal } = this.#stopping;
    const phone = new SimulatedPhone(this.#shelter);
    const rounds = async (): Promise<void> => {
      for (let trip = FIRST_TRIP; ; trip = TRIP) {
        for (const { person, notes } of arrivals.splice(0, PEOPLE_PER_TRIP)) phone.register(person, notes);
        await this.#truck.meet(this.#shelter.url);
        await sleep(trip, undefined, { signal });
        this.#truck.setReachable(true);
        onDock();
        await sleep(STOP, undefined, { signal });
        this.#truck.setReachable(false);
      }
    };
    this.#driving = rounds().catch((error: unknown) => signal.aborted || onError(error));
  }

  async [Symbol.asyncDispose](): Promise<void> {
    this.#stopping.abort();
    await this.#driving;
    await Promise.all([this.#shelter.close(), this.#truck.close()]);
  }
}
