import sharp from 'sharp';
import { createRandom } from './invented-people.ts';

/** Seeded noise, which compresses badly and so makes a photo of several pieces. */
export function noisyPicture(seed: number, width = 400, height = 300) {
  const random = createRandom(seed);
  const pixels = Uint8Array.from({ length: width * height * 3 }, () => random.between(0, 255));
  return sharp(pixels, { raw: { width, height, channels: 3 } });
}
