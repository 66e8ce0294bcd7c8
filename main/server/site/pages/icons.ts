import { type Html, html } from '../html.ts';

const RING = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18';
const PATHS = {
  search: 'M11 4a7 7 0 1 0 0 14 7 7 0 0 0 0-14m5 12 5 5',
  speech: 'M4 5h16v11H10l-6 5zm4 4h8m-8 3h5',
  tick: `${RING}m-4 9 3 3 5-6`,
  warning: 'M12 3 2 20h20zm0 7v4m0 3v.1',
  ribbon: 'M7 21 15 9c2-7-8-7-6 0l8 12',
  clock: `${RING}m0 4v5l3 2`,
  person: 'M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8M4 21c1-8 15-8 16 0',
  info: `${RING}m0 8v5m0-8v.1`,
  shield: 'M12 3 4 6c0 8 3 13 8 15 5-2 8-7 8-15zm-3 9 2 2 4-5',
};
export type IconName = keyof typeof PATHS;

export function icon(name: IconName): Html {
  return html`<svg viewBox="0 0 24 24" width="20" height="20" aria-hidden="true"><path d="${PATHS[name]}"/></svg>`;
}
