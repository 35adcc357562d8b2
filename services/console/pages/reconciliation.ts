import { type BreakView, type Reconciliation, withBooks } from '../../../packages/books/queries/index.js';
import { reconcile } from '../../../packages/books/queries/reconcile.js';
import {
  type Content,
  counted,
  html,
  note,
  reconciliationOutcome,
} from '../../../packages/views/report/index.js';
import { Form } from '../forms.js';
import type { Page, Site, Visit } from '../site.js';
import { href, link } from './links.js';
import { banner, field, figure, figures, grid, heading, pageOf, panel } from './parts.js';

export async function reconciliationPage(
  { model: { pipeline }, settings }: Site,
  { url }: Visit,
): Promise<Page> {
  const form = new Form(url.searchParams);
  const options = { ...settings.reconcile, account: form.text('account'), asOf: form.date('asOf') };
  // It reads the log between ledgers, so it needs books that stand still, which the console's own do not.
  const found =
    form.faults.size === 0 &&
    (await withBooks(pipeline, undefined, (books) => reconcile(pipeline, books, options)));
  const body = [
    heading(
      'Reconciliation to Pershing',
      "Foreign cash against GMON, FT60's totals against its lots, and business days without a file.",
    ),
    html`<form class="panel fields" action="/reconciliation">
      ${field(form, 'account', { label: 'Account', hint: 'Empty: all accounts.' })}
      ${field(form, 'asOf', { label: 'As of', type: 'date', hint: 'Empty: the newest files.' })}
      <button>Compare</button>
    </form>`,
    found && findings(found, url),
  ];
  return { title: 'Reconciliation', section: 'Reconciliation', body, status: found ? 200 : 400 };
}

function findings(found: Reconciliation, url: URL): Content {
  const { breaks, checked, notices } = found;
  const side = (view: BreakView['ours']): Content => view && [figure(view.value), note(view.source)];
  const { shown, pager } = pageOf(url, breaks);
  const rows = shown.map(({ date, account, subject, message, ours, theirs, difference }) => ({
    cells: [
      date,
      account !== null && link(href('/ledgers', { q: account }), account),
      [subject, !ours && note(message)],
      side(ours),
      side(theirs),
      difference && figure(difference),
    ],
  }));
  const remarks = pageOf(url, notices, { name: 'notices', size: 20 });
  const advice = checked + breaks.length === 0 && ' Comparisons begin when a GMON or FT60 file arrives.';
  return [
    banner(breaks.length > 0 ? 'bad' : checked > 0 ? 'good' : 'plain', [
      reconciliationOutcome(found),
      advice,
    ]),
    breaks.length > 0 &&
      panel(counted(breaks.length, 'break'), null, [
        grid(
          [
            ['Date', 'fixed'],
            ['Account', 'fixed'],
            ['Break', 'text'],
            ...figures('Ours', 'Pershing', 'Difference'),
          ],
          rows,
        ),
        pager,
      ]),
    notices.length > 0 &&
      panel('Not compared', null, [
        html`<ul class="list">
          ${remarks.shown.map((notice) => html`<li>${notice}</li>`)}
        </ul>`,
        remarks.pager,
      ]),
  ];
}
