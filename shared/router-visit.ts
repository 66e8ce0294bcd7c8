import { DAY } from './time.ts';

/** A stock router's list of bundles outgrows what other stock routers will read at about this many. */
export const ROUTER_CEILING = 5600;
export const NEAR_CEILING = 4500;

/** Most useful first: news about people whom the network knows, people sought, everyone else. */
export type Tier = 'news' | 'sought' | 'others';

/** `carried`: someone else's bundle, passed on by a relay. */
export type Cargo = Tier | 'parcels' | 'carried';

/** People by tier, and signed batches that are in no parcel yet. */
export type HeldBack = Record<Tier | 'batches', number>;

export interface Received {
  bundles: number;
  /** New or fuller records. Copies of what was known already are not counted. */
  persons: number;
  notes: number;
  parcels: number;
  batches: number;
  /** Records and bundles that went to quarantine. */
  refused: number;
  /** Bundles that were expired, from a blocked source or over a limit. */
  turnedAway: number;
}

/** What one link to one router has done so far. */
export interface VisitReport {
  /** The URL that was dialled, or the IP address that dialled us. */
  address: string;
  inbound: boolean;
  /** The name that the router gave. Empty until it has answered. */
  peer: string;
  startedAt: number;
  endedAt?: number;
  /** Nothing is moving in either direction and everything received is on disk. */
  quiet: boolean;
  received: Received;
  /** The first few refusals. */
  problems: { where: string; message: string }[];
  /** Bundles that the router has since listed as its own. */
  handedOver: Record<Cargo, number>;
  /** Bundles still to move. On a quiet or ended link: those that did not. */
  left: { incoming: number; outgoing: number };
  heldBack: HeldBack;
  routerBundles: number;
  /** The router's clock minus ours, in milliseconds. */
  clockSkew: number;
  failure?: { code: string; message: string };
}

export function isComplete({ quiet, left }: VisitReport): boolean {
  return quiet && left.incoming + left.outgoing === 0;
}

export function sumOf(counts: Record<string, number>): number {
  return Object.values(counts).reduce((sum, count) => sum + count, 0);
}

export function hasWrongClock({ clockSkew }: VisitReport): boolean {
  return Math.abs(clockSkew) > DAY;
}
