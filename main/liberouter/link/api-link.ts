import { createHash } from 'node:crypto';
import { readFileSync, realpathSync, statSync } from 'node:fs';
import type { Socket } from 'node:net';
import { isAbsolute, relative, sep } from 'node:path';
import { Failure, messageOf } from '../../../shared/failure.ts';
import { LIFETIME_SECONDS, OUR_SERVICES, RECORDS_ITEM } from '../services.ts';
import { ApiParser, encodeFrame, encodeGreeting, encodeMessage, type Frame } from '../wire/api.ts';
import { decodeBundle, destinationOf, serviceOf } from '../wire/bundle.ts';
import { binaryItems, decodeItems, MOST_ITEMS } from '../wire/message.ts';
import { LARGEST_BUNDLE } from '../wire/tcpcl.ts';
import { type Link, type LinkEvents, PATIENCE } from './link.ts';
import { drained, follow, linkFailure } from './sockets.ts';

const KEEPALIVE_TICKS = 50;
/** The router sends a keepalive every 30 seconds. */
const SILENT_TICKS = 750;
const BUNDLE_ID = /^[0-9A-F]{40}$/;

interface Incoming {
  service: string;
  appTag: string;
  items: Map<string, Buffer>;
  size: number;
  fault?: Failure;
}

/** The router names the file, and anyone may have told it to. So only files under the operator's folder are read. */
function readItemFile(path: string, filesDir: string | undefined): Buffer {
  const refusal = (cause: string): Failure =>
    new Failure('router-file', `the router left a large item in the file ${path.slice(0, 300)}, ${cause}`);
  if (!filesDir)
    throw refusal("and no folder is allowed. Add ?files=THE-ROUTER'S-FOLDER to its address, or use tcpcl://");
  try {
    const real = realpathSync(path);
    const within = relative(realpathSync(filesDir), real);
    if (within.split(sep)[0] === '..' || isAbsolute(within)) throw refusal(`which is outside ${filesDir}`);
    const stats = statSync(real);
    if (!stats.isFile() || stats.size > LARGEST_BUNDLE)
      throw refusal(`which is not a file of at most ${LARGEST_BUNDLE} bytes`);
    return readFileSync(real);
  } catch (error) {
    throw error instanceof Failure ? error : refusal(`which cannot be read: ${messageOf(error)}`);
  }
}

/**
 * The application API of a router on this machine. It has no vectors: subscribing replays what the router holds, and
 * our own message coming back is the receipt. "Publish done" is not one, since it also confirms what was dropped.
 */
export class ApiLink implements Link {
  readonly clockSkew = 0;
  readonly isReady = true;
  readonly takesPushes = true;
  readonly confirms = true;
  readonly wantsVectors = false;
  hasListed = false;
  idleTicks = 0;
  readonly #socket: Socket;
  readonly #events: LinkEvents;
  readonly #options: { filesDir?: string; now(): number };
  #peer = '';
  #ticks = 0;
  #silentTicks = 0;
  #published = 0;
  #incoming: Incoming | undefined;

  constructor(socket: Socket, options: { filesDir?: string; now(): number }, events: LinkEvents) {
    this.#socket = socket;
    this.#events = events;
    this.#options = options;
    const parser = new ApiParser('router', {
      greeting: ({ nodeId }) => this.#greet(`dtn://${nodeId}`),
      frame: (frame) => this.#read(frame),
    });
    const read = (chunk: Buffer): void => {
      this.#silentTicks = 0;
      parser.push(chunk);
    };
    follow(socket, read, (error) => events.closed(error));
    socket.write(encodeGreeting());
  }

  tick(): void {
    this.idleTicks++;
    if (!this.#peer) return;
    this.hasListed ||= this.idleTicks >= PATIENCE.moreReplay || this.#ticks >= PATIENCE.beforePublishing;
    if (++this.#ticks % KEEPALIVE_TICKS === 0) this.#socket.write(encodeFrame({ kind: 'keepalive' }));
    if (++this.#silentTicks > SILENT_TICKS) this.close(new Failure('router-silent', 'The router fell silent.'));
  }

  serves(): boolean {
    return false;
  }

  request(): void {}

  announce(): void {}

  /** The bundle's id is the tag, which is also how the router tags a message that came from a peer. */
  send(bytes: Buffer): Promise<void> {
    const { id, destination, lifetime, payload } = decodeBundle(bytes);
    const start = {
      service: serviceOf(destination) ?? '',
      appTag: id,
      publishId: this.#published++,
      persistent: false,
      lifetime,
    };
    this.#socket.write(encodeMessage({ kind: 'publish', ...start }, binaryItems(decodeItems(payload))));
    return drained(this.#socket);
  }

  setPaused(isPaused: boolean): void {
    if (isPaused) this.#socket.pause();
    else this.#socket.resume();
  }

  close(error?: unknown): void {
    this.#socket.destroy(error === undefined ? undefined : linkFailure(error));
  }

  #greet(peer: string): void {
    this.#peer = peer;
    this.idleTicks = 0;
    for (const service of OUR_SERVICES) this.#socket.write(encodeFrame({ kind: 'subscribe', service }));
    this.#events.greeted(peer);
  }

  #read(frame: Frame): void {
    if (frame.kind !== 'keepalive') this.idleTicks = 0;
    if (frame.kind === 'deliver')
      this.#incoming = { service: frame.service, appTag: frame.appTag, items: new Map(), size: 0 };
    const incoming = this.#incoming;
    if (!incoming) return;
    if (frame.kind === 'end') this.#finish(incoming);
    if (incoming.fault) return;
    try {
      if (frame.kind === 'binary') addItem(incoming, frame.key, frame.bytes);
      // At once, because the router removes the file later. No other item that we use is ever this large.
      if (frame.kind === 'file' && frame.key === RECORDS_ITEM)
        addItem(incoming, frame.key, readItemFile(frame.path, this.#options.filesDir));
    } catch (error) {
      incoming.fault = linkFailure(error);
    }
  }

  #finish({ service, appTag, items, size, fault }: Incoming): void {
    this.#incoming = undefined;
    // A phone reuses one tag for every version of a person, so such a message is named by its content.
    const content = createHash('sha1').update(`${service}\n${appTag}\n`);
    for (const value of items.values()) content.update(value);
    const id = BUNDLE_ID.test(appTag) ? appTag : content.digest('hex').toUpperCase();
    const now = this.#options.now();
    this.#events.listed([{ id }]);
    this.#events.arrived({
      id,
      source: this.#peer,
      destination: destinationOf(service),
      createdAt: now,
      expiresAt: now + LIFETIME_SECONDS * 1000,
      size,
      items: () => {
        if (fault) throw fault;
        return items;
      },
    });
  }
}

function addItem(incoming: Incoming, key: string, bytes: Buffer): void {
  incoming.size += bytes.length;
  if (incoming.size > LARGEST_BUNDLE || incoming.items.size >= MOST_ITEMS) {
    throw new Failure('router-malformed', `message: more than ${LARGEST_BUNDLE} bytes or ${MOST_ITEMS} items`);
  }
  incoming.items.set(key, bytes);
}
