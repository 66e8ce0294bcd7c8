import type { Note } from '../pfif/model.ts';

export interface Coordinates {
  latitude: number;
  longitude: number;
}

export interface Placed extends Coordinates {
  /** The place's name, or the coordinates as text. */
  label: string;
  /** The name fits several places, or only nearly. */
  guess: boolean;
}

/** A place that staff named. */
export interface OwnPlace extends Coordinates {
  id: string;
  name: string;
  shelter: boolean;
}

const EARTH_RADIUS_KM = 6371;
const RADIANS = Math.PI / 180;

export function kilometresBetween(a: Coordinates, b: Coordinates): number {
  const north = Math.sin(((b.latitude - a.latitude) * RADIANS) / 2);
  const east = Math.sin(((b.longitude - a.longitude) * RADIANS) / 2);
  const chord = north ** 2 + Math.cos(a.latitude * RADIANS) * Math.cos(b.latitude * RADIANS) * east ** 2;
  return 2 * EARTH_RADIUS_KM * Math.asin(Math.min(1, Math.sqrt(chord)));
}

// Three decimals or more tell coordinates from heights and prices. A field that holds nothing else may have fewer.
const DECIMAL =
  /(?<![\d.])([-+]?\d{1,2}[.,]\d{3,20})°? ?([NS])?[,;/ ]{1,3}(?:(?:lon|lng|long|longitude)[:= ]{1,3})?([-+]?\d{1,3}[.,]\d{3,20})°?(?: ?([EWO])\b)?/i;
const BARE = /^\(?([-+]?\d{1,2}\.\d{1,2})()[,; ]{1,3}([-+]?\d{1,3}\.\d{1,20})()\)?$/;
const ANGLE = String.raw`(\d{1,3}) ?[°º] ?(\d{1,2}(?:\.\d{1,9})?) ?['′’](?: ?(\d{1,2}(?:\.\d{1,9})?) ?(?:"|″|”|''))? ?`;
const SEXAGESIMAL = new RegExp(`${ANGLE}([NS])[,; ]{0,3}${ANGLE}([EWO])`, 'i');

function signed(degrees: number, hemisphere = ''): number {
  return /[SWO]/i.test(hemisphere) ? -Math.abs(degrees) : degrees;
}

/** The first latitude and longitude in a text. */
export function coordinatesIn(text: string): Coordinates | undefined {
  if (!/\d[.,°º]/.test(text)) return undefined;
  const decimal = DECIMAL.exec(text) ?? BARE.exec(text);
  const angles = decimal ? undefined : SEXAGESIMAL.exec(text);
  const numberAt = (match: RegExpExecArray, index: number): number => Number(match[index]?.replace(',', '.') ?? 0);
  const angleAt = (match: RegExpExecArray, index: number): number =>
    signed(
      numberAt(match, index) + numberAt(match, index + 1) / 60 + numberAt(match, index + 2) / 3600,
      match[index + 3],
    );
  let found: Coordinates | undefined;
  if (decimal)
    found = { latitude: signed(numberAt(decimal, 1), decimal[2]), longitude: signed(numberAt(decimal, 3), decimal[4]) };
  else if (angles) found = { latitude: angleAt(angles, 1), longitude: angleAt(angles, 5) };
  if (!found || Math.abs(found.latitude) > 90 || Math.abs(found.longitude) > 180) return undefined;
  // A phone with no fix reports zeros.
  return found.latitude === 0 && found.longitude === 0 ? undefined : found;
}

/** The coordinates in the newest note that says where someone is, if it has any. `notes` are oldest first. */
export function latestCoordinatesOf(notes: readonly Note[]): Coordinates | undefined {
  for (let index = notes.length - 1; index >= 0; index--) {
    const { last_known_location: location = '', text = '' } = notes[index] ?? {};
    const found = coordinatesIn(location) ?? coordinatesIn(text);
    if (found || location) return found;
  }
  return undefined;
}

export function coordinatesText({ latitude, longitude }: Coordinates): string {
  return `${latitude.toFixed(4)}, ${longitude.toFixed(4)}`;
}
