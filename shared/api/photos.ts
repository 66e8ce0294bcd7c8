import { z } from 'zod';
import { call, defineApi, upload } from './contract.ts';

export const photosApi = defineApi('photos', {
  /** The body is the picture as the user has it. Answers with the stored photo's hash. */
  attach: upload('volunteer', z.object({ personId: z.string(), noteId: z.string().optional() })).returns<string>(),
  remove: call('volunteer', z.object({ personId: z.string(), hash: z.string() })).returns(),
});

/** Under `/api/files/`. It fails with `photo-missing` while the photo has not yet arrived. */
export function photoPath(personId: string, hash: string, size: 'full' | 'thumbnail' = 'full'): string {
  return `photos/${hash}?${new URLSearchParams({ person: personId, size })}`;
}
