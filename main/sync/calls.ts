import { z } from 'zod';
import { Failure } from '../../shared/failure.ts';
import type { Channel } from './channel.ts';
import { checkHead, MAX_HEAD_BYTES, type Message, NO_BYTES, protocolFailure } from './message.ts';
import { MAX_PARCEL_BYTES } from './parcel.ts';

const MAX_MESSAGE_BYTES = 2 + MAX_HEAD_BYTES + MAX_PARCEL_BYTES;
/** What the other side may leave unanswered with us. */
export const MAX_OPEN_CALLS = 32;
const MAX_OPEN_BYTES = MAX_MESSAGE_BYTES + 8 * 1024 * 1024;

export interface Call<Ask, Answer> {
  name: string;
  ask: z.ZodType<Ask>;
  answer: z.ZodType<Answer>;
}

type Reply<Head> = { head: Head; body?: Buffer };
type Handler = (message: Message) => Promise<Reply<object>>;

const envelope = z.union([z.object({ re: z.int() }), z.object({ call: z.string(), n: z.int() })]);

/** Calls in both directions over one channel. Any number may be under way, which is what hides a long round trip. */
export class Calls {
  readonly #channel: Channel;
  readonly #handlers = new Map<string, Handler>();
  readonly #waiting = new Map<number, PromiseWithResolvers<Message>>();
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

  /** Once every handler is in place. */
  listen(): void {
    this.#channel.listen(MAX_MESSAGE_BYTES, (message) => this.#take(message));
  }

  async ask<Ask, Answer>(
    call: Call<Ask, Answer>,
    head: NoInfer<Ask>,
    body: Buffer = NO_BYTES,
  ): Promise<Message<Answer>> {
    this.#channel.signal.throwIfAborted();
    const answer = Promise.withResolvers<Message>();
    if (this.#waiting.size === 0) this.#watchdog.refresh();
    this.#waiting.set(++this.#count, answer);
    void this.#channel.send({ call: call.name, n: this.#count, ...head }, body);
    return checkHead(call.answer, await answer.promise);
  }

  /** Resolves when the calls that have arrived so far are answered. */
  async answered(): Promise<void> {
    await Promise.all(this.#answering);
  }

  #take(message: Message): void {
    const { head } = checkHead(envelope, message);
    this.#watchdog.refresh();
    if ('re' in head) {
      const waiting = this.#waiting.get(head.re);
      if (!waiting) throw protocolFailure('it answered a call that was not made');
      this.#waiting.delete(head.re);
      waiting.resolve(message);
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
