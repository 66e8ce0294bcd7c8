import { writeFileSync } from 'node:fs';
import { zxyToTileId } from 'pmtiles';

const varint = (value: number): number[] =>
  value < 128 ? [value] : [(value % 128) + 128, ...varint(Math.floor(value / 128))];
const message = (field: number, bytes: number[]) => [field * 8 + 2, ...varint(bytes.length), ...bytes];
const number = (field: number, value: number) => [field * 8, ...varint(value)];

/** A vector tile whose `roads` layer is a grid. */
function gridTile() {
  const [MOVE, LINE, EXTENT] = [9, 10, 4096];
  const lines = Array.from({ length: 32 }, (_, n) => n * 128).flatMap((at) => [
    [MOVE, 0, at * 2, LINE, EXTENT * 2, 0],
    [MOVE, at * 2, 0, LINE, 0, EXTENT * 2],
  ]);
  const features = lines.flatMap((line) => message(2, [...number(3, 2), ...message(4, line.flatMap(varint))]));
  return Buffer.from(
    message(3, [...number(15, 2), ...message(1, [...Buffer.from('roads')]), ...features, ...number(5, EXTENT)]),
  );
}

/** Writes an uncompressed PMTiles 3 file whose one tile covers south-east Spain. */
export function writeStreetMap(path: string) {
  const zoom = 6;
  const tile = gridTile();
  const directory = Buffer.from([1, zxyToTileId(zoom, 31, 24), 1, tile.length, 1].flatMap(varint));
  const metadata = Buffer.from(JSON.stringify({ vector_layers: [{ id: 'roads' }] }));
  const header = Buffer.alloc(127);
  header.write('PMTiles\x03', 'latin1');
  const [metadataAt, tileAt] = [127 + directory.length, 127 + directory.length + metadata.length];
  for (const [index, value] of [
    127,
    directory.length,
    metadataAt,
    metadata.length,
    tileAt,
    0,
    tileAt,
    tile.length,
    1,
    1,
    1,
  ].entries()) {
    header.writeBigUInt64LE(BigInt(value), 8 + index * 8);
  }
  header.set([1, 1, 1, 1, zoom, zoom], 96);
  writeFileSync(path, Buffer.concat([header, directory, metadata, tile]));
  return path;
}
