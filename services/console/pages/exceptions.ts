import type { ExceptionView } from '../../../packages/books/queries/index.js';
import { type Html, counted } from '../../../packages/views/report/index.js';
import type { Page, Site, Visit } from '../site.js';
import { ledgerLink, recordLink } from './links.js';
import { badge, grid, heading, live, paging, panel } from './parts.js';

export function exceptionsTable(exceptions: readonly ExceptionView[]): Html {
  const rows = exceptions.map(({ blocking, account, currency, message, source }) => ({
    cells: [
      blocking ? badge('bad', 'Blocking') : badge('plain', 'Notice'),
      account !== null && currency !== null && ledgerLink({ account, currency }),
      message,
      source && recordLink(source, 'Record'),
    ],
  }));
  return grid(
    [
      ['Kind', 'fixed'],
      ['Ledger', 'fixed'],
      ['Cause', 'text'],
      ['Source', 'fixed'],
    ],
    rows,
    'None: everything that has arrived could be counted.',
  );
}

export function exceptionsPage({ summaries }: Site, { url }: Visit): Page {
  const exceptions = summaries.exceptions();
  const { start, end, pager } = paging(url, exceptions.count);
  const blocked = summaries.all.filter(({ isBlocked }) => isBlocked).length;
  const list = [exceptionsTable(exceptions.slice(start, end)), pager];
  const body = [
    heading(
      'Exceptions',
      'What could not be counted. A blocking one keeps its ledger, and no other, out of a final run.',
    ),
    live(
      'exceptions',
      panel(counted(exceptions.count, 'exception'), `${counted(blocked, 'ledger')} blocked`, list),
    ),
  ];
  return { title: 'Exceptions', section: 'Exceptions', body, refresh: 'live' };
}
