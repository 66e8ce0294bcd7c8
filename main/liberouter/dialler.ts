import { setTimeout as sleep } from 'node:timers/promises';
import { Failure } from '../../shared/failure.ts';
import type { RouterAddress } from '../../shared/router-address.ts';
import { isComplete, type VisitReport } from '../../shared/router-visit.ts';
import type { Station } from './station.ts';
import type { Visit } from './visit.ts';

/** In ticks. Even the slowest pace finds a truck well within its stop. */
const PACE = { often: 10, slowest: 150, oftenFor: 60 } as const;

/** How long to wait after this many attempts in a row have found nothing. A cable that slipped is soon back. */
export function ticksBeforeRedial(misses: number, hasHadContact: boolean): number {
  const doublings = Math.max(0, misses - (hasHadContact ? PACE.oftenFor : 1));
  return Math.min(PACE.often * 2 ** doublings, PACE.slowest);
}

/** Keeps one router linked for as long as it can be reached. */
export class Dialler {
  readonly address: RouterAddress;
  /** Why the last attempt ended. */
  failure: VisitReport['failure'];
  readonly #station: Station;
  readonly #running: Promise<void>;
  #visit: Visit | undefined;
  #pause = new AbortController();
  #isStopped = false;
  /** What was left when the link last stalled. Dialling again is no use once it changes nothing. */
  #leftAtStall = '';

  constructor(station: Station, address: RouterAddress) {
    this.#station = station;
    this.address = address;
    this.#running = this.#run();
  }

  dialNow(): void {
    this.#leftAtStall = '';
    this.#pause.abort();
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    this.#pause.abort();
    await this.#visit?.close();
    await this.#running;
  }

  async #run(): Promise<void> {
    let misses = 0;
    let hasHadContact = false;
    while (!this.#isStopped) {
      this.#visit = this.#station.dial(this.address);
      const { peer, failure } = await this.#follow(this.#visit);
      this.failure = failure;
      const wasContact = peer !== '' && failure?.code !== 'router-blocked';
      hasHadContact ||= wasContact;
      misses = wasContact ? 0 : misses + 1;
      if (this.#isStopped) return;
      this.#pause = new AbortController();
      const wait = ticksBeforeRedial(misses, hasHadContact) * this.#station.tickMs;
      await sleep(wait, undefined, { signal: this.#pause.signal }).catch(() => undefined);
    }
  }

  async #follow(visit: Visit): Promise<VisitReport> {
    const watch = setInterval(() => {
      const { report } = visit;
      const left = JSON.stringify(report.left);
      if (isComplete(report)) this.#leftAtStall = '';
      else if (report.quiet && left !== this.#leftAtStall) {
        this.#leftAtStall = left;
        void visit.close(new Failure('router-stalled', 'The exchange stalled, so the router is being dialled again.'));
      }
    }, PACE.often * this.#station.tickMs);
    const report = await visit.ended;
    clearInterval(watch);
    return report;
  }
}
