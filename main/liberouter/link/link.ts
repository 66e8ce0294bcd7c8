import type { VectorEntry } from '../wire/control.ts';
import type { Items } from '../wire/message.ts';

/** A message as either kind of link delivers it. */
export interface Arrival {
  id: string;
  /** The node that claims to have made it. */
  source: string;
  destination: string;
  createdAt: number;
  expiresAt: number;
  size: number;
  /** The whole bundle, where it came as one and can be passed on. */
  bundle?: { bytes: Buffer; payloadSize: number };
  /** Throws a `Failure` that says why the message cannot be read. */
  items(): Items;
}

export interface LinkEvents {
  greeted(peer: string): void;
  /** The peer holds these. */
  listed(entries: VectorEntry[]): void;
  arrived(arrival: Arrival): void;
  requested(ids: string[]): void;
  /** Comes once, and last. */
  closed(error?: unknown): void;
}

/** What a visit needs from TCPCL and from the application API alike. */
export interface Link {
  /** The peer's clock minus ours. */
  readonly clockSkew: number;
  /** Whether the peer may be asked for bundles yet. */
  readonly isReady: boolean;
  /** Whether the peer has told all that it holds, as far as that can be known. */
  readonly hasListed: boolean;
  /** Whether the peer should be sent bundles unasked, rather than told of them. */
  readonly takesPushes: boolean;
  /** Whether the peer lists what it takes in, as a router does and a plain client does not. */
  readonly confirms: boolean;
  /** Whether the peer needs to hear what we hold. */
  readonly wantsVectors: boolean;
  /** Ticks since anything but a keepalive came. Ticks, unlike a clock, stand still while this process is busy. */
  readonly idleTicks: number;
  tick(isWaiting: boolean): void;
  /** Whether the peer would send this bundle if asked. */
  serves(entry: VectorEntry): boolean;
  request(ids: readonly string[]): void;
  announce(entries: readonly VectorEntry[]): void;
  /** Resolves when the link can take another. */
  send(bundle: Buffer): Promise<void>;
  setPaused(isPaused: boolean): void;
  close(error?: unknown): void;
}

/** How long each wait lasts, in ticks. */
export const PATIENCE = {
  greeting: 80,
  /** For more of a list that has no end marker. */
  moreVectors: 2,
  moreReplay: 15,
  /** For a peer to show that it is a router, by sending its time. */
  time: 15,
  beforeNudge: 25,
  beforeGivingUp: 100,
  /** Publishing waits for receiving to finish, but no longer than this. */
  beforePublishing: 150,
} as const;

export const TICK_MS = 100;
