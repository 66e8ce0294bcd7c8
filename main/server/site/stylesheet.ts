const SOURCE = `
:root {
  color-scheme: light dark;
  --page: #f4f7f8; --card: #fff; --text: #1b252c; --dim: #52606a; --line: #d9e0e4; --edge: #74828c;
  --brand: #17607d; --link: #145671; --brand-tint: #e1eff5;
  --blue: #1a5299; --blue-tint: #e4eefa; --green: #176036; --green-tint: #e0f2e6;
  --orange: #8f3d06; --orange-tint: #fdeadb; --violet: #5738a3; --violet-tint: #eee9fa;
  --red: #a32222; --red-tint: #fbe6e5; --grey: #434f58; --grey-tint: #e9edf0;
}
@media (prefers-color-scheme: dark) {
  :root {
    --page: #151c21; --card: #1f282f; --text: #e3e9ed; --dim: #a9b5be; --line: #35414a; --edge: #8795a0;
    --link: #93cde2; --brand-tint: #1a3846;
    --blue: #9cc4f5; --blue-tint: #1d3350; --green: #8fdaa8; --green-tint: #1a3a29;
    --orange: #f7b785; --orange-tint: #462b18; --violet: #c7b5f5; --violet-tint: #332a52;
    --red: #f7a8a3; --red-tint: #4a2425; --grey: #c5cfd6; --grey-tint: #2e3941;
  }
}
* { box-sizing: border-box; }
body {
  margin: 0; background: var(--page); color: var(--text); overflow-wrap: break-word;
  font: 1.0625rem/1.5 system-ui, -apple-system, "Segoe UI", Roboto, "Noto Sans", "Noto Sans Arabic", sans-serif;
}
header { background: var(--brand); }
header a { display: inline-flex; align-items: center; min-height: 3.25rem; color: #fff; font-weight: 700; text-decoration: none; }
header div, main, footer { max-width: 40rem; margin: 0 auto; padding: 0 1rem; }
main { padding-top: 1.25rem; padding-bottom: 1rem; }
footer { padding-bottom: 2rem; color: var(--dim); font-size: .9rem; }
footer a { display: inline-block; padding: .6rem 0; }
nav { display: flex; flex-wrap: wrap; justify-content: center; background: var(--card); border-bottom: 1px solid var(--line); font-size: .95rem; }
nav a { padding: .55rem .7rem; text-decoration: none; }
nav [aria-current] { color: var(--text); font-weight: 700; box-shadow: inset 0 -3px var(--link); }
h1 { margin: 0 0 .5rem; font-size: 1.6rem; line-height: 1.25; }
h2 { margin: 1.75rem 0 .5rem; font-size: 1.2rem; line-height: 1.3; }
p { margin: 0 0 .75rem; }
a { color: var(--link); }
ul, ol { margin: 0; padding: 0; list-style: none; }
svg { flex: none; width: 1.2em; height: 1.2em; margin-inline-end: .4em; fill: none; stroke: currentColor; stroke-width: 2; stroke-linecap: round; stroke-linejoin: round; vertical-align: -.22em; }
:focus-visible { outline: 3px solid var(--link); outline-offset: 2px; }
header :focus-visible { outline-color: #fff; outline-offset: -4px; }
.dim, .hint { color: var(--dim); font-weight: 400; }
.hint, .small { display: block; font-size: .9rem; }
.typed { white-space: pre-line; unicode-bidi: plaintext; text-align: left; }
[dir=rtl] .typed { text-align: right; }
.card, fieldset { display: block; min-width: 0; margin: 0 0 .75rem; padding: 1rem; background: var(--card); border: 1px solid var(--line); border-radius: .75rem; }
.card > :last-child { margin-bottom: 0; }
.card h2 { margin-top: 0; }
.row { display: flex; align-items: center; color: inherit; text-decoration: none; }
.row > :last-child { flex: 1; min-width: 0; margin-inline-start: .9rem; }
a.row { padding: .85rem; }
a.row:hover { border-color: var(--link); }
.row b { display: block; color: var(--link); font-size: 1.15rem; line-height: 1.3; }
.row h1 { margin-bottom: .2rem; font-size: 1.45rem; }
.doors { margin: 1.25rem 0; }
.doors a.row { padding: 1.1rem 1rem; }
.face { display: flex; flex: none; align-items: center; justify-content: center; width: 3.5rem; height: 3.5rem; border-radius: .7rem; object-fit: cover; font-size: 1.4rem; }
.face svg { margin: 0; }
.large .face { width: 5.5rem; height: 5.5rem; font-size: 2.2rem; }
.badge { display: inline-block; margin-top: .3rem; margin-inline-end: .4rem; padding: .12rem .55rem; border-radius: .4rem; font-size: .88rem; font-weight: 600; }
.notice { display: flex; margin: 0 0 1rem; padding: .8rem .9rem; border-radius: .6rem; }
.notice > svg { margin-top: .15em; }
.notice a { color: inherit; }
.brand { color: var(--link); background: var(--brand-tint); }
.blue { color: var(--blue); background: var(--blue-tint); }
.green { color: var(--green); background: var(--green-tint); }
.orange { color: var(--orange); background: var(--orange-tint); }
.violet { color: var(--violet); background: var(--violet-tint); }
.red { color: var(--red); background: var(--red-tint); }
.grey { color: var(--grey); background: var(--grey-tint); }
dl { margin: .9rem 0; }
dt { margin-top: .6rem; color: var(--dim); font-size: .9rem; }
dd { margin: 0; }
.news p { margin: .4rem 0; }
.photos { margin: .5rem 0; }
.photos img { width: 5rem; height: 5rem; margin-inline-end: .4rem; border-radius: .5rem; object-fit: cover; }
.links a { display: inline-block; padding: .55rem 0; }
legend { float: left; width: 100%; margin-bottom: .5rem; padding: 0; font-size: 1.15rem; font-weight: 700; }
legend + * { clear: both; }
.field { margin: 0 0 1rem; padding: 0; border: 0; }
fieldset > .field:last-child { margin-bottom: 0; }
.field > label[for], .field > legend { display: block; margin: 0; font-size: 1em; font-weight: 600; }
input, textarea, button { font: inherit; color: inherit; }
.entry { display: block; width: 100%; min-height: 3rem; margin-top: .3rem; padding: .55rem .7rem; background: var(--card); border: 1px solid var(--edge); border-radius: .5rem; }
.entry[aria-invalid] { border: 2px solid var(--red); }
.problem { display: block; color: var(--red); font-size: .95rem; font-weight: 600; }
.choice { display: flex; padding: .55rem 0; }
.choice input { flex: none; width: 1.4rem; height: 1.4rem; margin: .1rem 0 0; margin-inline-end: .7rem; accent-color: var(--brand); }
.button { display: block; width: 100%; margin: 0 0 .6rem; padding: .7rem 1rem; background: var(--card); border: 1px solid var(--edge); border-radius: .6rem; color: var(--text); font-weight: 600; text-align: center; text-decoration: none; cursor: pointer; }
.button.main { background: var(--brand); border-color: var(--brand); color: #fff; }
.poster { max-width: 44rem; background: #fff; color: #000; text-align: center; }
.poster svg { width: 100%; max-width: 9cm; height: auto; margin: 0; fill: #000; stroke: none; }
.poster h1 { font-size: 1.7rem; font-family: monospace; }
.poster h2 { margin-top: 1rem; margin-bottom: 0; font-size: 1.5rem; }
`;

/** For old phones too: no grid, no flex gap, no nesting. */
export const STYLESHEET = SOURCE.replace(/\s*([{};])\s*/g, '$1').trim();
