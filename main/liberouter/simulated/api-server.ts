import { mkdirSync, writeFileSync } from 'node:fs';
import type { Socket } from 'node:net';
import { join } from 'node:path';
import { follow } from '../link/sockets.ts';
import {
  ApiParser,
  encodeFrame,
  encodeGreeting,
  type Frame,
  LARGEST_INLINE_ITEM,
  type SentFrame,
} from '../wire/api.ts';
import { type BinaryItems, binaryItems, decodeItems } from '../wire/message.ts';

export interface StoredMessage {
  id: string;
  service: string | undefined;
  appTag: string;
  payload: Buffer;
}

export interface ApiHost {
  nodeId: string;
  /** Where items over 15,000 bytes are left for subscribers. Without it they are sent inline. */
  filesDir?: string;
  stored(): Iterable<StoredMessage>;
  publish(service: string, items: BinaryItems, options: { appTag: string; lifetime: number }): unknown;
}

/** One application's link to a simulated router. */
export class ApiSession {
  readonly #socket: Socket;
  readonly #host: ApiHost;
  readonly #services = new Set<string | undefined>();
  #start: (Frame & { kind: 'publish' }) | undefined;
  #items = new Map<string, Buffer>();

  constructor(socket: Socket, host: ApiHost, closed: () => void) {
    this.#socket = socket;
    this.#host = host;
    const parser = new ApiParser('client', { greeting: () => undefined, frame: (frame) => this.#read(frame) });
    const keepalive = setInterval(() => socket.write(encodeFrame({ kind: 'keepalive' })), 30_000);
    follow(
      socket,
      (chunk) => parser.push(chunk),
      () => {
        clearInterval(keepalive);
        closed();
      },
    );
    socket.write(encodeGreeting(host.nodeId));
  }

  deliver({ id, service, appTag, payload }: StoredMessage): void {
    if (!service || !this.#services.has(service)) return;
    let items: BinaryItems;
    try {
      items = binaryItems(decodeItems(payload));
    } catch {
      return;
    }
    const frames = [...items].map(([key, bytes], index) => this.#itemFrame(`${id}.${index}`, key, bytes));
    const start: SentFrame = { kind: 'deliver', service, appTag, persistent: false };
    this.#socket.write(Buffer.concat([start, ...frames, { kind: 'end' } as const].map(encodeFrame)));
  }

  #itemFrame(fileName: string, key: string, bytes: Buffer): SentFrame {
    const { filesDir } = this.#host;
    if (!filesDir || bytes.length <= LARGEST_INLINE_ITEM) return { kind: 'binary', key, bytes };
    mkdirSync(filesDir, { recursive: true });
    const path = join(filesDir, fileName);
    writeFileSync(path, bytes);
    return { kind: 'file', key, path };
  }

  #read(frame: Frame): void {
    if (frame.kind === 'subscribe') {
      this.#services.add(frame.service);
      for (const message of this.#host.stored()) if (message.service === frame.service) this.deliver(message);
    } else if (frame.kind === 'publish') {
      this.#start = frame;
      this.#items = new Map();
    } else if (frame.kind === 'binary') this.#items.set(frame.key, frame.bytes);
    else if (frame.kind === 'end' && this.#start) {
      this.#socket.write(encodeFrame({ kind: 'published', publishId: this.#start.publishId }));
      this.#host.publish(this.#start.service, this.#items, this.#start);
    }
  }
}
