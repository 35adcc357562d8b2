import type { ExceptionView } from '../../../packages/books/queries/index.js';
import { exceptionList } from '../../../packages/books/queries/live/index.js';
import { type Html, counted } from '../../../packages/views/report/index.js';
import type { Page, Site, Visit } from '../site.js';
import { filterForm, periodOf } from './filters.js';
import { grid, paging } from './grid.js';
import { fileLink, href, ledgerLink, link, sourceLink } from './links.js';
import { badge, heading, live, panel } from './parts.js';

export function exceptionsTable(exceptions: readonly ExceptionView[]): Html {
  const rows = exceptions.map(({ id, blocking, account, currency, message, source }) => {
    const ledger = account !== null && currency !== null && { account, currency };
    const kind = id !== null && blocking ? 'Question' : blocking ? 'Blocking' : 'Notice';
    return {
      cells: [
        badge(blocking ? 'bad' : 'plain', kind),
        ledger && ledgerLink(ledger),
        [message, id !== null && ledger && [' ', link(href('/question', { ...ledger, id }), 'Answer')]],
        source && (ledger ? sourceLink(source) : fileLink({ fileId: source.fileId, name: source.file })),
      ],
    };
  });
  return grid(
    [
      ['Kind', 'fixed'],
      ['Ledger', 'fixed'],
      ['Cause', 'text'],
      ['Source', 'source'],
    ],
    rows,
    'None: everything that has arrived could be counted.',
  );
}

export function exceptionsPage({ model, summaries }: Site, { url }: Visit): Page {
  const period = periodOf(url);
  const ledgers = period ? summaries.in(period) : summaries.all;
  const exceptions = exceptionList(model, ledgers, { asOf: period?.to, withUnreadable: true });
  const { start, end, pager } = paging(url, exceptions.count);
  const blocked = ledgers.filter(({ isBlocked }) => isBlocked).length;
  const list = [exceptionsTable(exceptions.slice(start, end)), pager];
  const body = [
    heading(
      'Exceptions',
      'What could not be counted. A blocking one keeps its ledger, and no other, out of a final run.',
      filterForm(url, {}),
    ),
    live(
      'exceptions',
      panel(
        counted(exceptions.count, 'exception'),
        `${counted(blocked, 'ledger')} blocked, ${period ? `up to ${period.to}` : 'of all dates'}`,
        list,
      ),
    ),
  ];
  return { title: 'Exceptions', section: 'Exceptions', body, refresh: 'live' };
}
