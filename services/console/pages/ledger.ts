import { Viewer } from '../../../packages/books/queries/index.js';
import {
  type History,
  exceptionList,
  historyOf,
  summaryOf,
} from '../../../packages/books/queries/live/index.js';
import type { StoredLedger } from '../../../packages/books/valuation/index.js';
import { type LedgerName, ledgerKey } from '../../../packages/domain/journal/index.js';
import {
  counted,
  grouped,
  html,
  isZero,
  unexplained,
  workFileOf,
} from '../../../packages/views/report/index.js';
import { may } from '../access/roles.js';
import { NotFoundError, type Page, type Site, type Visit } from '../site.js';
import { balanceChart, resultChart } from './charts.js';
import { exceptionsTable } from './exceptions.js';
import { filterForm } from './filters.js';
import { paging } from './grid.js';
import { href, link } from './links.js';
import { lotQueue } from './lot-queue.js';
import { movementsList } from './movements.js';
import { banner, button, figure, heading, live, panel, terms } from './parts.js';

/** Paging through a long ledger draws the same charts again and again. */
const lastDrawn = new WeakMap<object, { key: string; history: History }>();

function cachedHistory({ books }: Viewer, ledger: StoredLedger): History {
  const key = `${books.changedAt} ${ledgerKey(ledger)}`;
  let drawn = lastDrawn.get(books);
  if (drawn?.key !== key) lastDrawn.set(books, (drawn = { key, history: historyOf(ledger) }));
  return drawn.history;
}

export function ledgerPage(site: Site, { url, user }: Visit): Page {
  const { model, base, money } = site;
  const name: LedgerName = {
    account: url.searchParams.get('account') ?? '',
    currency: url.searchParams.get('currency') ?? '',
  };
  const { account, currency } = name;
  const partition = model.partitionOf(name);
  const viewer = new Viewer(model.books.of(partition));
  const ledger = viewer.books.ledger(name);
  if (!ledger) throw new NotFoundError(`There is no ledger ${account} ${currency}.`);

  const view = viewer.ledger(ledger, null);
  const summary = summaryOf(viewer, ledger, model.entries.of(partition).posted(name));
  const history = cachedHistory(viewer, ledger);
  const exceptions = exceptionList(model, [summary]);
  const { start, end, pager } = paging(url, exceptions.count, { name: 'exceptions', size: 10 });
  const tieOut = isZero(unexplained(view))
    ? 'ties out to the movements'
    : `does not tie out, by ${grouped(unexplained(view))}`;
  const legend = ['gains', 'losses', 'net'].map((line) => html`<span class="key ${line}">${line}</span>`);
  const hasMergedLots = history.bands.some(({ lots }) => lots > 1);

  const figures = [
    view.blocked &&
      banner('bad', [
        'A blocking exception keeps this ledger out of a final run, and its figures are incomplete. ',
        link('#exceptions', 'See why'),
      ]),
    terms('figures', [
      [`Balance, ${currency}`, figure(view.balance), `now, in ${counted(view.openLotCount, 'open lot')}`],
      [`Cost of open lots, ${base}`, figure(view.baseBalance), tieOut],
      [`Gains, ${base}`, figure(view.gain), 'since inception'],
      [`Losses, ${base}`, figure(view.loss), 'since inception'],
      [
        `Net due, ${base}`,
        money(summary.due.gain - summary.due.loss),
        ['of ', figure(view.net), ' realized since inception'],
      ],
    ]),
    history.samples.length > 0 &&
      html`<div class="columns">
        ${panel(`Balance in ${currency}`, hasMergedLots ? 'a band for several lots, oldest nearest zero' : 'a band for each lot, oldest nearest zero', balanceChart(history, currency))}
        ${panel(`Cumulative gain and loss in ${base}`, legend, resultChart(history, base))}
      </div>`,
  ];
  const about = `${counted(view.movementCount, 'movement')}, ${counted(view.differenceCount, 'difference')}. Valued by ${workFileOf(view)}.`;
  const search = filterForm(url, { search: 'Document, amount, file or text', kept: ['account', 'currency'] });
  const body = [
    heading(
      html`<bdi>${account}</bdi> ${currency}`,
      html`<span id="about" data-live>${about}</span>`,
      may(user, 'prepare') && button(href('/proof', { ...name }), 'Run a proof of this ledger'),
    ),
    live('figures', figures),
    html`<div class="columns uneven">
      ${panel('Movements and differences', search, live('movements', movementsList(site, viewer, ledger, url)))}
      ${panel('Lot queue now', view.workFile.method === 'lifo' ? 'used from the bottom' : 'used from the top', live('lots', lotQueue(site, viewer, ledger, url)))}
    </div>`,
    live(
      'exceptions',
      exceptions.count > 0 &&
        panel('Exceptions', grouped(exceptions.count), [
          exceptionsTable(exceptions.slice(start, end)),
          pager,
        ]),
    ),
  ];
  return { title: `${account} ${currency}`, section: 'Ledgers', body, refresh: 'live' };
}
