import { z } from 'zod';
import { photosApi } from '../../../shared/api/photos.ts';
import { Failure } from '../../../shared/failure.ts';
import { audienceOf } from '../../../shared/roles.ts';
import { addPhoto, readVisiblePhoto } from '../../photos/case-photos.ts';
import { makeThumbnail, PHOTO_MEDIA_TYPE, preparePhoto, readUpload } from '../../photos/prepare.ts';
import { removePhoto } from '../../registry/author-actions.ts';
import type { ConsoleHost } from '../host.ts';

const photoRequest = z.object({
  params: z.object({ hash: z.string() }),
  query: z.object({ person: z.string(), size: z.string().optional() }),
});

export function register(host: ConsoleHost): void {
  const { registry } = host.node;

  host.handleUpload(photosApi.attach, async ({ personId, noteId }, body, { signer }) => {
    const photo = await preparePhoto(await readUpload(body));
    await addPhoto(registry, signer, personId, photo, noteId);
    return photo.hash;
  });

  host.handle(photosApi.remove, async ({ personId, hash }, { signer }) => {
    await removePhoto(registry, signer, personId, hash);
  });

  host.handleGet('photos/:hash', 'volunteer', async (request, reply, { signer }) => {
    const asked = photoRequest.safeParse(request).data;
    const bytes =
      asked && (await readVisiblePhoto(registry, asked.query.person, asked.params.hash, audienceOf(signer.role)));
    if (!bytes) throw new Failure('photo-missing', 'This photo has not arrived yet, or is not yours to see.');
    return reply.type(PHOTO_MEDIA_TYPE).send(asked.query.size === 'thumbnail' ? await makeThumbnail(bytes) : bytes);
  });
}
