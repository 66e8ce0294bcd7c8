import { type Note, type Person, type Status, toPfifTime } from '../../pfif/model.ts';
import { HOUR } from '../../shared/time.ts';
import type { Random } from './random.ts';
import { SHELTERS, TOWNS } from './region.ts';

const TEXTS: Record<Status, readonly string[]> = {
  information_sought: ['We have had no news since the water rose.', 'No contesta al teléfono desde el martes.'],
  believed_missing: ['Last seen leaving for work on the morning of the flood.', 'Los vecinos no saben nada.'],
  believed_alive: ['Arrived by bus, unhurt.', 'Está bien y busca a su familia.', 'Treated for a cut and resting.'],
  is_note_author: ['I am safe. My phone has no battery.', 'Estoy bien, en el albergue.'],
  believed_dead: ['Reported by the rescue team; not yet confirmed.'],
};

export function isSoughtStatus(status: Status): boolean {
  return status === 'information_sought' || status === 'believed_missing';
}

export function inventStatus(random: Random): Status {
  const draw = random.next();
  if (draw < 0.5) return 'believed_alive';
  if (draw < 0.58) return 'is_note_author';
  if (draw < 0.8) return 'information_sought';
  return draw < 0.99 ? 'believed_missing' : 'believed_dead';
}

/** The note that follows a person's record by `ordinal` hours at most; its id is the person's plus `.n<ordinal>`. */
export function inventNote(person: Person, status: Status, ordinal: number, random: Random): Note {
  const isSought = isSoughtStatus(status);
  return {
    note_record_id: `${person.person_record_id}.n${ordinal}`,
    person_record_id: person.person_record_id,
    author_name: status === 'is_note_author' ? person.full_name : (person.author_name ?? 'Shelter desk'),
    source_date: toPfifTime(Date.parse(person.source_date) + (ordinal - random.next()) * HOUR),
    author_made_contact: isSought || status === 'believed_dead' ? 'false' : 'true',
    status,
    last_known_location: isSought ? (person.home_city ?? random.pick(TOWNS).name) : random.pickSkewed(SHELTERS).name,
    text: random.pick(TEXTS[status]),
  };
}
