import { crc32 } from 'node:zlib';
import sharp from 'sharp';
import { describe, expect, test } from 'vitest';
import * as photosFeature from '../../main/console/features/photos.ts';
import { addPhoto, countAwaitedPhotos } from '../../main/photos/case-photos.ts';
import { readPhoto, readPhotoPart, storePhoto, storePhotoPart } from '../../main/photos/photo-store.ts';
import { MAX_PHOTO_UPLOAD_BYTES, PHOTO_SIDE, preparePhoto } from '../../main/photos/prepare.ts';
import { deletePerson, registerPerson } from '../../main/registry/author-actions.ts';
import { eraseDue } from '../../main/registry/erasure.ts';
import { restrict } from '../../main/registry/staff-actions.ts';
import { setTextOnly } from '../../main/sync/peers.ts';
import { PIECE_BYTES } from '../../main/sync/photo-transfer.ts';
import { SECRET_HEADER, SESSION_HEADER } from '../../shared/api/contract.ts';
import { photoPath, photosApi } from '../../shared/api/photos.ts';
import { DAY } from '../../shared/time.ts';
import { testConsole } from '../support/console.ts';
import { stayLinked, sync, testCentre, testLink, testServer } from '../support/deployment.ts';
import { testClock, testNode } from '../support/nodes.ts';
import { noisyPicture } from '../support/pictures.ts';

const photo = await preparePhoto(await noisyPicture(1).png().toBuffer());
const plain = (width: number, height: number) => sharp({ create: { width, height, channels: 3, background: 'teal' } });

async function registerWithPhoto({ registry }) {
  const { id } = await registerPerson(registry, registry.centre, { person: { full_name: 'Rosa Vidal' } });
  await addPhoto(registry, registry.centre, id, photo);
  return id;
}

describe('preparing', () => {
  test("turns a phone's photo upright, scales it down and drops where it was taken", async () => {
    const gps = { GPSLatitudeRef: 'N', GPSLatitude: '38/1 5/1 0/1' };
    const original = await plain(1600, 1200)
      .withExif({ IFD0: { Make: 'PhoneMaker' }, IFD3: gps })
      .withMetadata({ orientation: 6 })
      .jpeg()
      .toBuffer();
    expect(original.includes('PhoneMaker')).toBe(true);
    const { bytes } = await preparePhoto(original);
    const { width, height, exif, xmp, iptc } = await sharp(bytes).metadata();
    expect({ width, height, exif, xmp, iptc }).toEqual({ width: 600, height: PHOTO_SIDE });
  });

  test('refuses what is no plain, whole picture', async () => {
    const svg = Buffer.from('<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>');
    for (const bytes of [svg, Buffer.alloc(0), photo.bytes.subarray(0, 9000)]) {
      await expect(preparePhoto(bytes)).rejects.toMatchObject({ code: 'not-a-photo' });
    }
  });

  test('takes a file up to the limit, and refuses more bytes or too many pixels', async () => {
    expect((await preparePhoto(Buffer.concat([photo.bytes], MAX_PHOTO_UPLOAD_BYTES))).hash).toHaveLength(64);
    const vast = await plain(8, 8).png().toBuffer();
    for (const offset of [16, 20]) vast.writeUInt32BE(50_000, offset);
    vast.writeUInt32BE(crc32(vast.subarray(12, 29)), 29);
    for (const bytes of [vast, Buffer.alloc(4 * MAX_PHOTO_UPLOAD_BYTES)]) {
      await expect(preparePhoto(bytes)).rejects.toMatchObject({ code: 'photo-too-large' });
    }
  });
});

test('the console shows a photo only with its record', async () => {
  const centre = await testConsole({ features: [photosFeature] });
  const { registry } = centre.node;
  const [volunteer, caseworker] = [await centre.signIn('volunteer'), await centre.signIn('caseworker')];
  const register = async (full_name: string) =>
    (await registerPerson(registry, volunteer.signer, { person: { full_name } })).id;
  const [personId, otherId] = [await register('Rosa Vidal'), await register('Omar Haddad')];
  const hash = await volunteer.upload(photosApi.attach, { personId }, photo.bytes);
  const sees = async (token: string, id = personId) => {
    const headers = { [SECRET_HEADER]: centre.engine.secret, [SESSION_HEADER]: token };
    return (await fetch(`${centre.engine.origin}/api/files/${photoPath(id, hash, 'thumbnail')}`, { headers })).ok;
  };
  expect([await sees(volunteer.token), await sees('nobody'), await sees(volunteer.token, otherId)]).toEqual([
    true,
    false,
    false,
  ]);
  await restrict(registry, volunteer.signer, personId);
  expect([await sees(volunteer.token), await sees(caseworker.token)]).toEqual([false, true]);

  const otherHash = await volunteer.upload(photosApi.attach, { personId: otherId }, photo.bytes);
  expect(await sees(volunteer.token, otherId)).toBe(true);
  await volunteer.call(photosApi.remove, { personId: otherId, hash: otherHash });
  expect(await sees(volunteer.token, otherId)).toBe(false);
});

test('a photo is erased with the last record that names it, and cannot come back', async () => {
  const clock = testClock();
  const node = await testNode({ clock });
  const held = [];
  for (const id of [await registerWithPhoto(node), await registerWithPhoto(node)]) {
    await deletePerson(node.registry, node.registry.centre, id);
    clock.advance(8 * DAY);
    await eraseDue(node.registry);
    await storePhoto(node.store, photo);
    held.push(await readPhoto(node.store.read, photo.hash));
  }
  expect(held).toEqual([photo.bytes, undefined]);
});

describe('over sync', () => {
  test('photos wait while a link is text only, then reach a live centre through the server', async () => {
    const server = await testServer();
    const [source, other] = [await testCentre(server), await testCentre(server)];
    stayLinked(other);
    await registerWithPhoto(source);
    await setTextOnly(source.store, server.node.registry.centre.fingerprint, true);
    expect((await sync(source)).bytesSent).toBeLessThan(PIECE_BYTES);
    await expect.poll(() => countAwaitedPhotos(other.registry), { timeout: 30_000 }).toBe(1);

    await setTextOnly(source.store, server.node.registry.centre.fingerprint, false);
    await sync(source);
    await expect.poll(() => readPhoto(other.store.read, photo.hash), { timeout: 30_000 }).toEqual(photo.bytes);
  });

  test('a photo gets through a link that never lasts for all of it, even after a false start', async () => {
    const server = await testServer();
    const link = await testLink(server.url);
    const centre = await testCentre(server, { url: link.url });
    await registerWithPhoto(server.node);
    await setTextOnly(centre.store, server.node.registry.centre.fingerprint, true);
    await sync(centre);
    await setTextOnly(centre.store, server.node.registry.centre.fingerprint, false);
    await storePhotoPart(centre.store, photo.hash, Buffer.alloc(PIECE_BYTES));

    expect(photo.bytes.length).toBeGreaterThan(2 * PIECE_BYTES);
    link.conditions.fault = (way) => (way === 'down' ? { kind: 'cut', afterBytes: 1.5 * PIECE_BYTES } : undefined);
    await sync(centre);
    expect(await readPhoto(centre.store.read, photo.hash)).toEqual(photo.bytes);
    expect(await readPhotoPart(centre.store.read, photo.hash)).toHaveLength(0);
  });
});
