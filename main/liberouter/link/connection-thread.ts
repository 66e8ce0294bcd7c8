import { connect } from 'node:net';
import { type MessagePort, parentPort } from 'node:worker_threads';
import { linkFailure } from './sockets.ts';
import { TcpclConnection } from './tcpcl-connection.ts';
import type { Dial, FromThread, ToThread } from './threaded-connection.ts';

const REPORT_EVERY_MS = 10;
/** Received, and not yet taken by the other thread. */
const MOST_WAITING_BYTES = 32 * 1024 * 1024;

function serve({ host, port, eid, largestBundle }: Dial, channel: MessagePort): void {
  let events: FromThread[] = [];
  let waitingBytes = 0;
  let isPaused = false;

  function report(event: FromThread): void {
    if (events.length === 0) setTimeout(flush, REPORT_EVERY_MS);
    if (event.kind !== 'moved' || events.length === 0) events.push(event);
  }
  function flush(): void {
    channel.postMessage(
      events,
      events.flatMap((each) => ('bytes' in each ? each.bytes.buffer : [])),
    );
    events = [];
  }
  const throttle = (): void => connection.setPaused(isPaused || waitingBytes > MOST_WAITING_BYTES);
  const connection: TcpclConnection = new TcpclConnection(
    connect(port, host),
    eid,
    {
      contact: (peer) => report({ kind: 'contact', peer }),
      bundle(bytes) {
        waitingBytes += bytes.length;
        report({ kind: 'bundle', bytes: new Uint8Array(bytes) });
        if (waitingBytes > MOST_WAITING_BYTES) throttle();
      },
      oversized: (start, length) => report({ kind: 'oversized', bytes: new Uint8Array(start), length }),
      moved: () => report({ kind: 'moved' }),
      closed(error) {
        const failure = error === undefined ? undefined : linkFailure(error);
        report({ kind: 'closed', failure: failure && { code: failure.code, message: failure.message } });
      },
    },
    largestBundle,
  );

  channel.on('message', (command: ToThread) => {
    if (command.kind === 'send') {
      const { buffer, byteOffset, length } = command.bytes;
      void connection.send(Buffer.from(buffer, byteOffset, length)).then(() => report({ kind: 'sent', length }));
    } else if (command.kind === 'close') connection.close();
    else if (command.kind === 'taken') waitingBytes -= command.length;
    else isPaused = command.isPaused;
    throttle();
  });
}

parentPort?.on('message', ({ dial, channel }: { dial: Dial; channel: MessagePort }) => serve(dial, channel));
