import type { Run } from '../../../packages/books/queries/index.js';
import { type Html, counted, grouped, html } from '../../../packages/views/report/index.js';
import type { Page, Site, Visit } from '../site.js';
import { link, runLink } from './links.js';
import { badge, button, figures, grid, heading, live, pageOf, panel, timeOf } from './parts.js';

/** Without the proofs that posting makes for its own check. */
export const runsOf = ({ model }: Site): Run[] =>
  model.runs().filter(({ request }) => request.mode === 'final' || request.proofId === null);

export function runBadge({ status, request }: Run): Html {
  if (status === 'unfinished') return badge('warn', 'Under way');
  if (status === 'stale') return badge('bad', 'Refused');
  return request.mode === 'final' ? badge('good', 'Posted') : badge('plain', 'Proof');
}

function scopeOf({ request: { kind, account, currency, cutOff } }: Run): string {
  const ledgers = [account, currency].filter(Boolean).join(' ') || 'All ledgers';
  if (cutOff === null) return ledgers;
  return `${ledgers}, ${kind === 'realized' ? 'up to' : 'revalued at'} ${cutOff}`;
}

export function runsTable({ base, money }: Site, runs: readonly Run[]): Html {
  const rows = runs.map((run) => {
    const { runId, requestedBy, requestedAt } = run.request;
    const facts = [
      runBadge(run),
      runLink(runId),
      scopeOf(run),
      html`<bdi>${requestedBy}</bdi>`,
      timeOf(requestedAt),
    ];
    return { cells: [...facts, grouped(run.entries), money(run.gain - run.loss)] };
  });
  return grid(
    [
      ['Kind', 'fixed'],
      ['Run', 'fixed'],
      ['Covers', 'text'],
      ['Asked by', 'text'],
      ['When', 'fixed'],
      ...figures('Entries', `Net ${base}`),
    ],
    rows,
    [
      'There has been no run yet. ',
      link('/proof', 'Run a proof'),
      ' to see the entries that are due; it posts nothing.',
    ],
  );
}

export function runsPage(site: Site, { url }: Visit): Page {
  const runs = runsOf(site);
  const { shown, pager } = pageOf(url, runs);
  const actions = [
    button('/proof?kind=unrealized', 'Revalue open lots'),
    button('/proof', 'Run a proof', 'primary'),
  ];
  const body = [
    heading('Runs', 'Proofs and final runs, from here and from the command line. Newest first.', actions),
    live('runs', panel(counted(runs.length, 'run'), null, [runsTable(site, shown), pager])),
  ];
  return { title: 'Runs', section: 'Runs', body, refresh: 'live' };
}
