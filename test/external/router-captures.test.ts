import { hash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { listenOn } from '../../main/liberouter/link/sockets.ts';
import { readPhonePayload } from '../../main/liberouter/phone/java-reader.ts';
import { writePhonePayload } from '../../main/liberouter/phone/java-writer.ts';
import { PHONE_SERVICE } from '../../main/liberouter/services.ts';
import { announcedPort } from '../../main/liberouter/wire/announcement.ts';
import { ApiParser } from '../../main/liberouter/wire/api.ts';
import { CONTROL_DESTINATION, decodeBundle } from '../../main/liberouter/wire/bundle.ts';
import { ByteReader } from '../../main/liberouter/wire/bytes.ts';
import { decodeControls } from '../../main/liberouter/wire/control.ts';
import { decodeItems, readMetadata } from '../../main/liberouter/wire/message.ts';
import { TcpclParser } from '../../main/liberouter/wire/tcpcl.ts';
import { externalPath } from '../support/external.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { seen } from '../support/records.ts';
import { exchange, testRouter } from '../support/routers.ts';

const reference = externalPath('PEOPLE_FINDER_REFERENCE', 'the recorded Liberouter traffic');
const RECORDED_AT = '2026-12-21T10:05:00Z';
const pathOf = (name: string) => join(reference, 'liberouter/captures', name);
const capture = (name: string) => readFileSync(pathOf(`${name}.bin`));
const namesIn = (folder: string) =>
  reference
    ? readdirSync(pathOf(folder)).flatMap((file) => (file.endsWith('.bin') ? `${folder}/${file.slice(0, -4)}` : []))
    : [];
const digestOf = (bytes: Buffer) => ({ length: bytes.length, sha256: hash('sha256', bytes) });

/** Without the keys that only help a person to find a value. */
function expected(name: string, ...ignored: string[]) {
  const dropped = ['sameAs', 'hex', 'magic', ...ignored];
  return JSON.parse(readFileSync(pathOf(`${name}.json`), 'utf8'), (key, value) =>
    dropped.includes(key) ? undefined : value,
  );
}

function describeBundle(bytes: Buffer) {
  const { blocks, payload, sequence, ...header } = decodeBundle(bytes);
  const common = {
    ...header,
    sequence: String(sequence),
    length: bytes.length,
    blocks: blocks.map(({ type, flags, body }) => ({ type, flags, length: body.length })),
  };
  if (header.destination === CONTROL_DESTINATION) return { ...common, control: decodeControls(payload) };
  const extensions = blocks
    .filter(({ type }) => type === 8)
    .map(({ body }) => new ByteReader(body, 'block'))
    .map((reader) => ({ kind: reader.sdnv(), reader }));
  return {
    ...common,
    metadata: extensions.filter(({ kind }) => kind === 152).map(({ reader }) => readMetadata(reader, 'u8')),
    payloadType: extensions.find(({ kind }) => kind === 153)?.reader.str(),
    items: [...decodeItems(payload)].map(([key, value]) => {
      if (Buffer.isBuffer(value)) return { key, type: 100, ...digestOf(value) };
      return { key, type: typeof value === 'string' ? 113 : Number.isInteger(value) ? 111 : 112, value };
    }),
  };
}

describe.runIf(reference)('each capture decodes to its JSON', () => {
  test.each(namesIn('records'))('%s', (name) => {
    const payload = readPhonePayload(capture(name));
    expect(payload).toEqual(expected(name));
    if (!/back-references|nulls/.test(name)) expect(writePhonePayload(payload).equals(capture(name))).toBe(true);
  });

  test.each(namesIn('api'))('%s', (name) => {
    const decoded = { hello: {}, frames: [] as object[] };
    const parser = new ApiParser(name.endsWith('router-to-client') ? 'router' : 'client', {
      greeting: (hello) => Object.assign(decoded, { hello }),
      frame: ({ kind: _kind, ...frame }, place) =>
        decoded.frames.push({ ...place, ...frame, ...('bytes' in frame && { bytes: digestOf(frame.bytes) }) }),
    });
    for (const byte of capture(name)) parser.push(Buffer.of(byte));
    expect(decoded).toEqual(expected(name));
  });

  test.each(namesIn('tcpcl'))('%s', (name) => {
    const decoded = { contact: {}, keepalives: 0, acks: [] as number[], bundles: [] as object[] };
    let ends: number[] = [];
    const parser = new TcpclParser({
      contact: (contact) => Object.assign(decoded, { contact }),
      segment: (received) => ends.push(received),
      bundle(bytes) {
        decoded.bundles.push({
          ...describeBundle(bytes),
          segments: ends.map((end, index) => end - (ends[index - 1] ?? 0)),
        });
        ends = [];
      },
      oversized: () => expect.unreachable(),
      acknowledgement: (length) => decoded.acks.push(length),
      keepalive: () => decoded.keepalives++,
    });
    for (const byte of capture(name)) parser.push(Buffer.of(byte));
    expect(decoded).toEqual(expected(name, 'offset', 'version'));
  });

  test.each(namesIn('discovery').filter((name) => !name.includes('beacon')))('%s', (name) => {
    expect([`${announcedPort(capture(name))}`]).toEqual(expected(name).cl_params);
  });
});

describe.runIf(reference)('and comes into the registry', () => {
  test.each([
    ['tcpcl', 'tcpcl/sync.listener-to-dialler', 3, 0],
    // One of its persons is of another registry's domain, and so goes to the quarantine.
    ['scampi', 'api/subscribe.router-to-client', 4, 1],
  ])('replayed over %s', async (scheme, name, persons, refused) => {
    const server = createServer((socket) =>
      socket
        .on('error', () => undefined)
        .resume()
        .write(capture(name)),
    );
    onTestFinished(() => void server.close());
    const node = await testNode({ clock: testClock(RECORDED_AT) });
    const report = await exchange(node, `${scheme}://127.0.0.1:${await listenOn(server, 0, '127.0.0.1')}`);
    expect(report.received).toMatchObject({ persons, refused });
    expect((await seen(node, 'scampi-people-finder/7310582946120384751'))?.notes).toHaveLength(3);
  });

  test('every payload, of which only a new person of another domain is refused', async () => {
    const clock = testClock(RECORDED_AT);
    const [node, router] = [await testNode({ clock }), await testRouter({ now: clock.now })];
    for (const name of namesIn('records')) router.publish(PHONE_SERVICE, new Map([['records', capture(name)]]));
    const { problems } = await exchange(node, router.url);
    expect(problems.map(({ message }) => message)).toEqual(
      problems.map(() => expect.stringContaining('of the domain')),
    );
    for (const name of namesIn('records')) {
      const { person, notes } = expected(name);
      if (!person.metadata.recordID.startsWith('scampi-people-finder/') || name.endsWith('phone-form')) continue;
      const found = await seen(node, person.metadata.recordID);
      expect([found?.notes.length, found?.records[0]?.conflict], name).toEqual([notes.length, false]);
    }
  });
});
