import type { FastifyInstance, FastifyReply, FastifyRequest } from 'fastify';
import { foldName } from '../../matching/names/index.ts';
import { namesSomeone } from '../../matching/search/search.ts';
import { fileRequest } from '../../registry/staff-actions.ts';
import { MAX_LINE, noteForm, reportForm, requestForm } from './forms.ts';
import { type Html, html } from './html.ts';
import { findPeople, personAsked, type Site } from './lookup.ts';
import { type FormView, formPage } from './pages/form-page.ts';
import { notice } from './pages/layout.ts';
import { noteKey } from './pages/person-page.ts';
import { personCard, type Shown } from './pages/person-parts.ts';
import { messagePage } from './pages/plain-pages.ts';
import { resultList } from './pages/search-page.ts';
import { sendPage } from './replies.ts';
import { saveNote, saveRecord, saysNothing } from './saving.ts';
import { RepeatGuard, readSubmission, type Submission } from './submission.ts';
import { type Visit, visitOf } from './visit.ts';

const LIKELY_LISTED_SCORE = 0.85;
const LIKELY_LISTED_BYTES = 3000;

/** A form at one address: how it is drawn, and what becomes of its answers. */
interface FormStep {
  view: FormView;
  /** A last look at answers that are in order. What it returns is shown with the form, and nothing is saved. */
  hesitate?(submission: Submission): Promise<Partial<FormView> | undefined>;
  /** Returns where the visitor goes next. */
  save(submission: Submission): Promise<string>;
}

function about(visit: Visit, shown: Shown): Html {
  return html`<ul>${personCard(visit, shown, false)}</ul>`;
}

function reportStep(site: Site, visit: Visit): FormStep {
  const { t, intent } = visit;
  const name = visit.parameters.name ?? '';
  return {
    view: {
      title: t(`create.${intent}`),
      form: reportForm(intent),
      answers: { full_name: name },
      hidden: { searched: name },
    },
    // A search comes before every new record, also where the name was changed on the form.
    async hesitate({ sent, answers: { full_name: query = '' } }) {
      if (foldName(query) === foldName(sent.searched ?? '')) return undefined;
      const results = await findPeople(site, { query, leastScore: LIKELY_LISTED_SCORE });
      if (results.matches.length === 0) return undefined;
      const lead = [notice('orange', 'info', t('maybeListed')), resultList(visit, results, LIKELY_LISTED_BYTES)];
      return { lead, hidden: { searched: query } };
    },
    async save(submission) {
      const id = await saveRecord(site.registry, submission, intent);
      if (submission.answers.private) return visit.link('/report/saved');
      const done = submission.answers.status === 'believed_dead' ? 'death' : 'record';
      return visit.link(await site.links.pathOf(id), { done });
    },
  };
}

function noteStep({ registry }: Site, visit: Visit, shown: Shown): FormStep {
  const { t, intent } = visit;
  return {
    view: { title: t(intent === 'safe' ? 'thisIsMe' : 'addNews'), form: noteForm(intent), lead: about(visit, shown) },
    hesitate: async (submission) => (saysNothing(submission, intent) ? { problems: { text: 'noteEmpty' } } : undefined),
    async save(submission) {
      await saveNote(registry, shown.found, submission, intent);
      return visit.link(shown.path, { done: submission.answers.status === 'believed_dead' ? 'death' : 'note' });
    },
  };
}

function requestStep({ registry }: Site, visit: Visit, shown: Shown): FormStep {
  const { t, parameters } = visit;
  const type = parameters.type === 'takedown' ? 'takedown' : 'abuse';
  const note = shown.found.notes.find((entry) => noteKey(entry) === parameters.note)?.note;
  return {
    view: {
      title: t(type === 'abuse' ? 'reportAbuse' : 'askTakedown'),
      form: requestForm(type),
      lead: html`${about(visit, shown)}<p>${t(`${type}Lead`)}</p>`,
    },
    async save({ answers: { message = '', contact } }) {
      const request = { type, message, contact, noteId: note?.note_record_id } as const;
      await fileRequest(registry, registry.centre, note?.person_record_id ?? shown.found.id, request);
      return visit.link(shown.path, { done: 'request' });
    },
  };
}

export function addWritingRoutes(app: FastifyInstance, site: Site): void {
  const repeats = new RepeatGuard();

  async function receive(request: FastifyRequest, reply: FastifyReply, step: FormStep): Promise<FastifyReply> {
    const submission = await readSubmission(request, step.view.form);
    const { sent, answers, problems, photo } = submission;
    const isFaulty = Object.keys(problems).length > 0;
    const doubt = isFaulty || repeats.has(request, submission) ? undefined : await step.hesitate?.(submission);
    if (!isFaulty && !doubt)
      return reply.redirect(await repeats.once(request, submission, () => step.save(submission)), 303);
    const hidden = step.view.hidden && { searched: (sent.searched ?? '').slice(0, MAX_LINE) };
    const view = { ...step.view, hidden, answers, problems, photoDropped: photo !== undefined, ...doubt };
    return sendPage(reply.code(422), formPage(visitOf(request), view));
  }

  app.get('/report', site.limits.page, (request, reply) => {
    const visit = visitOf(request);
    if (!namesSomeone(visit.parameters.name ?? ''))
      return reply.redirect(visit.link('/search', { intent: visit.intent }));
    return sendPage(reply, formPage(visit, reportStep(site, visit).view));
  });
  app.post('/report', site.limits.write, (request, reply) =>
    receive(request, reply, reportStep(site, visitOf(request))),
  );
  app.get('/report/saved', (request, reply) => sendPage(reply, messagePage(visitOf(request), 'private')));

  for (const [name, stepOf] of Object.entries({ note: noteStep, request: requestStep })) {
    const stepAsked = async (request: FastifyRequest): Promise<FormStep> =>
      stepOf(site, visitOf(request), await personAsked(site, request));
    app.get(`/person/:token/${name}`, site.limits.page, async (request, reply) =>
      sendPage(reply, formPage(visitOf(request), (await stepAsked(request)).view)),
    );
    app.post(`/person/:token/${name}`, site.limits.write, async (request, reply) =>
      receive(request, reply, await stepAsked(request)),
    );
  }
}
