import type { Socket } from 'node:net';
import type { WebSocket } from 'ws';
import { z } from 'zod';
import { Failure } from '../../shared/failure.ts';
import { isStoreFault } from '../store/store-fault.ts';
import { type FrameCipher, TAG_BYTES } from './frame-cipher.ts';
import { checkHead, decodeMessage, encodeMessage, type Message, protocolFailure } from './message.ts';

const FRAME_PAYLOAD_BYTES = 4 * 1024;
/** The largest WebSocket message. */
export const MAX_FRAME_BYTES = 1 + FRAME_PAYLOAD_BYTES + TAG_BYTES;
/** The largest message from someone who has not yet proved who they are. */
export const MAX_STRANGER_MESSAGE_BYTES = 32 * 1024;
const MAX_UNREAD_FRAMES = 32;
const MORE = 0;
const LAST = 1;

export interface Patience {
  /** For connecting and proving who one is. */
  handshakeMs: number;
  /** For the next whole frame. This ends a link that trickles as well as one that stalls. */
  frameMs: number;
  /** For any answer at all, while calls are open. */
  answerMs: number;
}

export const PATIENCE: Patience = { handshakeMs: 30_000, frameMs: 60_000, answerMs: 600_000 };

/** The connection underneath, for counting bytes as a metered link does. */
export type Wire = Pick<Socket, 'bytesRead' | 'bytesWritten'>;

const CLOSED = 'The link was closed.';
const farewell = z.object({ bye: z.string().regex(/^[a-z-]{1,40}$/), reason: z.string().max(500).default(CLOSED) });

/** The reason for an orderly end. */
export function finished(): Failure {
  return new Failure('link-closed', CLOSED);
}

/** Whole messages over a WebSocket, sent as small frames and encrypted once `secure` is called. */
export class Channel {
  /** Aborts, with the reason, when the channel ends. */
  readonly signal: AbortSignal;
  readonly patience: Patience;
  readonly wire: Wire;
  readonly #ending = new AbortController();
  readonly #socket: WebSocket;
  readonly #silence: NodeJS.Timeout;
  readonly #keepAlive: NodeJS.Timeout;
  /** Frames wait here undecoded, since reading one message may change the keys for the next. */
  readonly #frames: Buffer[] = [];
  #parts: Buffer[] = [];
  #partBytes = 0;
  #maxMessageBytes = MAX_STRANGER_MESSAGE_BYTES;
  #ciphers?: { sending: FrameCipher; receiving: FrameCipher };
  #reader?: (message: Message) => void;
  #socketClosed = false;

  constructor(socket: WebSocket, wire: Wire, patience: Patience = PATIENCE) {
    this.wire = wire;
    this.signal = this.#ending.signal;
    this.patience = patience;
    this.#socket = socket;
    this.#silence = setTimeout(() => {
      this.#end(new Failure('link-stalled', 'The link went silent, or is too slow to use.'));
      socket.terminate();
    }, patience.frameMs);
    this.#keepAlive = setInterval(() => {
      if (this.#ciphers) this.#sendFrame(LAST, Buffer.alloc(0));
    }, patience.frameMs / 3);
    socket.on('message', (frame: Buffer) => {
      if (this.signal.aborted) return;
      this.#silence.refresh();
      if (this.#frames.push(frame) > MAX_UNREAD_FRAMES) this.close(protocolFailure('it spoke out of turn'));
      this.#deliver();
    });
    socket.on('error', () => socket.terminate());
    socket.on('close', () => {
      this.#socketClosed = true;
      this.#deliver();
    });
  }

  /** Runs a handshake against a deadline, and ends the channel if it fails. */
  async handshake<T>(steps: () => Promise<T>): Promise<T> {
    const late = new Failure('link-stalled', 'The other side took too long to say who it is.');
    const deadline = setTimeout(() => this.close(late), this.patience.handshakeMs);
    try {
      return await steps();
    } catch (error) {
      this.close(error);
      throw error;
    } finally {
      clearTimeout(deadline);
    }
  }

  secure(sending: FrameCipher, receiving: FrameCipher): void {
    this.#ciphers = { sending, receiving };
  }

  /** Resolves once the message has left this process, or the channel has ended. */
  send(head: object, body?: Buffer): Promise<void> {
    if (this.signal.aborted) return Promise.resolve();
    let rest = encodeMessage(head, body);
    for (; rest.length > FRAME_PAYLOAD_BYTES; rest = rest.subarray(FRAME_PAYLOAD_BYTES)) {
      this.#sendFrame(MORE, rest.subarray(0, FRAME_PAYLOAD_BYTES));
    }
    return new Promise((resolve) => this.#sendFrame(LAST, rest, () => resolve()));
  }

  /** The next message, during the handshake. */
  next(): Promise<Message> {
    return new Promise((resolve, reject) => {
      this.signal.throwIfAborted();
      const fail = (): void => reject(this.signal.reason);
      this.signal.addEventListener('abort', fail, { once: true });
      this.#reader = (message) => {
        this.#reader = undefined;
        this.signal.removeEventListener('abort', fail);
        resolve(message);
      };
      this.#deliver();
    });
  }

  /** Hands every further message to the reader. One that it throws for ends the channel. */
  listen(maxMessageBytes: number, reader: (message: Message) => void): void {
    this.#maxMessageBytes = maxMessageBytes;
    this.#reader = reader;
    this.#deliver();
  }

  /** Ends the channel. The other side is told the reason, unless it is a fault of this side's store or code. */
  close(reason: unknown = finished()): void {
    if (this.signal.aborted) return;
    const isOwnFault = !(reason instanceof Failure) || isStoreFault(reason);
    const shared = isOwnFault
      ? new Failure('peer-failed', 'The other side has a fault of its own, and could not go on.')
      : reason;
    void this.send({ bye: shared.code, reason: shared.message === CLOSED ? undefined : shared.message.slice(0, 500) });
    this.#end(reason);
  }

  /** What had arrived of the message that the channel's end cut short, if that includes its head. */
  cutShort(): Message | undefined {
    try {
      return decodeMessage(Buffer.concat(this.#parts));
    } catch {
      return undefined;
    }
  }

  #end(reason: unknown): void {
    if (this.signal.aborted) return;
    clearTimeout(this.#silence);
    clearInterval(this.#keepAlive);
    this.#ending.abort(reason);
    this.#socket.close();
    setTimeout(() => this.#socket.terminate(), 2000).unref();
  }

  #sendFrame(mark: number, payload: Buffer, sent?: () => void): void {
    const frame = Buffer.concat([Buffer.of(mark), payload]);
    this.#keepAlive.refresh();
    this.#socket.send(this.#ciphers?.sending.seal(frame) ?? frame, sent);
  }

  #deliver(): void {
    try {
      while (this.#reader && !this.signal.aborted) {
        const frame = this.#frames.shift();
        if (!frame) break;
        const message = this.#assemble(this.#ciphers?.receiving.open(frame) ?? frame);
        if (message && 'bye' in message.head) this.#end(failureOf(message));
        else if (message) this.#reader(message);
      }
    } catch (error) {
      this.close(error);
    }
    if (this.#socketClosed && this.#frames.length === 0) this.#end(new Failure('link-cut', 'The link was cut.'));
  }

  #assemble(frame: Buffer): Message | undefined {
    const payload = frame.subarray(1);
    if (frame[0] !== LAST && (frame[0] !== MORE || payload.length !== FRAME_PAYLOAD_BYTES)) {
      throw protocolFailure('a frame is malformed');
    }
    this.#partBytes += payload.length;
    if (this.#partBytes > this.#maxMessageBytes) {
      throw protocolFailure(`a message is over ${this.#maxMessageBytes} bytes`);
    }
    this.#parts.push(payload);
    if (frame[0] === MORE) return undefined;
    const bytes = Buffer.concat(this.#parts);
    this.#parts = [];
    this.#partBytes = 0;
    return bytes.length === 0 ? undefined : decodeMessage(bytes);
  }
}

function failureOf(message: Message): Failure {
  const { bye, reason } = checkHead(farewell, message).head;
  // The reason is printed on terminals, where control characters would act.
  return new Failure(bye, reason.replace(/\p{Cc}/gu, ' '));
}
