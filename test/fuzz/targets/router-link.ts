import { CONTROL_DESTINATION, decodeBundle } from '../../../main/liberouter/wire/bundle.ts';
import { decodeControls } from '../../../main/liberouter/wire/control.ts';
import { decodeItems } from '../../../main/liberouter/wire/message.ts';
import { TcpclParser } from '../../../main/liberouter/wire/tcpcl.ts';
import { announcementOf, sampleTcpclStream } from '../../support/wire-samples.ts';
import type { FuzzTarget } from '../target.ts';

function readBundle(bytes: Buffer) {
  const { destination, payload } = decodeBundle(bytes);
  return destination === CONTROL_DESTINATION ? decodeControls(payload) : decodeItems(payload);
}

export const target: FuzzTarget = {
  name: 'router-link',
  seeds: () => [sampleTcpclStream().stream, announcementOf('x', 7895).subarray(0, -1)],
  run: (input) =>
    new TcpclParser({ contact() {}, segment() {}, oversized() {}, acknowledgement() {}, bundle: readBundle }).push(
      input,
    ),
};
