import type { LedgerSummary } from '../../../packages/books/queries/live/index.js';
import { isNothing } from '../../../packages/domain/journal/index.js';
import { type Content, type Html, counted, grouped } from '../../../packages/views/report/index.js';
import type { Page, Site, Visit } from '../site.js';
import { howToAddFiles } from './files.js';
import { ledgerLink } from './links.js';
import {
  badge,
  figure,
  figures,
  grid,
  heading,
  live,
  matcher,
  pageOf,
  panel,
  queryOf,
  searchForm,
} from './parts.js';

export function stateOf({ isBlocked, due, gain, loss }: LedgerSummary): Html {
  if (isBlocked) return badge('bad', 'Blocked');
  if (!isNothing(due)) return badge('warn', 'Due');
  return isNothing({ gain, loss }) ? badge('plain', 'Nothing due') : badge('good', 'Posted');
}

export function ledgersTable(
  { base, money }: Site,
  ledgers: readonly LedgerSummary[],
  ifEmpty: Content,
): Html {
  const rows = ledgers.map((ledger) => {
    const { movements, balance, baseBalance, gain, loss, due } = ledger;
    const amounts = [baseBalance, gain, loss, due.gain - due.loss].map(money);
    return { cells: [ledgerLink(ledger), stateOf(ledger), grouped(movements), figure(balance), ...amounts] };
  });
  const inBase = ['Cost', 'Gains', 'Losses', 'Net due'].map((title) => `${title} ${base}`);
  return grid(
    [['Ledger', 'text'], ['State', 'fixed'], ...figures('Movements', 'Balance', ...inBase)],
    rows,
    ifEmpty,
  );
}

export function ledgersPage(site: Site, { url }: Visit): Page {
  const matches = matcher(url);
  const found = site.summaries.all.filter(({ account, currency, isBlocked, due }) =>
    matches(account, currency, isBlocked ? 'blocked' : isNothing(due) ? null : 'due'),
  );
  const { shown, pager } = pageOf(url, found);
  const table = ledgersTable(
    site,
    shown,
    queryOf(url) ? `No ledger matches “${queryOf(url)}”.` : howToAddFiles(site),
  );
  const body = [
    heading(
      'Ledgers',
      'One for each account in each foreign currency.',
      searchForm(url, 'Account, currency, due or blocked'),
    ),
    live('ledgers', panel(counted(found.length, 'ledger'), null, [table, pager])),
  ];
  return { title: 'Ledgers', section: 'Ledgers', body, refresh: 'live' };
}
