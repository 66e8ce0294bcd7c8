import type { CourierReport } from '../../shared/api/courier.ts';
import { Failure } from '../../shared/failure.ts';
import type { Node } from '../node/node.ts';
import { readPhoto } from '../photos/photo-store.ts';
import { recordAudit } from '../registry/audit.ts';
import { readBatches } from '../registry/log-reader.ts';
import { countRecords } from '../registry/people-query.ts';
import { URGENT } from '../sync/backlog.ts';
import { groupForParcels } from '../sync/parcel.ts';
import type { Signer } from '../trust/keys.ts';
import { readFrames, writeFrames } from './frames.ts';
import { packerFor, takeParcel } from './parcels.ts';

const MAX_PROBLEMS = 50;

/** The whole log: certificates and protection first, then records, then photos, so that a cut costs the least. */
export async function* writeCourierFile(
  node: Node,
  { photos, by }: { photos: boolean; by?: Signer },
): AsyncGenerator<Buffer> {
  const { read } = node.store;
  const packer = await packerFor(node);
  async function* envelopes(): AsyncGenerator<Buffer> {
    const batches = await read.selectFrom('batches').select(['seq', 'priority']).execute();
    // Even an empty log makes one parcel, which tells the reader who wrote the file.
    if (batches.length === 0) yield packer.batches([]);
    for (const urgent of [true, false]) {
      const seqs = batches.filter(({ priority }) => (priority === URGENT) === urgent).map(({ seq }) => seq);
      for await (const group of groupForParcels(readBatches(read, { seqs }))) yield packer.batches(group);
    }
    for (const { hash } of photos ? await read.selectFrom('photos').select('hash').execute() : []) {
      const photo = await readPhoto(read, hash);
      if (photo) yield packer.photo(photo);
    }
  }
  await recordAudit(node.registry, { actor: by, action: 'courier-written' });
  yield* writeFrames(envelopes());
}

/** Takes in every parcel that is whole. Throws only where none could be. */
export async function readCourierFile(node: Node, file: AsyncIterable<Buffer>, by?: Signer): Promise<CourierReport> {
  const before = await countRecords(node.store.read, node.clock.now());
  const batches = { stored: 0, known: 0 };
  const problems: string[] = [];
  let [sender, photos, complete] = [undefined as string | undefined, 0, true];
  let firstFault: Failure | undefined;
  function noteFault(error: unknown, codes: readonly string[], place = ''): void {
    if (!(error instanceof Failure && codes.includes(error.code))) throw error;
    firstFault ??= error;
    problems.push(place + error.message);
  }

  try {
    for await (const { envelope, at } of readFrames(file)) {
      try {
        const taken = await takeParcel(node, envelope, 'courier');
        if (taken.outcome === 'not-for-us') throw notForUs();
        sender = taken.sender;
        batches.stored += taken.stored;
        batches.known += taken.known;
        photos += taken.photos;
        problems.push(...taken.refusals.slice(0, MAX_PROBLEMS).map((reason) => `At byte ${at}: ${reason}`));
      } catch (error) {
        noteFault(error, ['bad-parcel', 'bad-certificate', 'not-for-us'], `At byte ${at}: `);
      }
      if (problems.length >= MAX_PROBLEMS)
        throw new Failure('courier-cut-off', `Reading stopped after ${MAX_PROBLEMS} problems.`);
    }
  } catch (error) {
    noteFault(error, ['courier-cut-off']);
    complete = false;
  }
  if (sender === undefined) throw firstFault ?? new Failure('not-a-courier-file', 'This courier file holds nothing.');

  const after = await countRecords(node.store.read, node.clock.now());
  const added = {
    persons: Math.max(0, after.persons - before.persons),
    notes: Math.max(0, after.notes - before.notes),
  };
  await recordAudit(node.registry, {
    actor: by,
    action: 'courier-read',
    detail: `${sender}: ${batches.stored} new batches`,
  });
  return { sender, batches, added, photos, complete, problems };
}

function notForUs(): Failure {
  return new Failure(
    'not-for-us',
    'This is encrypted to other centres. Its writer must trust this centre, then write a new file.',
  );
}
