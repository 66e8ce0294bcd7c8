import { VERSION } from '../../../../shared/version.ts';
import { type Content, type Html, html } from '../html.ts';
import type { Visit } from '../visit.ts';
import { WORDINGS } from '../wording.ts';
import { type IconName, icon } from './icons.ts';

export type Tone = 'brand' | 'blue' | 'green' | 'orange' | 'violet' | 'red' | 'grey';

interface Frame {
  /** Never a person's name, which would stay in a shared phone's history. */
  title: string;
  head?: Html;
  /** For a page that must not repeat the address it was asked under. */
  anonymous?: boolean;
}

export function head(title: string): Html {
  return html`<meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1">
    <meta name="robots" content="noindex,nofollow,noarchive"><meta name="theme-color" content="#17607d">
    <title>${title}</title><link rel="icon" href="data:,"><link rel="stylesheet" href="/site.css?v=${VERSION}">`;
}

function languageLinks(visit: Visit, anonymous = false): Html[] {
  const { q, town, name, intent, type, note } = visit.parameters;
  const kept = { '/search': { q, town }, '/report': { name } }[visit.path] ?? { type, note };
  return WORDINGS.map(({ language: lang, ownName }) => {
    if (lang === visit.language) return html`<a lang="${lang}" aria-current="true">${ownName}</a>`;
    const href = anonymous ? visit.link('/', { lang }) : visit.link(visit.path, { ...kept, intent, lang });
    return html`<a href="${href}" lang="${lang}">${ownName}</a>`;
  });
}

export function page(visit: Visit, frame: Frame, content: Content): Html {
  const { t } = visit;
  return html`<!doctype html><html lang="${visit.language}" dir="${visit.direction}">
    <head>${head(`${frame.title} · ${t('siteName')}`)}${frame.head}</head>
    <body>
      <header><div><a href="${visit.link('/')}">${icon('search')}${t('siteName')}</a></div></header>
      <nav aria-label="${t('language')}">${languageLinks(visit, frame.anonymous)}</nav>
      <main>${content}</main>
      <footer>
        <a href="${visit.link('/about')}">${t('about')}</a>
        ${visit.language !== 'en' && html`<p>${t('machineTranslated')}</p>`}
      </footer>
    </body></html>`;
}

export function notice(tone: Tone, name: IconName, content: Content): Html {
  const role = tone === 'red' ? 'alert' : 'status';
  return html`<div class="notice ${tone}" role="${role}">${icon(name)}<div>${content}</div></div>`;
}

export function button(href: string, label: string, isMain = false): Html {
  return html`<a class="button${isMain && ' main'}" href="${href}">${label}</a>`;
}
