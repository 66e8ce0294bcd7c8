import { type Content, fitting, type Html, html } from '../html.ts';
import { LONGEST_PARAMETER, type Visit } from '../visit.ts';
import { button, notice, page } from './layout.ts';
import { personCard, type Shown } from './person-parts.ts';

const RESULTS_BYTES = 12_000;
/** Above this, every word that was typed is in the name as typed. */
const SAME_NAME_SCORE = 0.975;

export interface Results {
  matches: (Shown & { score: number })[];
  capped: boolean;
  complete: boolean;
}

export function resultList(visit: Visit, { matches }: Results, bytes = RESULTS_BYTES): Html {
  return html`<ol>${fitting(matches, bytes, (match) => personCard(visit, match, match.score < SAME_NAME_SCORE))}</ol>`;
}

function searchForm(visit: Visit, results: Results | undefined): Html {
  const { t, intent, parameters } = visit;
  const isRefused = parameters.q !== undefined && !results;
  const town = html`<div class="field"><label for="town">${t('townFilter')} <span class="dim">(${t('optional')})</span></label>
    <input class="entry" id="town" name="town" value="${parameters.town}" maxlength="${LONGEST_PARAMETER}" dir="auto" autocomplete="off"></div>`;
  return html`<form class="card" action="/search" role="search">
    <input type="hidden" name="intent" value="${intent}">
    ${parameters.lang && html`<input type="hidden" name="lang" value="${parameters.lang}">`}
    <div class="field">
      <label for="q">${t(intent === 'safe' ? 'yourName' : 'theirName')}</label>
      <span class="${isRefused ? 'problem' : 'hint'}" id="q-hint">${t(isRefused ? 'nameNeeded' : 'nameHint')}</span>
      <input class="entry" id="q" name="q" type="search" value="${parameters.q}" maxlength="${LONGEST_PARAMETER}" required dir="auto"${' '}
        autocomplete="off" spellcheck="false" aria-describedby="q-hint"${isRefused && html` aria-invalid="true"`}>
    </div>
    ${(results?.capped || parameters.town) && town}
    <button class="button${!results && ' main'}">${t('search')}</button>
  </form>`;
}

function outcome(visit: Visit, results: Results): Content {
  const { t, intent } = visit;
  const create = button(visit.link('/report', { intent, name: visit.parameters.q }), t(`create.${intent}`), true);
  const warning = !results.complete && notice('orange', 'clock', t('incomplete'));
  if (results.matches.length === 0)
    return html`${warning}<h2>${t('noResults')}</h2><p class="dim">${t('noResultsLead')}</p>${create}`;
  return html`${warning}<h2>${t('resultsTitle')}</h2><p class="hint">${t('resultsLead')}</p>
    ${resultList(visit, results)}
    ${results.capped && html`<p class="hint">${t('capped')}</p>`}
    <h2>${t('notListed')}</h2>${create}`;
}

/** With no results, either nothing was asked yet or it was not a name. */
export function searchPage(visit: Visit, results?: Results): Html {
  const { t, intent } = visit;
  const lead = !results && intent !== 'seek' && html`<p class="dim">${t('searchFirst')}</p>`;
  return page(
    visit,
    { title: t(intent) },
    html`<h1>${t(intent)}</h1>${lead}${searchForm(visit, results)}${results && outcome(visit, results)}`,
  );
}
