import { loadCases } from '../../registry/cases.ts';
import type { Registry } from '../../registry/registry.ts';
import { selectIn } from '../../store/store.ts';
import { knownBundlesOf } from '../bundle-store.ts';
import { exactly, toldOfNote, toldOfPerson } from '../phone/conventions.ts';
import { phoneNoteOf, phonePersonOf } from '../phone/from-records.ts';
import type { HeardRecord } from './phone-bundle.ts';

/**
 * Leaves out copies of what we have published, and of what another centre would publish from the same record. The
 * registry could take them for rivals, since they may be out of date or cut to a phone's limits.
 */
export async function withoutEchoes<Heard extends HeardRecord>(registry: Registry, heard: Heard[]): Promise<Heard[]> {
  const { read } = registry.store;
  const named = new Set(heard.map(({ record }) => ('person' in record ? record.person : record.note).person_record_id));
  const known = await selectIn(named, (chunk) =>
    read.selectFrom('persons').select('id').where('id', 'in', chunk).execute(),
  );
  if (known.length === 0) return heard;
  const ids = known.map(({ id }) => id);
  const published = (await knownBundlesOf(read, ids)).flatMap(({ isOurs, told }) => (isOurs ? told : []));
  const publishable = [...new Set((await loadCases(registry, ids, 'public')).values())].flatMap(
    ({ records, notes }) => [
      ...records.map(({ person }) => toldOfPerson(phonePersonOf(person))),
      ...notes.map(({ note }) => toldOfNote(phoneNoteOf(note))),
    ],
  );
  const echoes = new Set([...published, ...publishable].map(exactly));
  return heard.filter(({ told }) => !echoes.has(exactly(told)));
}
