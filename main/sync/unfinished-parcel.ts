import { hash } from 'node:crypto';
import type { Registry } from '../registry/registry.ts';
import { type Message, NO_BYTES, protocolFailure } from './message.ts';
import { CALLS, type ParcelStart } from './protocol.ts';

const MAX_KEPT_BYTES = 4 * 1024 * 1024;

/** By peer. In memory only: it is unverified, and no erasure would reach it on disk. */
const starts = new WeakMap<Registry, Map<string, Buffer>>();

export function describeStart(bytes: Buffer): ParcelStart {
  return { length: bytes.length, hash: hash('sha256', bytes, 'base64url') };
}

/** The start of the parcel that a cut interrupted. With it, a batch gets through a link that never stays up long enough for one. */
export class UnfinishedParcel {
  readonly #byPeer: Map<string, Buffer>;
  readonly #peer: string;
  /** What this link has told the peer that it holds. */
  #start: Buffer;

  constructor(registry: Registry, peer: string) {
    this.#byPeer = starts.get(registry) ?? new Map();
    starts.set(registry, this.#byPeer);
    this.#peer = peer;
    this.#start = this.#byPeer.get(peer) ?? NO_BYTES;
  }

  describe(): ParcelStart | undefined {
    return this.#start.length > 0 ? describeStart(this.#start) : undefined;
  }

  /** The whole parcel, of which the peer left out the first `skipped` bytes. */
  complete(skipped: number, rest: Buffer): Buffer {
    if (skipped === 0) return rest;
    if (skipped !== this.#start.length) throw protocolFailure('it resumed a parcel that was not begun');
    const parcel = Buffer.concat([this.#start, rest]);
    this.#start = NO_BYTES;
    this.#byPeer.delete(this.#peer);
    return parcel;
  }

  /** How many bytes are kept for the next link. */
  get kept(): number {
    return this.#byPeer.get(this.#peer)?.length ?? 0;
  }

  /** Takes the message that was arriving when the link ended. */
  keep(cutShort: Message | undefined): void {
    if (cutShort?.head.call !== CALLS.parcel.name) return;
    const bytes = cutShort.head.skipped ? Buffer.concat([this.#start, cutShort.body]) : cutShort.body;
    this.#byPeer.set(this.#peer, Buffer.from(bytes.subarray(0, MAX_KEPT_BYTES)));
  }
}
