import type { Run } from '../../../packages/books/queries/index.js';
import {
  NotReadyError,
  type Subtotal,
  entriesOf,
  subtotalsOf,
} from '../../../packages/books/queries/live/index.js';
import { type Content, grouped, html, optionsOf } from '../../../packages/views/report/index.js';
import { downloadsOf } from '../downloads.js';
import { Form } from '../forms.js';
import { finalRunOf } from '../posting.js';
import { NotFoundError, type Page, type Site, type Visit } from '../site.js';
import { entriesTable } from './entry.js';
import { ledgerLink, link, runHref } from './links.js';
import { TOKEN_HINT, noticePage } from './notices.js';
import {
  button,
  field,
  figures,
  grid,
  heading,
  live,
  matcher,
  pageOf,
  paging,
  panel,
  searchForm,
  soft,
  terms,
  timeOf,
} from './parts.js';
import { againHref } from './proof-form.js';
import { newsOf } from './run-news.js';
import { runBadge } from './runs.js';

export function runNamed({ model }: Site, runId = ''): Run {
  const run = model.run(runId);
  if (!run) throw new NotFoundError(`There is no run ${runId}.`);
  return run;
}

const countOf = (subtotals: readonly Subtotal[]) =>
  subtotals.reduce((count, { entries }) => count + entries, 0);

/** Made from the run's own events. It needs no books as they stood then, so an old run costs no more than a new. */
export async function runPage(
  site: Site,
  { url, params }: Visit,
  form = new Form(new URLSearchParams()),
): Promise<Page> {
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
  const files = downloadsOf(run).map(
    ({ ending, label }) =>
      html`<li>${link(`${runHref(runId)}/download/${ending}`, label)} ${soft(`.${ending}`)}</li>`,
  );
  const options = optionsOf({ kind, options: request }).map(
    ({ label, value, otherwise }) => [label, value ?? soft(otherwise)] as const,
  );
  const entriesTitle = mode === 'proof' ? 'Entries due' : 'Entries posted';
  const title = `${mode === 'proof' ? 'Proof' : 'Final run'} ${runId}`;
  const about = html`${kind === 'realized' ? 'Realized' : 'Unrealized'} exchange differences. Asked for by
    <bdi>${request.requestedBy}</bdi> on ${timeOf(request.requestedAt)}.`;

  const body = [
    heading(
      [title, ' ', mode === 'final' && runBadge(run)],
      about,
      button(againHref(request), 'New proof with these options'),
    ),
    live('outcome', newsOf(site, run)),
    terms('figures', [
      [`Net, ${base}`, money(run.gain - run.loss)],
      [`Gains, ${base}`, money(run.gain)],
      [`Losses, ${base}`, money(run.loss)],
      [entriesTitle, grouped(run.entries)],
    ]),
    html`<div class="columns sided">
      <div>
        ${panel('By ledger', searchForm(url, 'Account or currency'), [grid([['Ledger', 'text'], ...figures('Entries', `Gains ${base}`, `Losses ${base}`, `Net ${base}`)], ledgerRows, ifEmpty), ledgers.pager])}
        ${panel(entriesTitle, 'each leads to where it came from', [entriesTable(site, entries, ifEmpty), pager])}
      </div>
      <div>
        ${postForm(site, run, form)} ${panel('Options', null, terms('facts', options))}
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
      </div>
    </div>`,
  ];
  const status = form.faults.has('token') ? 403 : form.faults.size > 0 ? 400 : 200;
  // The address of a refused post cannot be fetched again.
  return { title, section: 'Runs', body, status, ...(status === 200 && { refresh: 'live' }) };
}

function postForm({ model, base, money }: Site, run: Run, form: Form): Content {
  const { runId, mode, gainsAccount, lossesAccount } = run.request;
  if (mode !== 'proof' || run.status !== 'done' || run.entries === 0 || finalRunOf(model, runId)) return null;
  if (!gainsAccount || !lossesAccount)
    return panel(
      'Post',
      null,
      html`<p class="fields">
        This proof has no gains and losses accounts. ${link(againHref(run.request), 'Run it again with them')}
        in order to post.
      </p>`,
    );
  const content = html`<form class="fields single" method="post" action="${runHref(runId)}/post">
    <p>
      Posts exactly ${run.entries === 1 ? 'this entry' : `these ${grouped(run.entries)} entries`}, net
      <b>${money(run.gain - run.loss)} ${base}</b>, or nothing. A posted entry never changes.
    </p>
    ${field(form, 'name', { label: 'Your name', hint: 'Recorded with the run.' })}
    ${field(form, 'token', { label: 'Token', type: 'password', hint: TOKEN_HINT })}
    <button class="primary" data-busy="Posting…">Post this proof</button>
  </form>`;
  return panel('Post', null, content);
}

export function stalePage({ request }: Run, message: string): Page {
  const ways = [
    button(againHref(request), 'Run the proof again', 'primary'),
    button(runHref(request.runId), 'Back to the old proof'),
  ];
  return { ...noticePage(409, 'This proof is out of date', message, ways), section: 'Runs' };
}
