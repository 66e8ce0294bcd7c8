import { POSTER_TEXTS, qrDrawing } from '../../../../shared/poster.ts';
import { type Html, html } from '../html.ts';
import { INTENTS, type Intent, type Visit } from '../visit.ts';
import { type IconName, icon } from './icons.ts';
import { button, head, page, type Tone } from './layout.ts';

const DOORS: Record<Intent, [IconName, Tone]> = {
  seek: ['search', 'brand'],
  inform: ['speech', 'orange'],
  safe: ['tick', 'green'],
};

export function homePage(visit: Visit): Html {
  const { t } = visit;
  const doors = INTENTS.map((intent) => {
    const [name, tone] = DOORS[intent];
    return html`<li><a class="card row" href="${visit.link('/search', { intent })}">
      <span class="face ${tone}">${icon(name)}</span>
      <span><b>${t(intent)}</b> <span class="hint">${t(`${intent}Hint`)}</span></span>
    </a></li>`;
  });
  return page(
    visit,
    { title: t('homeTitle') },
    html`<h1>${t('homeTitle')}</h1><p class="dim">${t('homeLead')}</p>
      <ul class="doors">${doors}</ul><p class="hint">${t('emergency')}</p>`,
  );
}

export function aboutPage(visit: Visit): Html {
  const { t } = visit;
  const topics = (['aboutRecords', 'aboutPrivacy', 'aboutRemoval'] as const).map(
    (topic) => html`<h2>${t(`${topic}Title`)}</h2><p>${t(topic)}</p>`,
  );
  return page(visit, { title: t('about') }, html`<h1>${t('about')}</h1><p>${t('emergency')}</p>${topics}`);
}

export function messagePage(visit: Visit, message: 'notFound' | 'busy' | 'refused' | 'failed' | 'private'): Html {
  const { t } = visit;
  const title = t(`${message}Title`);
  return page(
    visit,
    { title, anonymous: true },
    html`<h1>${title}</h1><p>${t(`${message}Lead`)}</p>${button(visit.link('/'), t('startAgain'))}`,
  );
}

/** For printing from any browser, where a shelter's node has no screen. */
export function posterPage(visit: Visit, address: string): Html {
  const { size, path } = qrDrawing(address);
  const texts = POSTER_TEXTS.map(
    ({ language, title, how }) => html`<div lang="${language}" dir="auto"><h2>${title}</h2><p>${how}</p></div>`,
  );
  return html`<!doctype html><html lang="${visit.language}"><head>${head(visit.t('siteName'))}</head>
    <body><main class="poster">
      <svg viewBox="0 0 ${size} ${size}" role="img" aria-label="${address}" shape-rendering="crispEdges"><path d="${path}"/></svg>
      <h1>${address}</h1>${texts}
    </main></body></html>`;
}
