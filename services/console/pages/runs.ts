import type { Run } from '../../../packages/books/queries/index.js';
import { decisionOn, isIn, reversalIdOf } from '../../../packages/books/queries/live/index.js';
import { RUN_KINDS } from '../../../packages/domain/journal/index.js';
import { type Html, counted, grouped, html } from '../../../packages/views/report/index.js';
import { may } from '../access/roles.js';
import type { Page, Site, Visit } from '../site.js';
import { filterForm, matcher, noneMatching, periodOf } from './filters.js';
import { Sorting, figures, grid, pageOf } from './grid.js';
import { runLink } from './links.js';
import { badge, button, heading, live, panel, timeOf } from './parts.js';

export function runBadge({ model }: Site, { status, request }: Run): Html {
  if (status === 'unfinished') return badge('warn', 'Under way');
  if (status === 'stale') return badge('bad', 'Refused');
  if (request.mode === 'final')
    return reversalIdOf(model, request.runId) === null ? badge('good', 'Posted') : badge('plain', 'Reversed');
  const decision = decisionOn(model, request);
  if (!decision) return badge('plain', 'Proof');
  return decision.isApproved ? badge('plain', 'Approved proof') : badge('bad', 'Rejected proof');
}

export function scopeOf({ request: { kind, account, currency, cutOff, reverses } }: Run): string {
  if (reverses !== null) return `Reversal of run ${reverses}`;
  const ledgers = [account, currency].filter(Boolean).join(' ') || 'All ledgers';
  return cutOff === null ? `${ledgers}, all dates` : `${ledgers}, ${RUN_KINDS[kind].cutOffLabel} ${cutOff}`;
}

const NO_RUN = 'There has been no run yet. A proof shows the entries that are due, and posts nothing.';

export function runsTable(site: Site, runs: readonly Run[], ifEmpty = NO_RUN, sorting?: Sorting<Run>): Html {
  const { base, money } = site;
  const rows = runs.map((run) => {
    const { runId, requestedBy, requestedAt } = run.request;
    const facts = [
      runBadge(site, run),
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
      ...figures('Entries', `Their net, ${base}`),
    ],
    rows,
    ifEmpty,
    sorting,
  );
}

export function runsPage(site: Site, { url, user }: Visit): Page {
  const [matches, period] = [matcher(url), periodOf(url)];
  const runs = site.model
    .runs()
    .filter(({ request }) => isIn(request.cutOff ?? request.runDate, period))
    .filter((run) => matches(run.request.runId, run.request.mode, run.request.requestedBy, scopeOf(run)));
  const sorting = new Sorting<Run>(url, {
    Covers: scopeOf,
    'Asked by': ({ request }) => request.requestedBy,
    When: ({ request }) => request.requestedAt,
    Entries: ({ entries }) => entries,
    [`Their net, ${site.base}`]: ({ gain, loss }) => gain - loss,
  });
  const { shown, pager } = pageOf(url, sorting.sorted(runs));
  const actions = may(user, 'prepare') && [
    button('/proof?kind=unrealized', 'Revalue open lots'),
    button('/proof', 'Run a proof', 'primary'),
  ];
  const body = [
    heading('Runs', "Newest first. A run's period is that of its cut-off, or else of the day it was made.", [
      filterForm(url, { search: 'Run, person, proof or final' }),
      actions,
    ]),
    live(
      'runs',
      panel(counted(runs.length, 'run'), null, [
        runsTable(site, shown, noneMatching(url, 'run'), sorting),
        pager,
      ]),
    ),
  ];
  return { title: 'Runs', section: 'Runs', body, refresh: 'live' };
}
