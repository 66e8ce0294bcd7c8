import { z } from 'zod';
import type { Status } from '../../pfif/model.ts';
import { peopleFilterSchema } from '../people-filter.ts';
import type { OwnPlace, Placed } from '../places.ts';
import { call, defineApi } from './contract.ts';

/** Everyone at one point. */
export interface Spot extends Placed {
  key: string;
  counts: Partial<Record<Status | 'none', number>>;
  total: number;
  /** How many are here only because it is their home town. */
  atHome: number;
}

export interface PeopleOnMap {
  /** The fullest first. */
  spots: Spot[];
  placed: number;
  unplaced: number;
}

export interface PersonAtSpot {
  id: string;
  name: string;
  status?: Status;
  whereabouts?: string;
}

/** The optional PMTiles file. */
export interface Streets {
  file: string;
  /** Absent while the file cannot be read. */
  tiles?: { kind: 'vector' | 'raster'; minZoom: number; maxZoom: number; layers: string[] };
}

/** The key of those who could not be placed. */
export const UNPLACED = '';
export const MAX_PEOPLE_AT_SPOT = 100;

const latitude = z.number().min(-90).max(90);
const longitude = z.number().min(-180).max(180);

export const mapApi = defineApi('map', {
  people: call('volunteer', peopleFilterSchema).returns<PeopleOnMap>(),
  peopleAt: call('volunteer', z.object({ filter: peopleFilterSchema, key: z.string().max(200) })).returns<
    PersonAtSpot[]
  >(),
  towns: call(
    'volunteer',
    z.object({ west: z.number(), south: z.number(), east: z.number(), north: z.number() }),
  ).returns<Omit<Placed, 'guess'>[]>(),
  places: call('volunteer', z.void()).returns<OwnPlace[]>(),
  namePlace: call(
    'caseworker',
    z.object({ name: z.string().max(200), latitude, longitude, shelter: z.boolean() }),
  ).returns(),
  removePlace: call('caseworker', z.object({ id: z.string().max(100) })).returns(),
  streets: call('volunteer', z.void()).returns<Streets | null>(),
  setStreets: call('coordinator', z.object({ file: z.string().min(1).max(1000).nullable() })).returns(),
});
