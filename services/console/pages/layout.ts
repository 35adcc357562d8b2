import { html } from '../../../packages/views/report/index.js';
import type { User } from '../access/roles.js';
import { type Page, SECTIONS } from '../site.js';
import { banner, live } from './parts.js';

export const STYLE_SHEETS = ['page.css', 'figures.css', 'controls.css', 'close.css', 'narrow.css'];

/** How the console's copy of the log stood when the page was made. */
export interface Freshness {
  readonly version: string;
  readonly faults: readonly string[];
  readonly isBehind: boolean;
}

export interface Frame {
  readonly user: User;
  readonly freshness?: Freshness;
}

/** Without a frame, the page is for someone who has not been let in, and tells nothing. */
export function layout({ title, section, body, refresh }: Page, frame?: Frame): string {
  const { user, freshness } = frame ?? {};
  const links = Object.entries(SECTIONS).map(
    ([name, to]) => html`<a href="${to}" aria-current="${name === section ? 'page' : 'false'}">${name}</a>`,
  );
  const person =
    user &&
    html`<form class="person" method="post" action="/sign-out">
      <span><bdi>${user.name}</bdi> <small>${user.roles.join(', ')}</small></span>
      <button>Sign out</button>
    </form>`;
  const tools = html`<span id="connection" role="status"></span>
    <form action="/search" role="search">
      <input
        id="search"
        type="search"
        name="q"
        placeholder="Account, document, amount, file  ( / )"
        aria-label="Find an account, document, amount, file, run or entry"
      />
    </form>
    ${person}
    <nav aria-label="Sections">${links}</nav>`;
  const warnings = freshness &&
    refresh !== 'waiting' && [
      freshness.faults.map((fault) => banner('bad', `The console cannot read part of the log: ${fault}`)),
      freshness.isBehind &&
        banner('warn', 'The console has not yet read all of the log, so these figures may be out of date.'),
    ];
  // No version of the log is called that, so the script goes on asking.
  const version = refresh === 'waiting' || freshness?.isBehind ? 'pending' : freshness?.version;
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>${title} · lotstream</title>
        <link rel="icon" href="/assets/icon.svg" />
        ${STYLE_SHEETS.map((name) => html`<link rel="stylesheet" href="/assets/${name}" />`)}
        <script type="module" src="/assets/live.js"></script>
      </head>
      <body ${refresh && html`data-version="${version}"`}>
        <a class="skip" href="#main">Skip to the page</a>
        <header class="top"><a class="brand" href="/">lotstream</a>${frame && tools}</header>
        <main id="main" ${refresh === 'waiting' && 'data-waiting'}>
          ${live('warnings', warnings)} ${body}
        </main>
      </body>
    </html>`.toString();
}
