import type { LedgerSummary, Month } from '../../../packages/books/queries/live/index.js';
import { isNothing } from '../../../packages/domain/journal/index.js';
import { type Amount, parseAmount } from '../../../packages/domain/money/index.js';
import { type Content, type Html, counted, grouped } from '../../../packages/views/report/index.js';
import type { Page, Site, Visit } from '../site.js';
import { howToAddFiles } from './files.js';
import { filterForm, matcher, noneMatching, periodOf } from './filters.js';
import { Sorting, figures, grid, pageOf } from './grid.js';
import { ledgerLink } from './links.js';
import { badge, figure, heading, live, monthName, panel } from './parts.js';

function stateOf({ isBlocked, due, gain, loss }: LedgerSummary, month: Month | undefined): Content {
  if (isBlocked) return badge('bad', 'Blocked');
  // What is due covers all dates, so it is not shown beside one month's figures.
  if (month) return null;
  if (!isNothing(due)) return badge('warn', 'Due');
  return isNothing({ gain, loss }) ? badge('plain', 'Nothing due') : badge('good', 'Posted');
}

/** With a month, its own movements and results, and the balances at its end. Otherwise all since inception. */
function columnsOf({ base, money }: Site, month: Month | undefined) {
  const span = month ? `in ${month.name}` : 'to date';
  const inBase = (title: string, key: (ledger: LedgerSummary) => Amount) => ({
    title: `${title}, ${base}`,
    key,
    cell: (ledger: LedgerSummary) => money(key(ledger)),
  });
  return [
    {
      title: `Movements ${span}`,
      key: (ledger: LedgerSummary) => ledger.movements,
      cell: (ledger: LedgerSummary) => grouped(ledger.movements),
    },
    {
      title: month ? `Balance at ${month.to}` : 'Balance now',
      key: (ledger: LedgerSummary) => parseAmount(ledger.balance),
      cell: (ledger: LedgerSummary) => figure(ledger.balance),
    },
    inBase('Its cost', ({ baseBalance }) => baseBalance),
    inBase(`Gains ${span}`, ({ gain }) => gain),
    inBase(`Losses ${span}`, ({ loss }) => loss),
    month
      ? inBase(`Net ${span}`, ({ gain, loss }) => gain - loss)
      : inBase('Net not yet posted', ({ due }) => due.gain - due.loss),
  ];
}

export function ledgersTable(
  site: Site,
  ledgers: readonly LedgerSummary[],
  ifEmpty: Content,
  { month, sorting }: { month?: Month | undefined; sorting?: Sorting<LedgerSummary> } = {},
): Html {
  const amounts = columnsOf(site, month);
  const rows = ledgers.map((ledger) => ({
    cells: [ledgerLink(ledger), stateOf(ledger, month), ...amounts.map(({ cell }) => cell(ledger))],
  }));
  const titles = figures(...amounts.map(({ title }) => title));
  return grid([['Ledger', 'text'], ['State', 'fixed'], ...titles], rows, ifEmpty, sorting);
}

export function ledgersPage(site: Site, { url }: Visit): Page {
  const [matches, month] = [matcher(url), periodOf(url)];
  const found = (month ? site.summaries.in(month) : site.summaries.all).filter(
    ({ account, currency, isBlocked, due }) =>
      matches(account, currency, isBlocked ? 'blocked' : isNothing(due) ? null : 'due'),
  );
  const sorting = new Sorting<LedgerSummary>(url, {
    Ledger: ({ account, currency }) => `${account} ${currency}`,
    ...Object.fromEntries(columnsOf(site, month).map(({ title, key }) => [title, key])),
  });
  const { shown, pager } = pageOf(url, sorting.sorted(found));
  const table = ledgersTable(site, shown, noneMatching(url, 'ledger') ?? howToAddFiles(site), {
    month,
    sorting,
  });
  const covers = month
    ? `movements dated in ${monthName(month)}, as the books have them now`
    : 'all dates since inception';
  const body = [
    heading(
      'Ledgers',
      'One for each account in each foreign currency.',
      filterForm(url, { search: 'Account, currency, due or blocked' }),
    ),
    live('ledgers', panel(counted(found.length, 'ledger'), covers, [table, pager])),
  ];
  return { title: 'Ledgers', section: 'Ledgers', body, refresh: 'live' };
}
