import type { Month } from '../../../packages/books/queries/live/index.js';
import type { Books } from '../../../packages/books/valuation/index.js';
import { type IsoDate, addDays } from '../../../packages/domain/calendar/index.js';
import { formatRate } from '../../../packages/domain/money/index.js';
import type { FoundRate } from '../../../packages/domain/rates/index.js';
import { type Content, quoted } from '../../../packages/views/report/index.js';
import { Form } from '../forms.js';
import type { Page, Site, Visit } from '../site.js';
import { uploadButton } from './files.js';
import { filterForm, monthAsked } from './filters.js';
import { grid } from './grid.js';
import { link, withQuery } from './links.js';
import { columns, heading, live, monthName, panel, soft } from './parts.js';

const cellsOf = (found: FoundRate | undefined): Content[] =>
  found ? [quoted(formatRate(found.rate, 7)), found.source] : [soft('none'), null];

export function ratesPage(site: Site, visit: Visit): Page {
  const { url } = visit;
  const month = monthAsked(site, url);
  // Every partition has all the rates.
  const books = site.model.books.of(0);
  const currencies = [...new Set(site.summaries.all.map(({ currency }) => currency))].sort();
  const chosen = new Form(url.searchParams).currency('currency') ?? currencies[0];

  const closing = currencies.map((currency) => ({
    cells: [
      link(withQuery(url, { currency }), currency),
      ...cellsOf(books.rates.closingRate(currency, month.to)),
      cellsOf(books.rates.closingRate(currency, addDays(month.from, -1)))[0],
    ],
  }));
  const content = [
    panel(
      `Closing rates at ${month.to}`,
      'a revaluation uses these',
      grid(
        [
          ['Currency', 'text'],
          ['Rate', 'figure'],
          ['Table and day', 'fixed'],
          ['A month before', 'figure'],
        ],
        closing,
        'There is no ledger yet.',
      ),
    ),
    chosen !== undefined &&
      panel(
        `${chosen} in ${monthName(month)}`,
        'for a movement without a base amount of its own',
        days(books, chosen, month),
      ),
  ];
  const body = [
    heading('Rates', `${site.base} for one unit, from the rate tables that have been loaded.`, [
      filterForm(url, { period: month, kept: ['currency'] }),
      uploadButton(visit),
    ]),
    live('rates', columns(content)),
  ];
  return { title: 'Rates', section: 'Rates', body, refresh: 'live' };
}

function days(books: Books, currency: string, { from, to }: Month): Content {
  const rows = [];
  for (let date: IsoDate = from; date <= to; date = addDays(date, 1)) {
    const found = books.rates.rateOn(currency, date);
    rows.push({ cells: [date, ...cellsOf(found)], hasRate: found !== undefined });
  }
  return grid(
    [
      ['Movement of', 'text'],
      ['Rate', 'figure'],
      ['Table and day', 'fixed'],
    ],
    rows.some(({ hasRate }) => hasRate) ? rows : [],
    `No table has a rate for ${currency} in this month. Upload the ECB's or NBP's file, or a table of your own.`,
  );
}
