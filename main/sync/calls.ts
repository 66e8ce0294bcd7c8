import { z } from 'zod';
import { Failure } from '../../shared/failure.ts';
import type { Channel } from './channel.ts';
import { checkHead, MAX_HEAD_BYTES, type Message, NO_BYTES, protocolFailure } from './message.ts';
import { MAX_PARCEL_BYTES } from './parcel.ts';

const MAX_MESSAGE_BYTES = 2 + MAX_HEAD_BYTES + MAX_PARCEL_BYTES;
/** What the other side may leave unanswered with us. */
export const MAX_OPEN_CALLS = 32;
export const MAX_OPEN_BYTES = MAX_MESSAGE_BYTES + 8 * 1024 * 1024;

export interface Call<Ask, Answer> {
  name: string;
  ask: z.ZodType<Ask>;
  answer: z.ZodType<Answer>;
}

type Reply<Head> = { head: Head; body?: Buffer };
type Handler = (message: Message) => Promise<Reply<object>>;

const envelope = z.union([
  z.object({ re: z.int() }),
  z.object({ call: z.string(), n: z.int() }),
  z.object({ tell: z.string() }),
]);

/** Calls in both directions over one channel. Any number may be under way, which is what hides a long round trip. */
export class Calls {
  readonly #channel: Channel;
  readonly #handlers = new Map<string, Handler>();
  readonly #listeners = new Map<string, (notice: Message) => void>();
  /** By the number of a call, or the name of a notice. */
  readonly #waiting = new Map<number | string, PromiseWithResolvers<Message>>();
  readonly #answering = new Set<Promise<void>>();
  readonly #watchdog: NodeJS.Timeout;
  #answeringBytes = 0;
  #count = 0;

  constructor(channel: Channel) {
    this.#channel = channel;
    this.#watchdog = setTimeout(() => {
      if (this.#waiting.size > 0) channel.close(new Failure('link-stalled', 'The other side stopped answering.'));
    }, channel.patience.answerMs).unref();
    channel.signal.addEventListener('abort', () => {
      clearTimeout(this.#watchdog);
      for (const { reject } of this.#waiting.values()) reject(channel.signal.reason);
    });
  }

  answer<Ask, Answer extends object>(
    call: Call<Ask, Answer>,
    handler: (message: Message<Ask>) => Promise<Reply<NoInfer<Answer>>>,
  ): void {
    this.#handlers.set(call.name, async (message) => handler(checkHead(call.ask, message)));
  }

  /** A notice gets no answer. */
  tell(name: string, head?: object): void {
    void this.#channel.send({ tell: name, ...head });
  }

  hear(name: string, listener: (notice: Message) => void): void {
    this.#listeners.set(name, listener);
  }

  /** Waits for the next such notice, with the same patience as for an answer. */
  expect(name: string): Promise<Message> {
    return this.#waitFor(name);
  }

  /** Once every handler is in place. */
  listen(): void {
    this.#channel.listen(MAX_MESSAGE_BYTES, (message) => this.#take(message));
  }

  async ask<Ask, Answer>(
    call: Call<Ask, Answer>,
    head: NoInfer<Ask>,
    body: Buffer = NO_BYTES,
  ): Promise<Message<Answer>> {
    const answer = this.#waitFor(++this.#count);
    void this.#channel.send({ call: call.name, n: this.#count, ...head }, body);
    return checkHead(call.answer, await answer);
  }

  /** Resolves when the calls that have arrived so far are answered. */
  async answered(): Promise<void> {
    await Promise.all(this.#answering);
  }

  #waitFor(key: number | string): Promise<Message> {
    if (this.#channel.signal.aborted) return Promise.reject(this.#channel.signal.reason);
    const arrival = Promise.withResolvers<Message>();
    if (this.#waiting.size === 0) this.#watchdog.refresh();
    this.#waiting.set(key, arrival);
    return arrival.promise;
  }

  #take(message: Message): void {
    const { head } = checkHead(envelope, message);
    this.#watchdog.refresh();
    if (!('call' in head)) {
      const key = 're' in head ? head.re : head.tell;
      if (typeof key === 'string') this.#listeners.get(key)?.(message);
      else if (!this.#waiting.has(key)) throw protocolFailure('it answered a call that was not made');
      this.#waiting.get(key)?.resolve(message);
      this.#waiting.delete(key);
      return;
    }
    this.#answeringBytes += message.body.length;
    if (this.#answering.size >= MAX_OPEN_CALLS || this.#answeringBytes > MAX_OPEN_BYTES) {
      throw protocolFailure('it sent too much without waiting for answers');
    }
    // A later release may make calls that this one does not know.
    const reply: Promise<Reply<object>> =
      this.#handlers.get(head.call)?.(message) ?? Promise.resolve({ head: { unknown: true } });
    const answering = reply
      .then((answer) => this.#channel.send({ re: head.n, ...answer.head }, answer.body))
      .catch((error: unknown) => this.#channel.close(error))
      .finally(() => {
        this.#answering.delete(answering);
        this.#answeringBytes -= message.body.length;
      });
    this.#answering.add(answering);
  }
}
