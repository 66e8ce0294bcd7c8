import { once } from 'node:events';
import { connect, type Socket } from 'node:net';
import { expect, onTestFinished, test } from 'vitest';
import { PATIENCE } from '../../main/liberouter/link/link.ts';
import { TcpclLink } from '../../main/liberouter/link/tcpcl-link.ts';
import { listenForRouters } from '../../main/liberouter/listener.ts';
import { FIRST_HANDLE, PAYLOAD, STREAM_HEADER, TAG } from '../../main/liberouter/phone/java-classes.ts';
import { readPhonePayload } from '../../main/liberouter/phone/java-reader.ts';
import { tellingsOf } from '../../main/liberouter/publishing/telling.ts';
import { CONTROL_DESTINATION, decodeBundle, encodeBundle, newHeader } from '../../main/liberouter/wire/bundle.ts';
import { ByteWriter } from '../../main/liberouter/wire/bytes.ts';
import { CONTROL, encodeControl } from '../../main/liberouter/wire/control.ts';
import { encodeContact, LARGEST_BUNDLE, LARGEST_VECTOR, TcpclParser } from '../../main/liberouter/wire/tcpcl.ts';
import { toPfifTime } from '../../pfif/model.ts';
import { testNode } from '../support/nodes.ts';
import { aNote, aPerson, imported, seen } from '../support/records.ts';

const controlHeader = newHeader('dtn://peer', CONTROL_DESTINATION, Date.UTC(2030, 0, 1), 0);
/** What precedes the only block of a control bundle. An empty block takes three bytes. */
const primaryBlock = encodeBundle(controlHeader, Buffer.alloc(0)).subarray(0, -3);
const [PAYLOAD_BLOCK, EXTENSION_BLOCK, LAST_BLOCK] = [1, 8, 8];

test('blocks in a bundle', () => {
  const withBlocks = (count: number) =>
    Buffer.concat([
      primaryBlock,
      Buffer.alloc(3 * (count - 1), Buffer.of(EXTENSION_BLOCK, 0, 0)),
      Buffer.of(PAYLOAD_BLOCK, LAST_BLOCK, 0),
    ]);
  expect(decodeBundle(withBlocks(64)).blocks).toHaveLength(64);
  expect(() => decodeBundle(withBlocks(100_000))).toThrow('more than 64 blocks');
});

test("levels in a phone's payload", () => {
  const nested = (levels: number) => {
    const out = new ByteWriter().u32(STREAM_HEADER).u8(TAG.object).u8(TAG.descriptor);
    out.u16(PAYLOAD.name.length).raw(Buffer.from(PAYLOAD.name)).raw(Buffer.from(PAYLOAD.uid, 'hex')).u8(PAYLOAD.flags);
    // Only a field that the app does not have may hold an object of any class.
    out
      .u16(1)
      .raw(Buffer.from('L\0\x01x'))
      .u8(TAG.string)
      .raw(Buffer.from('\0\x12Ljava/lang/Object;'))
      .u8(TAG.end)
      .u8(TAG.null);
    for (let level = 1; level < levels; level++) out.u8(TAG.object).u8(TAG.reference).u32(FIRST_HANDLE);
    return out.u8(TAG.null).finish();
  };
  expect(readPhonePayload(nested(16))).toEqual({ person: null, notes: null });
  expect(() => readPhonePayload(nested(50_000))).toThrow('nested more than 16 deep');
});

/** Gives a link a list of one id, padded to about `size` bytes, and lets its patience run out. */
function listOf(size: number, inbound: boolean) {
  const outcome = { listed: 0, unreadable: 0, failure: undefined };
  let parser: TcpclParser;
  const link = new TcpclLink(
    {
      eid: 'dtn://us',
      inbound,
      now: Date.now,
      connect(events, largestBundle) {
        const contact = ({ eid }) => events.contact(eid);
        parser = new TcpclParser({ ...events, contact, segment() {}, acknowledgement() {} }, largestBundle);
        return { async send() {}, setPaused() {}, close: (failure) => (outcome.failure = failure?.code) };
      },
    },
    { greeted() {}, listed: ({ length }) => (outcome.listed += length), arrived: () => outcome.unreadable++ },
  );
  const padding = Buffer.alloc(64 * 1024);
  const controls = new ByteWriter().raw(encodeControl({ type: CONTROL.vector, entries: [{ id: 'AB'.repeat(20) }] }));
  const payload = controls.u32(999).u32(size).finish();
  const start = new ByteWriter()
    .raw(primaryBlock)
    .u8(PAYLOAD_BLOCK)
    .u8(LAST_BLOCK)
    .sdnv(payload.length + size)
    .raw(payload)
    .finish();
  parser.push(encodeContact('dtn://peer'));
  parser.push(
    new ByteWriter()
      .u8(0x13)
      .sdnv(start.length + size)
      .raw(start)
      .finish(),
  );
  for (let left = size; left > 0; left -= padding.length) parser.push(padding.subarray(0, left));
  for (let tick = 0; tick < PATIENCE.beforeGivingUp; tick++) link.tick(false);
  return outcome;
}

test("bytes of a router's list", () => {
  expect(listOf(LARGEST_VECTOR - 1000, false)).toEqual({ listed: 1, unreadable: 0 });
  expect(listOf(10 * LARGEST_VECTOR, false)).toEqual({ listed: 0, unreadable: 1, failure: 'router-stalled' });
});

test("bytes of a caller's list", () => {
  expect(listOf(LARGEST_BUNDLE - 1000, true)).toEqual({ listed: 1, unreadable: 0 });
  expect(listOf(3 * LARGEST_BUNDLE, true)).toMatchObject({ listed: 0, unreadable: 1 });
});

test('links that dialled in, from all addresses together', async () => {
  const visitFrom = (address: string) => ({ report: { inbound: true, address } });
  const visits = new Set(Array.from({ length: 31 }, (_, n) => visitFrom(`caller ${n}`)));
  const answer = (socket: Socket, caller: string) => {
    visits.add(visitFrom(caller));
    socket.end();
  };
  const listener = await listenForRouters({ visits, answer }, 0, '127.0.0.1');
  onTestFinished(() => listener.close());
  await Promise.all(Array.from({ length: 100 }, () => once(connect(listener.port, '127.0.0.1').resume(), 'close')));
  expect(visits.size).toBe(32);
});

test('notes of one record that phones are given', async () => {
  const node = await testNode();
  const notes = Array.from({ length: 400 }, (_, n) =>
    aNote(`x.org/n${n}`, 'x.org/1', { text: `${n}`, source_date: toPfifTime(Date.UTC(2020, 0, 1, n)) }),
  );
  const published = async (records) => {
    await imported(node, records);
    const [{ fresh }] = tellingsOf(await seen(node, 'x.org/1', 'public'), () => []);
    return fresh.notes.map(({ status }) => status.text);
  };
  const textsOf = (records) => records.map(({ note }) => note.text);
  expect(await published([aPerson('x.org/1'), ...notes.slice(0, 100)])).toEqual(textsOf(notes.slice(0, 100)));
  expect(await published(notes.slice(100))).toEqual(textsOf(notes.slice(-100)));
});
