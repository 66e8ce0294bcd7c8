import { z } from 'zod';
import { SEXES, STATUSES } from '../pfif/model.ts';
import { TRUST_LEVELS } from './case.ts';

/** What the list, search, the map, exports and printouts all filter by. An absent or empty field lets everyone through. */
export const peopleFilterSchema = z.object({
  statuses: z.array(z.enum([...STATUSES, 'none'])).optional(),
  sexes: z.array(z.enum(SEXES)).optional(),
  trust: z.array(z.enum(TRUST_LEVELS)).optional(),
  minAge: z.number().min(0).max(150).optional(),
  maxAge: z.number().min(0).max(150).optional(),
  /** Part of the home neighbourhood, town or state, or of the last known location. */
  place: z.string().max(200).optional(),
  restrictedOnly: z.boolean().optional(),
});
export type PeopleFilter = z.infer<typeof peopleFilterSchema>;
