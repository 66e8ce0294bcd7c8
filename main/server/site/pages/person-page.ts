import { createHash } from 'node:crypto';
import type { CaseNote, CasePhoto, CaseRecord } from '../../../../shared/case.ts';
import { type Content, clip, fitting, type Html, html } from '../html.ts';
import type { MessageKey } from '../messages/en.ts';
import type { Visit } from '../visit.ts';
import { button, notice, page } from './layout.ts';
import { dotted, face, nameOf, SHORT_BYTES, type Shown, sexAndAge, statusBadge, trustLine } from './person-parts.ts';

// Together with the frame, these keep any page under 30 KB.
const DESCRIPTION_BYTES = 2000;
const NOTE_TEXT_BYTES = 4600;
const NOTES_BYTES = 8500;
const SOURCES_BYTES = 2000;
const PHOTOS_BYTES = 1200;

const OUTCOMES = ['record', 'note', 'death', 'request'] as const;

/** Short, where a note's id may be hundreds of characters long. */
export function noteKey({ note }: CaseNote): string {
  return createHash('sha256').update(note.note_record_id).digest('base64url').slice(0, 12);
}

function gallery(visit: Visit, { found, path }: Shown, photos: CasePhoto[]): Content {
  const alt = visit.t('photoOf', { name: clip(nameOf(visit, found.person), 60) });
  const thumbnail = ({ hash }: CasePhoto): Html =>
    html`<a href="${path}/photo/${hash}"><img src="${path}/photo/${hash}?size=small" alt="${alt}" loading="lazy"></a>`;
  return photos.length > 0 && html`<div class="photos">${fitting(photos, PHOTOS_BYTES, thumbnail)}</div>`;
}

function facts(visit: Visit, { found }: Shown): Html {
  const { person, records, lastKnownLocation } = found;
  const names = records.flatMap((record) =>
    `${record.person.full_name}\n${record.person.alternate_names ?? ''}`.split('\n'),
  );
  const otherNames = [...new Set(names)].filter((name) => name !== '' && name !== person.full_name.split('\n')[0]);
  const country = person.home_country && visit.country(person.home_country);
  const home = dotted(visit, [person.home_neighborhood, person.home_city, person.home_state, country]);
  const fact = (label: MessageKey, value: string | undefined, bytes: number): Content =>
    value && html`<dt>${visit.t(label)}</dt><dd class="typed">${clip(value, bytes)}</dd>`;
  return html`<dl>
    ${fact('whereabouts', lastKnownLocation, 2 * SHORT_BYTES)}
    ${fact('otherNames', otherNames.join('\n'), 3 * SHORT_BYTES)}
    ${home.length > 0 && html`<dt>${visit.t('home')}</dt><dd>${home}</dd>`}
    ${fact('description', person.description, DESCRIPTION_BYTES)}
  </dl>`;
}

function noteItem(visit: Visit, shown: Shown, entry: CaseNote): Html {
  const { t } = visit;
  const { note, provenance } = entry;
  const photos = shown.found.photos.filter((photo) => photo.noteId === note.note_record_id);
  const report = visit.link(`${shown.path}/request`, { type: 'abuse', note: noteKey(entry) });
  const contact = note.author_made_contact === 'true' && note.status !== 'is_note_author' ? t('metInPerson') : '';
  return html`<li class="card">
    <span class="hint">${dotted(visit, [visit.dateTime(note.source_date), note.author_name, contact])}</span>
    ${note.status && statusBadge(visit, note.status)}
    ${note.text && !shown.found.whereaboutsWithheld && html`<p class="typed">${clip(note.text, NOTE_TEXT_BYTES)}</p>`}
    ${note.last_known_location && html`<p><span class="hint">${t('whereabouts')}</span> ${dotted(visit, [note.last_known_location])}</p>`}
    ${gallery(visit, shown, photos)}
    <p class="hint">${trustLine(visit, provenance.trust)} · <a href="${report}">${t('reportAbuse')}</a></p>
  </li>`;
}

function news(visit: Visit, shown: Shown): Html {
  const { t } = visit;
  const newestFirst = shown.found.notes.toReversed();
  const asked = Math.trunc(Number(visit.parameters.from));
  const from = asked > 0 && asked < newestFirst.length ? asked : 0;
  const items = fitting(newestFirst.slice(from), NOTES_BYTES, (note) => noteItem(visit, shown, note));
  const next = from + items.length;
  return html`<h2 id="news">${t('news')}</h2>
    ${items.length === 0 ? html`<p class="dim">${t('noNews')}</p>` : html`<ol class="news">${items}</ol>`}
    ${next < newestFirst.length && button(`${visit.link(shown.path, { from: String(next) })}#news`, t('olderNews'))}
    ${from > 0 && button(`${visit.link(shown.path)}#news`, t('newestNews'))}`;
}

function sourceItem(visit: Visit, { person, provenance }: CaseRecord): Html {
  const author = person.author_name === person.source_name ? '' : person.author_name;
  return html`<li class="card small">
    ${dotted(visit, [person.source_name, author, visit.dateTime(person.source_date)])}
    <span class="hint">${trustLine(visit, provenance.trust)}</span>
    <span class="hint">${dotted(visit, [visit.t('recordId'), person.person_record_id])}</span>
  </li>`;
}

export function personPage(visit: Visit, shown: Shown): Html {
  const { t, intent } = visit;
  const { found, path } = shown;
  const done = OUTCOMES.find((outcome) => outcome === visit.parameters.done);
  const feed = visit.link(`${path}/feed`);
  const statusFrom = found.notes.findLast(({ note }) => note.status === found.status && note.status);
  const noteIds = new Set(found.notes.map(({ note }) => note.note_record_id));
  const [portrait, ...morePhotos] = found.photos;
  const ownPhotos = morePhotos.filter((photo) => !noteIds.has(photo.noteId ?? ''));
  const label = t('photoOf', { name: nameOf(visit, found.person) });
  const actions = [
    button(visit.link(`${path}/note`), t('addNews'), intent !== 'safe'),
    button(visit.link(`${path}/note`, { intent: 'safe' }), t('thisIsMe'), intent === 'safe'),
  ];
  return page(
    visit,
    { title: t('recordId'), head: html`<link rel="alternate" type="application/atom+xml" href="${feed}">` },
    html`${done && notice(done === 'death' ? 'violet' : 'green', 'tick', t(`done.${done}`))}
      <div class="card">
        <div class="row large">
          ${portrait ? html`<a href="${path}/photo/${portrait.hash}" aria-label="${label}">${face(shown)}</a>` : face(shown)}<div>
          <h1><bdi>${nameOf(visit, found.person)}</bdi></h1>
          <span class="hint">${dotted(visit, sexAndAge(visit, found.person))}</span>
          ${statusBadge(visit, found.status)}
          ${statusFrom && html`<span class="hint">${trustLine(visit, statusFrom.provenance.trust)}</span>`}
        </div></div>
        ${facts(visit, shown)}${gallery(visit, shown, ownPhotos)}
      </div>
      ${found.whereaboutsWithheld && notice('brand', 'shield', t('askAtCentre'))}
      ${intent === 'safe' ? actions.toReversed() : actions}
      ${news(visit, shown)}
      <h2>${t('source')}</h2>
      <ul>${fitting(found.records, SOURCES_BYTES, (record) => sourceItem(visit, record))}</ul>
      <ul class="links">
        <li><a href="${feed}">${t('follow')}</a></li>
        <li><a href="${visit.link(`${path}/request`, { type: 'abuse' })}">${t('reportAbuse')}</a></li>
        <li><a href="${visit.link(`${path}/request`, { type: 'takedown' })}">${t('askTakedown')}</a></li>
      </ul>`,
  );
}
