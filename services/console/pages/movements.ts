import type { Viewer } from '../../../packages/books/queries/index.js';
import {
  type MovementLine,
  isIn,
  movementLines,
  rowsMatching,
} from '../../../packages/books/queries/live/index.js';
import type { StoredLedger } from '../../../packages/books/valuation/index.js';
import { netDifference } from '../../../packages/domain/fifo/index.js';
import { type Content, html, note } from '../../../packages/views/report/index.js';
import type { Site } from '../site.js';
import { noneMatching, periodOf, queryOf } from './filters.js';
import { Sorting, figures, grid, paging } from './grid.js';
import { differenceLink, fileLink, ledgerLink, recordLink } from './links.js';
import { figure, soft } from './parts.js';

function differenceCell({ money }: Site, { books }: Viewer, line: MovementLine): Content {
  const { item, value, booking, revision, leftOut } = line.row;
  const id = revision > 0 ? books.ledger(line)?.differenceIdOf(item) : undefined;
  const linked = (text: Content) => (id === undefined ? text : differenceLink(id, text));
  if (!value) return [linked(soft('not counted')), note(leftOut?.replaceAll('_', ' '))];
  if (!booking) return linked(soft('in the opening lot'));
  if (booking.matches.length === 0) return linked(soft('opens a lot'));
  return [revision > 1 && html`<span class="revised">revised</span>`, linked(money(netDifference(booking)))];
}

function cellsOf(site: Site, viewer: Viewer, line: MovementLine) {
  const { item, value } = line.row;
  return {
    document: [
      recordLink(item.source, html`<bdi>${item.document ?? 'no document'}</bdi>`),
      item.description && html` <bdi class="soft">${item.description}</bdi>`,
    ],
    amount: figure(viewer.foreign(item.amount, line.currency)),
    baseAmount: value && [site.money(value.baseAmount), note(value.rateSource)],
    difference: differenceCell(site, viewer, line),
  };
}

/** One ledger's movements, newest first. Unless they are searched or sorted, no more is read than is shown. */
export function movementsList(site: Site, viewer: Viewer, ledger: StoredLedger, url: URL): Content {
  const { currency, state } = ledger;
  const [amountTitle, balanceTitle] = [`Amount ${currency}`, `Balance ${currency}`];
  const [baseTitle, differenceTitle] = [`Amount ${site.base}`, `Difference ${site.base}`];
  const sorting = new Sorting<MovementLine & { nth: number }>(url, {
    Date: ({ nth }) => -nth,
    Document: ({ row }) => row.item.document ?? '',
    [amountTitle]: ({ row }) => row.item.amount,
    [baseTitle]: ({ row }) => row.value?.baseAmount ?? 0n,
    [differenceTitle]: ({ row }) => (row.booking ? netDifference(row.booking) : 0n),
  });
  const [matches, period, ifNone] = [
    rowsMatching(queryOf(url)),
    periodOf(url),
    noneMatching(url, 'movement'),
  ];
  const isWhole = ifNone === undefined && !sorting.isAsked;
  const pagingOf = (count: number) => paging(url, count, { size: 25 });
  const needed = isWhole ? pagingOf(state.rows.length).end : Infinity;

  const found: (MovementLine & { nth: number })[] = [];
  for (const line of movementLines(ledger)) {
    const { date } = line.row.item;
    if (found.length === needed || (period && date < period.from)) break;
    if (isIn(date, period) && matches(line.row, viewer)) found.push({ ...line, nth: found.length });
  }
  const { start, end, pager } = pagingOf(isWhole ? state.rows.length : found.length);
  const rows = sorting
    .sorted(found)
    .slice(start, end)
    .map((line) => {
      const { document, amount, baseAmount, difference } = cellsOf(site, viewer, line);
      const balance = figure(viewer.foreign(line.balance, currency));
      return { cells: [line.row.item.date, document, amount, balance, baseAmount, difference] };
    });
  return [
    grid(
      [
        ['Date', 'fixed'],
        ['Document', 'text'],
        ...figures(amountTitle, balanceTitle, baseTitle, differenceTitle),
      ],
      rows,
      ifNone ?? 'None: what brought its movements has been retracted.',
      sorting,
    ),
    pager,
  ];
}

/** Movements of any ledgers, as a search or a file has them. */
export function movementsTable(site: Site, lines: readonly MovementLine[], ifEmpty: Content): Content {
  const rows = lines.map((line) => {
    const viewer = site.model.viewerOf(line);
    const { document, amount, baseAmount, difference } = cellsOf(site, viewer, line);
    const { fileId, file } = viewer.source(line.row.item.source);
    const from = fileLink({ fileId, name: file });
    return { cells: [ledgerLink(line), line.row.item.date, document, from, amount, baseAmount, difference] };
  });
  const amounts = figures('Amount', `Amount ${site.base}`, `Difference ${site.base}`);
  return grid(
    [['Ledger', 'fixed'], ['Date', 'fixed'], ['Document', 'text'], ['File', 'source'], ...amounts],
    rows,
    ifEmpty,
  );
}
