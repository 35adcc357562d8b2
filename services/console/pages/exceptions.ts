import type { ExceptionView } from '../../../packages/books/queries/index.js';
import { blockingExceptions, exceptionList } from '../../../packages/books/queries/live/index.js';
import { type Html, counted } from '../../../packages/views/report/index.js';
import type { Page, Site, Visit } from '../site.js';
import { filterForm, periodOf } from './filters.js';
import { grid, paging } from './grid.js';
import { fileLink, href, ledgerLink, link, sourceLink, withQuery } from './links.js';
import { badge, button, empty, heading, live, panel } from './parts.js';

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
  const [ledgers, asOf] = period ? [summaries.in(period), period.to] : [summaries.all, null];
  const blocking =
    url.searchParams.get('only') === 'blocking' ? blockingExceptions(model, ledgers, asOf) : undefined;
  const exceptions = blocking
    ? { count: blocking.length, slice: blocking.slice.bind(blocking) }
    : exceptionList(model, ledgers, { asOf, withUnreadable: true });
  const { start, end, pager } = paging(url, exceptions.count);
  const blocked = ledgers.filter(({ isBlocked }) => isBlocked).length;
  const list = [
    exceptions.count === 0 && blocking
      ? empty('No question is open, and nothing else blocks a ledger.')
      : exceptionsTable(exceptions.slice(start, end)),
    pager,
  ];
  const covers = `${counted(blocked, 'ledger')} blocked, ${asOf === null ? 'of all dates' : `up to ${asOf}`}`;
  const body = [
    heading(
      'Exceptions',
      'Questions and notices. A question or another blocking one keeps its ledger, and no other, out of a final run.',
      [
        filterForm(url, { kept: ['only'] }),
        button(
          withQuery(url, { only: blocking ? '' : 'blocking', page: '1' }),
          blocking ? 'With notices' : 'Only blocking',
        ),
      ],
    ),
    live('exceptions', panel(counted(exceptions.count, 'exception'), covers, list)),
  ];
  return { title: 'Exceptions', section: 'Exceptions', body, refresh: 'live' };
}
