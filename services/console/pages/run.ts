import type { Run } from '../../../packages/books/queries/index.js';
import {
  NotReadyError,
  type Subtotal,
  entriesOf,
  subtotalsOf,
} from '../../../packages/books/queries/live/index.js';
import { RUN_KINDS } from '../../../packages/domain/journal/index.js';
import { grouped, html, optionsOf } from '../../../packages/views/report/index.js';
import { type User, may } from '../access/roles.js';
import { runFilesOf } from '../downloads.js';
import { NotFoundError, type Page, type Site, type Visit } from '../site.js';
import { entriesGrid } from './entry.js';
import { refusalOf } from './fields.js';
import { filterForm, matcher } from './filters.js';
import { figures, grid, pageOf, paging } from './grid.js';
import { ledgerLink, link, runHref } from './links.js';
import { noticePage } from './notices.js';
import { button, heading, live, panel, signed, soft, terms } from './parts.js';
import { againHref } from './proof-form.js';
import { isPostable, postForm, reverseForm } from './run-forms.js';
import { breaksBeside, newsOf } from './run-news.js';
import { runBadge, scopeOf } from './runs.js';

export function runNamed({ model }: Site, runId = ''): Run {
  const run = model.run(runId);
  if (!run) throw new NotFoundError(`There is no run ${runId}.`);
  return run;
}

const countOf = (subtotals: readonly Subtotal[]) =>
  subtotals.reduce((count, { entries }) => count + entries, 0);

/** Made from the run's own events. It needs no books as they stood then, so an old run costs no more than a new. */
export async function runPage(site: Site, visit: Visit): Promise<Page> {
  const { url, params, user, form } = visit;
  const { model, base, money } = site;
  const run = runNamed(site, params.runId);
  const { request } = run;
  const { runId, mode, kind } = request;
  const matches = matcher(url);
  const isRead = await (mode === 'final' ? model.entries : model.proofs)
    .endTest()
    .then((isReached) => isReached());
  const all = subtotalsOf(model, run);
  const subtotals = all.filter(({ account, currency }) => matches(account, currency));
  // Nobody is to review, and post, a list that is still growing.
  if (countOf(all) < run.entries && !isRead)
    throw new NotReadyError(
      "The console has not yet read all of this run's entries. This page will load when it has.",
    );
  const { start, end, pager } = paging(url, countOf(subtotals), { size: 25 });
  const entries = await entriesOf(model, run, subtotals, start, end);

  const ledgers = pageOf(url, subtotals, { name: 'ledgers', size: 10 });
  const ledgerRows = ledgers.shown.map((subtotal) => ({
    cells: [
      ledgerLink(subtotal),
      grouped(subtotal.entries),
      ...[subtotal.gain, subtotal.loss, subtotal.gain - subtotal.loss].map(money),
    ],
  }));
  const ifEmpty =
    run.entries === 0
      ? 'None.'
      : url.searchParams.get('q')
        ? 'No ledger of this run matches the search.'
        : "They are not to be had: a proof's entries are kept for 35 days.";
  const files = runFilesOf(run).map(
    ({ ending, label }) =>
      html`<li>${link(`${runHref(runId)}/download/${ending}`, label)} ${soft(`.${ending}`)}</li>`,
  );
  const options = optionsOf({ kind, options: request }).map(
    ({ label, value, otherwise }) => [label, value ?? soft(otherwise)] as const,
  );
  const entriesTitle = mode === 'proof' ? 'Entries due' : 'Entries posted';
  const title = `${mode === 'proof' ? 'Proof' : 'Final run'} ${runId}`;
  const about = [
    `${RUN_KINDS[kind].title}. ${scopeOf(run)}. Asked for by `,
    signed({ by: request.requestedBy, at: request.requestedAt, reason: request.reason }),
    '.',
  ];
  const covers = mode === 'proof' ? 'what this proof would post' : 'what this run posted';
  const breaks = isPostable(site, run) && (await breaksBeside(site, run));

  const body = [
    heading(
      [title, ' ', mode === 'final' && runBadge(site, run)],
      about,
      may(user, 'prepare') &&
        request.reverses === null &&
        button(againHref(site, request), 'New proof with these options'),
    ),
    refusalOf(form),
    live('outcome', newsOf(site, run)),
    terms('figures', [
      [`Net, ${base}`, money(run.gain - run.loss), covers],
      [`Gains, ${base}`, money(run.gain)],
      [`Losses, ${base}`, money(run.loss)],
      [entriesTitle, grouped(run.entries)],
    ]),
    breaks,
    html`<div class="columns sided">
      <div>
        ${panel('By ledger', filterForm(url, { search: 'Account or currency', period: null }), [grid([['Ledger', 'text'], ...figures('Entries', `Gains ${base}`, `Losses ${base}`, `Net ${base}`)], ledgerRows, ifEmpty), ledgers.pager])}
        ${panel(entriesTitle, 'each leads to where it came from', [entriesGrid(site, entries, ifEmpty), pager])}
      </div>
      <div>
        ${postForm(site, visit, run)} ${panel('Options', null, terms('facts', options))}
        ${
          files.length > 0 &&
          panel(
            'Download',
            null,
            html`<ul class="downloads">
              ${files}
            </ul>`,
          )
        }
        ${reverseForm(site, visit, run)}
      </div>
    </div>`,
  ];
  return { title, section: 'Runs', body, refresh: 'live' };
}

export function stalePage(site: Site, { request }: Run, user: User, message: string): Page {
  const ways = [
    may(user, 'prepare') && button(againHref(site, request), 'Run the proof again', 'primary'),
    button(runHref(request.runId), 'Back to the old proof'),
  ];
  return { ...noticePage(409, 'This proof is out of date', message, ways), section: 'Runs' };
}
