import { open } from 'node:fs/promises';
import { resolve } from 'node:path';
import { PMTiles, TileType } from 'pmtiles';
import { z } from 'zod';
import type { Streets } from '../../shared/api/map.ts';
import { Failure, messageOf } from '../../shared/failure.ts';
import { defineSetting } from '../store/settings.ts';
import type { Store } from '../store/store.ts';

const MAX_READ_BYTES = 32 * 1024 * 1024;
const streetsFile = defineSetting('streets-file', z.string().nullable(), null);
const metadataSchema = z.object({ vector_layers: z.array(z.object({ id: z.string() })).catch([]) });

/** Opens the file for each read, so that a stick can be taken out and put back. */
function archiveAt(path: string): PMTiles {
  return new PMTiles({
    getKey: () => path,
    async getBytes(offset, length) {
      if (length > MAX_READ_BYTES) throw new Error('it names a part that is too large');
      await using file = await open(path);
      const { buffer, bytesRead } = await file.read(new Uint8Array(length), 0, length, offset);
      return { data: buffer.buffer.slice(0, bytesRead) };
    },
  });
}

async function tilesOf(archive: PMTiles): Promise<NonNullable<Streets['tiles']>> {
  const { tileType, minZoom, maxZoom } = await archive.getHeader();
  if (tileType !== TileType.Mvt) return { kind: 'raster', minZoom, maxZoom, layers: [] };
  const layers = metadataSchema.parse(await archive.getMetadata()).vector_layers.map(({ id }) => id);
  return { kind: 'vector', minZoom, maxZoom, layers };
}

/** The optional PMTiles file that adds streets to the map. */
export class StreetMap {
  readonly #store: Store;
  #archive: PMTiles | undefined;

  constructor(store: Store) {
    this.#store = store;
  }

  async choose(file: string | null): Promise<void> {
    const path = file === null ? null : resolve(file);
    if (path !== null) {
      await tilesOf(archiveAt(path)).catch((error: unknown) => {
        throw new Failure('not-pmtiles', `${path} cannot be read as a PMTiles map: ${messageOf(error)}`);
      });
    }
    await this.#store.write((tx) => streetsFile.write(tx, path));
  }

  /** Reads the file afresh. */
  async describe(): Promise<Streets | null> {
    const file = await streetsFile.read(this.#store.read);
    this.#archive = file === null ? undefined : archiveAt(file);
    if (file === null || !this.#archive) return null;
    return { file, tiles: await tilesOf(this.#archive).catch(() => undefined) };
  }

  /** A missing or unreadable tile leaves the built-in outline showing. */
  async tile(zoom: number, x: number, y: number): Promise<Buffer | undefined> {
    if (!this.#archive) await this.describe();
    const found = await this.#archive?.getZxy(zoom, x, y).catch(() => undefined);
    return found && Buffer.from(found.data);
  }
}
