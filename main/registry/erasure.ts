import { chunksOf } from '../../shared/collections.ts';
import { DAY } from '../../shared/time.ts';
import { requestScrub, scrubIfRequested } from '../store/scrubbing.ts';
import { type Database, MAX_IN_LIST, selectIn } from '../store/store.ts';
import { notesWaitingSince } from './awaited-persons.ts';
import { isErasable, NOTE_KINDS } from './entry-kinds.ts';
import type { Eraser } from './eraser.ts';
import { type Fact, type FactOf, factsOfKind, selectFactsOfKinds } from './facts.ts';
import { loadGroups } from './groups.ts';
import { linkIdOf } from './ids.ts';
import type { Ledger } from './ledger.ts';
import { undoingsOf } from './powers.ts';
import { purgeQuarantine } from './quarantine.ts';
import type { Registry } from './registry.ts';
import { retentionDaysSetting } from './settings.ts';
import { readSteadyTime, type SteadyTime } from './steady-clock.ts';
import { isPlaceholderVersion } from './versions.ts';

export const ERASURE_DELAY = 7 * DAY;
/** Every peer has erased its own copy long before this. */
const WANTED_FOR = 60 * DAY;
const PAGE_SIZE = 1000;

interface Due {
  persons: { id: string; num: number }[];
  noteIds: string[];
}

async function findDue(db: Database, { reading, wall, skew }: SteadyTime): Promise<Due> {
  const hiddenBy = reading - ERASURE_DELAY;
  // An expiry must have passed even if the clock's jumps were all mistakes.
  const surelyNow = wall - Math.max(skew, 0);
  const persons = await db
    .selectFrom('persons')
    .select(['id', 'num'])
    .where('erased', '=', 0)
    .where('hidden_since', '<=', hiddenBy)
    .where((row) => row.or([row('hidden_reason', '!=', 'expired'), row('expires_at', '<=', surelyNow)]))
    .limit(PAGE_SIZE)
    .execute();
  const notes = await db
    .selectFrom('notes')
    .select('id')
    .where('erased', '=', 0)
    .where('hidden_since', '<=', hiddenBy)
    .limit(PAGE_SIZE)
    .execute();
  const retention = (await retentionDaysSetting.read(db)) * DAY;
  const unclaimed = await notesWaitingSince(db, hiddenBy - retention)
    .select('id')
    .limit(PAGE_SIZE)
    .execute();
  return { persons, noteIds: [...notes, ...unclaimed].map(({ id }) => id) };
}

const isEmpty = ({ persons, noteIds }: Due): boolean => persons.length + noteIds.length === 0;

/** Erases what has been hidden for 7 days of the steady clock, and notes whose person never came. Returns how many persons. */
export async function eraseDue(registry: Registry): Promise<number> {
  const { store, clock } = registry;
  let erased = 0;
  while (!isEmpty(await findDue(store.read, await readSteadyTime(store.read, clock)))) {
    const erasers = await registry.loadErasers();
    erased += await registry.write(async (ledger) => {
      const due = await findDue(ledger.tx.db, await readSteadyTime(ledger.tx.db, clock));
      await erase(ledger, due, erasers);
      return due.persons.length;
    });
  }
  await scrubIfRequested(store);
  return erased;
}

async function erase(ledger: Ledger, { persons, noteIds: ownNoteIds }: Due, erasers: readonly Eraser[]): Promise<void> {
  const { tx, view } = ledger;
  const personIds = new Set(persons.map(({ id }) => id));
  const groups = await loadGroups(view, personIds);
  const theirNotes = await selectIn(personIds, (ids) =>
    tx.db.selectFrom('notes').select('id').where('person_id', 'in', ids).execute(),
  );
  const noteIds = new Set([...ownNoteIds, ...theirNotes.map(({ id }) => id)]);
  const linkIds = groups
    .flatMap(({ links }) => links)
    .filter((link) => personIds.has(link.low_id) || personIds.has(link.high_id))
    .map((link) => linkIdOf(link.low_id, link.high_id));
  await view.load([...noteIds, ...linkIds]);

  const decisions = await selectFactsOfKinds(tx.db, ['photo', 'undo']);
  const photos = factsOfKind(decisions, 'photo');
  const undos = Map.groupBy(factsOfKind(decisions, 'undo'), ({ id }) => id);
  const isRemoved = (photo: Fact): boolean => undoingsOf(photo, undos.get(photo.id) ?? [], view.rules.trust).length > 0;
  const isDoomed = ({ id, body }: FactOf<'photo'>): boolean => personIds.has(id) || noteIds.has(body?.noteId ?? '');
  const keptPhotos = new Set(
    photos.filter((photo) => !isDoomed(photo) && !isRemoved(photo)).map(({ body }) => body?.hash),
  );
  const photoHashes = new Set(
    photos.filter(isDoomed).flatMap(({ body }) => (body && !keptPhotos.has(body.hash) ? [body.hash] : [])),
  );
  for (const eraser of erasers) await eraser(tx, { persons, noteIds: [...noteIds], photoHashes: [...photoHashes] });

  const states = [...personIds].map((id) => view.person(id));
  const names = states.flatMap(({ versions }) => versions.map(({ record }) => record.full_name)).filter(Boolean);
  await purgeQuarantine(tx, new Set([...personIds, ...noteIds]), new Set(names));

  const placeholders = new Set(
    states.flatMap(({ versions }) => versions.filter(isPlaceholderVersion).map(({ fact }) => fact.seq)),
  );
  const doomed = [
    ...states.flatMap(({ facts }) => facts.filter(({ kind }) => !NOTE_KINDS.includes(kind))),
    // A note may share its id with a person who stays.
    ...[...noteIds].flatMap((id) =>
      view.factsOf(id).filter(({ kind }) => NOTE_KINDS.includes(kind) || !view.person(id).choice),
    ),
    ...linkIds.flatMap((id) => view.factsOf(id)),
    ...photos.filter((photo) => isDoomed(photo) || photoHashes.has(photo.body?.hash ?? '')),
  ].filter(({ kind, seq }) => isErasable(kind) && !placeholders.has(seq));
  await dropContent(ledger, doomed);

  for (const ids of chunksOf([...personIds], MAX_IN_LIST))
    await tx.db.updateTable('persons').set({ erased: 1 }).where('id', 'in', ids).execute();
  for (const ids of chunksOf(ownNoteIds, MAX_IN_LIST))
    await tx.db.updateTable('notes').set({ erased: 1 }).where('id', 'in', ids).execute();
  for (const id of [...personIds, ...noteIds]) ledger.touch(id, 'changed');
  await requestScrub(tx);
}

async function dropContent({ tx, view }: Ledger, facts: readonly Fact[]): Promise<void> {
  for (const seqs of chunksOf(
    facts.map(({ seq }) => seq),
    MAX_IN_LIST,
  )) {
    await tx.db
      .updateTable('entries')
      .set({ salt: null, body: null, source: null, wanted_since: null })
      .where('seq', 'in', seqs)
      .execute();
  }
  view.reset();
}

/** Stops asking peers for content that none of them can still have. */
export async function forgetOldWants({ store, clock }: Registry): Promise<void> {
  const { wall, skew } = await readSteadyTime(store.read, clock);
  const before = wall - Math.max(skew, 0) - WANTED_FOR;
  if (
    !(await store.read
      .selectFrom('entries')
      .select('seq')
      .where('wanted_since', '<', before)
      .limit(1)
      .executeTakeFirst())
  )
    return;
  await store.write((tx) =>
    tx.db.updateTable('entries').set({ wanted_since: null }).where('wanted_since', '<', before).execute(),
  );
}
