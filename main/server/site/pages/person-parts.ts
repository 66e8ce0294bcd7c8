import type { Person, Status } from '../../../../pfif/model.ts';
import type { Case, TrustLevel } from '../../../../shared/case.ts';
import { clip, type Html, html } from '../html.ts';
import type { Visit } from '../visit.ts';
import { type IconName, icon } from './icons.ts';
import type { Tone } from './layout.ts';

/** What a name, a town or any other short field may take of a page. */
export const SHORT_BYTES = 200;

/** A person in the public view, with the address of their page. */
export interface Shown {
  found: Case;
  path: string;
}

const STATUS_LOOKS: Record<Status | 'noStatus', [IconName, Tone]> = {
  information_sought: ['search', 'blue'],
  believed_missing: ['warning', 'orange'],
  believed_alive: ['tick', 'green'],
  is_note_author: ['tick', 'green'],
  believed_dead: ['ribbon', 'violet'],
  noStatus: ['clock', 'grey'],
};

export function statusBadge({ t }: Visit, status: Status | undefined): Html {
  const [name, tone] = STATUS_LOOKS[status ?? 'noStatus'];
  return html`<span class="badge ${tone}">${icon(name)}${t(status ?? 'noStatus')}</span>`;
}

export function trustLine({ t }: Visit, trust: TrustLevel): Html {
  return html`${(trust === 'signed' || trust === 'vouched') && icon('shield')}${t(trust)}`;
}

export function nameOf({ t }: Visit, person: Person): string {
  return clip(person.full_name.split('\n', 1).join(''), SHORT_BYTES) || t('noName');
}

/** Each part keeps its own direction, whatever the page's. */
export function dotted({ direction }: Visit, parts: (string | undefined)[]): Html[] {
  // Beside Arabic digits, a middle dot reads as a zero.
  const separator = direction === 'rtl' ? '، ' : ' · ';
  return parts
    .filter((part) => part !== undefined && part !== '')
    .map((part, at) => html`${at > 0 && separator}<bdi>${clip(part as string, SHORT_BYTES)}</bdi>`);
}

export function sexAndAge({ t, digits }: Visit, { sex, age }: Person): (string | undefined)[] {
  return [sex && t(sex), age && t('ageOf', { age: digits(age) })];
}

export function face({ found, path }: Shown): Html {
  const [photo] = found.photos;
  if (!photo) return html`<span class="face grey">${icon('person')}</span>`;
  return html`<img class="face" src="${path}/photo/${photo.hash}?size=small" alt="" loading="lazy">`;
}

export function personCard(visit: Visit, shown: Shown, isOnlySimilar: boolean): Html {
  const { person, status } = shown.found;
  const intent = visit.intent === 'seek' ? undefined : visit.intent;
  return html`<li><a class="card row" href="${visit.link(shown.path, { intent })}">${face(shown)}<span>
    <b><bdi>${nameOf(visit, person)}</bdi></b> <span class="hint">
      ${dotted(visit, [isOnlySimilar ? visit.t('similarSpelling') : '', ...sexAndAge(visit, person), person.home_city])}
    </span> ${statusBadge(visit, status)}
  </span></a></li>`;
}
