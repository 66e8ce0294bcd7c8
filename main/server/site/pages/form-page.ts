import { MAX_PHOTO_UPLOAD_BYTES } from '../../../photos/prepare.ts';
import type { Answers, Field, Form, Problems } from '../forms.ts';
import { type Content, type Html, html } from '../html.ts';
import type { Visit } from '../visit.ts';
import { notice, page } from './layout.ts';

export interface FormView {
  title: string;
  form: Form;
  /** Between the title and the form. */
  lead?: Content;
  answers?: Answers;
  problems?: Problems;
  /** A photo came with answers that were not saved, and a page cannot put it back. */
  photoDropped?: boolean;
  hidden?: Record<string, string>;
}

/** An answer that is too long comes back for shortening, but not without end. */
const MOST_REPEATED = 1.2;

function problemText({ t }: Visit, field: Field, { problems }: FormView): string | undefined {
  const problem = problems?.[field.name];
  return problem && t(problem, { most: field.most ?? 0, megabytes: MAX_PHOTO_UPLOAD_BYTES / 1024 / 1024 });
}

function control(field: Field, value: string, described: Html): Html {
  const { name, kind, most = 0 } = field;
  const common = html`class="entry" id="${name}" name="${name}"${described}${field.required && html` required`}`;
  const typed = value.slice(0, most * MOST_REPEATED).toWellFormed();
  if (kind === 'photo') return html`<input ${common} type="file" accept="image/jpeg,image/png,image/webp,image/gif">`;
  if (kind === 'lines') return html`<textarea ${common} rows="3" maxlength="${most}" dir="auto">${typed}</textarea>`;
  return html`<input ${common} type="${kind}" value="${typed}" maxlength="${most}" dir="auto" autocomplete="off">`;
}

function fieldHtml(visit: Visit, field: Field, view: FormView): Html {
  const { t } = visit;
  const { name, choices } = field;
  const value = view.answers?.[name] ?? '';
  const problem = problemText(visit, field, view);
  const hint = field.hint && html`<span class="hint">${t(field.hint)}</span>`;
  const help = html`${hint}${problem && html` <span class="problem">${problem}</span>`}`;
  const option = (type: string, choice: string, isChosen: boolean, label: Content): Html =>
    html`<label class="choice"><input type="${type}" name="${name}" value="${choice}"${isChosen && html` checked`}>
      <span>${label}</span></label>`;

  if (field.kind === 'tick') return option('checkbox', 'yes', value !== '', html`${t(field.label)} ${help}`);
  if (choices) {
    const chosen = choices.find(([choice]) => choice === value) ?? choices[0];
    const options = choices.map((choice) => option('radio', choice[0], choice === chosen, t(choice[1])));
    return html`<fieldset class="field" id="${name}"><legend>${t(field.label)}</legend>${help}${options}</fieldset>`;
  }
  const described = html`${help.text && html` aria-describedby="${name}-help"`}${problem && html` aria-invalid="true"`}`;
  return html`<div class="field">
    <label for="${name}">${t(field.label)}${!field.required && html` <span class="dim">(${t('optional')})</span>`}</label>
    ${help.text && html`<div id="${name}-help">${help}</div>`}${control(field, value, described)}
  </div>`;
}

function problemSummary(visit: Visit, view: FormView): Content {
  const items = view.form.flatMap(({ fields }) =>
    fields
      .filter(({ name }) => view.problems?.[name])
      .map(({ name, label }) => html`<li><a href="#${name}">${visit.t(label)}</a></li>`),
  );
  return items.length > 0 && notice('red', 'warning', html`${visit.t('fixProblems')}<ul>${items}</ul>`);
}

/** It posts to its own address. */
export function formPage(visit: Visit, view: FormView): Html {
  const { t } = visit;
  const groups = view.form.map(
    ({ legend, hint, fields }) => html`<fieldset><legend>${t(legend)}</legend>
      ${fields.map((field) => fieldHtml(visit, field, view))}${hint && html`<span class="hint">${t(hint)}</span>`}
    </fieldset>`,
  );
  const hidden = Object.entries(view.hidden ?? {}).map(
    ([name, value]) => html`<input type="hidden" name="${name}" value="${value}">`,
  );
  return page(
    visit,
    { title: view.title },
    html`<h1>${view.title}</h1>${problemSummary(visit, view)}${view.lead}
      ${view.photoDropped && notice('orange', 'info', t('choosePhotoAgain'))}
      <form method="post" enctype="multipart/form-data">${hidden}${groups}<button class="button main">${t('send')}</button></form>`,
  );
}
