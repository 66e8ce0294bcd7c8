import { connect } from 'node:net';
import { LIFETIME_SECONDS, PHONE_SERVICE, RECORDS_ITEM } from '../../main/liberouter/services.ts';
import { ApiParser, encodeFrame, encodeGreeting, encodeMessage } from '../../main/liberouter/wire/api.ts';

/** What the phone app does with its router's API: subscribe, and publish under the person's id. */
export function connectApp(apiUrl: string, onRecords?: (records: Buffer) => void) {
  const socket = connect(Number(new URL(apiUrl).port), '127.0.0.1').on('error', () => undefined);
  const waiting = new Map<number, () => void>();
  const parser = new ApiParser('router', {
    greeting() {},
    frame(frame) {
      if (frame.kind === 'binary' && frame.key === RECORDS_ITEM) onRecords?.(frame.bytes);
      if (frame.kind === 'published') waiting.get(frame.publishId)?.();
    },
  });
  socket.on('data', (chunk: Buffer) => parser.push(chunk)).write(encodeGreeting());
  if (onRecords) socket.write(encodeFrame({ kind: 'subscribe', service: PHONE_SERVICE }));
  return {
    publish(appTag: string, records: Buffer) {
      const start = {
        service: PHONE_SERVICE,
        appTag,
        publishId: waiting.size,
        persistent: false,
        lifetime: LIFETIME_SECONDS,
      };
      socket.write(encodeMessage({ kind: 'publish', ...start }, new Map([[RECORDS_ITEM, records]])));
      return new Promise<void>((resolve) => waiting.set(start.publishId, resolve));
    },
    [Symbol.dispose]: () => void socket.destroy(),
  };
}
