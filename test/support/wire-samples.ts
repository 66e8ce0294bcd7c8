import { phoneNoteOf, phonePersonOf } from '../../main/liberouter/phone/from-records.ts';
import { writePhonePayload } from '../../main/liberouter/phone/java-writer.ts';
import { PHONE_SERVICE, RECORDS_ITEM } from '../../main/liberouter/services.ts';
import { ANNOUNCEMENT_MAGIC } from '../../main/liberouter/wire/announcement.ts';
import { encodeGreeting, encodeMessage } from '../../main/liberouter/wire/api.ts';
import { destinationOf, encodeBundle, newHeader } from '../../main/liberouter/wire/bundle.ts';
import { ByteWriter } from '../../main/liberouter/wire/bytes.ts';
import { CONTROL, controlBundle } from '../../main/liberouter/wire/control.ts';
import { encodeItems } from '../../main/liberouter/wire/message.ts';
import { encodeAcknowledgement, encodeContact, encodeSegments, KEEPALIVE } from '../../main/liberouter/wire/tcpcl.ts';
import { inventPeople } from './invented-people.ts';

const EID = 'dtn://sample';
const NOW = Date.UTC(2030, 0, 1);

/** What phones would publish for invented people, each with one note on average. */
export function* samplePayloads(count: number) {
  for (const { person, notes } of inventPeople({ count, domain: 'scampi-people-finder', now: Date.now() })) {
    const records = writePhonePayload({ person: phonePersonOf(person), notes: notes.map(phoneNoteOf) });
    yield { id: person.person_record_id, records, items: new Map([[RECORDS_ITEM, records]]) };
  }
}

export function sampleTcpclStream() {
  const messages = [...samplePayloads(1)].map(({ items }) =>
    encodeBundle(newHeader(EID, destinationOf(PHONE_SERVICE), NOW, 60, -5n), encodeItems(items)),
  );
  const entries = [
    { id: 'AB'.repeat(20), source: EID, destination: destinationOf(PHONE_SERVICE), payloadSize: 9, expiryMs: NOW },
  ];
  const bundles = [
    controlBundle(EID, NOW, { type: CONTROL.time, timeMs: NOW, errorMs: 0 }),
    controlBundle(EID, NOW, { type: CONTROL.vector, entries }),
    controlBundle(EID, NOW, { type: CONTROL.request, requests: [{ id: 'CD'.repeat(20), priority: 100 }] }),
    ...messages,
  ];
  const segments = bundles.flatMap((bundle) => [...encodeSegments(bundle), KEEPALIVE, encodeAcknowledgement(1500)]);
  return { bundles, stream: Buffer.concat([encodeContact(EID), ...segments]) };
}

export function sampleApiStream() {
  const messages = [...samplePayloads(2)].map(({ id, items }) =>
    encodeMessage({ kind: 'deliver', service: PHONE_SERVICE, appTag: id, persistent: false }, items),
  );
  return Buffer.concat([encodeGreeting('sample'), ...messages]);
}

/** What a router's announcer port tells a caller. A router that lost its link dials again only once `session` changes. */
export function announcementOf(nodeId: string, port: number, session = 1) {
  const json = JSON.stringify({ scampi_id: nodeId, cl_types: ['tcpcl'], cl_params: [`${port}`], session_id: session });
  return new ByteWriter().raw(ANNOUNCEMENT_MAGIC).str(json).finish();
}
