import assert from 'node:assert/strict';
import { brotliCompressSync, constants } from 'node:zlib';
import { sealBatch, verifyBatch } from '../../../main/registry/batch.ts';
import { readInvitation, writeInvitation } from '../../../main/sync/invitation.ts';
import { checkHead, decodeMessage, encodeMessage } from '../../../main/sync/message.ts';
import { packParcel, unpackParcel } from '../../../main/sync/parcel.ts';
import { CALLS, packHashes, stateNotice, unpackHashes } from '../../../main/sync/protocol.ts';
import { generatePrivateKey, signerOf } from '../../../main/trust/keys.ts';
import { Failure } from '../../../shared/failure.ts';
import type { FuzzTarget } from '../target.ts';

/** A parcel around any text. */
export function parcelOf(text: Buffer, raw: Buffer = Buffer.alloc(0)) {
  const compressed = brotliCompressSync(text, { params: { [constants.BROTLI_PARAM_QUALITY]: 2 } });
  const prefix = Buffer.of(1, 0, 0, 0, 0);
  prefix.writeUInt32BE(compressed.length, 1);
  return Buffer.concat([prefix, compressed, raw]);
}

function readParcel(bytes: Buffer) {
  return unpackParcel(bytes).map(verifyBatch);
}

export const target: FuzzTarget = {
  name: 'sync',
  async seeds() {
    const batch = sealBatch(signerOf(await generatePrivateKey()), 1, [
      { kind: 'restrict', id: 'example.org/1', body: '{}' },
    ]);
    const invitation = writeInvitation({
      root: batch.hash,
      server: batch.hash,
      secret: '0'.repeat(32),
      url: 'https://example.org',
    });
    const usual = [
      encodeMessage({ call: 'parcel', n: 1, left: 0 }, await packParcel([batch])),
      encodeMessage({ call: 'offer', n: 3 }, packHashes([batch.hash])),
      encodeMessage({ tell: 'state', now: 1, photos: 0, textOnly: false }),
      encodeMessage({ call: 'content', n: 5, batch: batch.hash, positions: [0] }),
      // Mutating compressed bytes seldom gets past the decompressor, so this one is compressed after mutation.
      encodeMessage(
        { plain: true },
        Buffer.from([batch.header, 16, 2, '+note', 'example.org/1', '{}', '-person', 'example.org/2', ''].join('\0')),
      ),
      encodeMessage({ invitation: true }, Buffer.from(invitation)),
    ];
    // A few kilobytes that would unpack to 64 MB. Refusing it takes far longer than the others, so it is drawn seldom.
    const bomb = encodeMessage({ bomb: true }, parcelOf(Buffer.alloc(64 * 1024 * 1024)));
    return [bomb, ...Array(30).fill(usual).flat()];
  },
  run(input) {
    const message = decodeMessage(input);
    if (message.head.plain) return unpackParcel(parcelOf(message.body, Buffer.alloc(64)));
    if (message.head.bomb) return assert.throws(() => readParcel(message.body), Failure);
    if (message.head.invitation) return readInvitation(message.body.toString());
    if (message.head.tell) return checkHead(stateNotice, message);
    const call = Object.values(CALLS).find(({ name }) => name === message.head.call);
    if (call) checkHead<unknown>(call.ask, message);
    return call === CALLS.parcel ? readParcel(message.body) : unpackHashes(message.body);
  },
};
