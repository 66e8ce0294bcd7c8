import { on } from 'node:events';
import { isMainThread, type MessagePort, parentPort, Worker, workerData } from 'node:worker_threads';
import { Failure, messageOf } from '../../shared/failure.ts';

/** How many items the worker may run ahead of the consumer. This is what keeps memory flat. */
const ITEMS_AHEAD = 3;
const WORKER_YOUNG_HEAP_MB = 24;

interface Job {
  moduleUrl: string;
  exportName: string;
  input: unknown;
}

// Items cross as JSON, which for many small strings is several times faster than a structured clone.
type Message = { item: string } | { done: true } | { error: string; code: string | undefined };

/**
 * Runs an exported async generator function on another thread, and yields what it yields. `moduleUrl` is the
 * `import.meta.url` of its module. Items must survive JSON. Leaving the loop ends the thread.
 */
export async function* inWorker<Input, Item>(
  moduleUrl: string,
  generate: (input: Input) => AsyncIterable<Item>,
  input: Input,
): AsyncGenerator<Item> {
  const job: Job = { moduleUrl, exportName: generate.name, input };
  const worker = new Worker(new URL(import.meta.url), {
    workerData: { generatorJob: job },
    resourceLimits: { maxYoungGenerationSizeMb: WORKER_YOUNG_HEAP_MB },
  });
  try {
    for await (const [message] of on(worker, 'message', { close: ['exit'] }) as AsyncIterable<[Message]>) {
      if ('done' in message) return;
      if ('error' in message) throw message.code ? new Failure(message.code, message.error) : new Error(message.error);
      worker.postMessage('more');
      yield JSON.parse(message.item) as Item;
    }
    throw new Error('The reading thread stopped before it had finished.');
  } finally {
    await worker.terminate();
  }
}

async function serve(port: MessagePort, { moduleUrl, exportName, input }: Job): Promise<void> {
  const send = (message: Message): void => port.postMessage(message);
  const requests = on(port, 'message');
  try {
    const generate: (input: unknown) => AsyncIterable<unknown> = (await import(moduleUrl))[exportName];
    let sent = 0;
    for await (const item of generate(input)) {
      send({ item: JSON.stringify(item) });
      if (++sent >= ITEMS_AHEAD) await requests.next();
    }
    send({ done: true });
  } catch (error) {
    send({ error: messageOf(error), code: error instanceof Failure ? error.code : undefined });
  }
}

// Not awaited: the job's module may itself import this one.
if (!isMainThread && parentPort && workerData?.generatorJob) void serve(parentPort, workerData.generatorJob);
