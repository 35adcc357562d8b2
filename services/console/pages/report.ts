import {
  type Content,
  type Table,
  chartHtml,
  grouped,
  html,
  periodDocument,
} from '../../../packages/views/report/index.js';
import { PERIOD_FILES, withPeriodReport } from '../downloads.js';
import type { Page, Site, Visit } from '../site.js';
import { filterForm, monthAsked } from './filters.js';
import { grid, pageOf } from './grid.js';
import { href, link } from './links.js';
import { badge, banner, button, empty, figure, heading, monthName, panel, terms } from './parts.js';
import { gridOf } from './report-grid.js';

export async function reportPage(site: Site, { url }: Visit): Promise<Page> {
  const month = monthAsked(site, url);
  const period = { period: month.name };
  const files = PERIOD_FILES.map(({ ending, label }) =>
    button(href(`/report/download/${ending}`, period), label),
  );
  const content = await withPeriodReport(site, month, (report) => {
    const { stamp, byline, warnings, outcome, headline, facts, chart, summary } = periodDocument(report);
    return [
      heading(
        [
          `Report of ${monthName(month)} `,
          stamp === 'closed' ? badge('good', 'Closed') : badge('warn', 'Open'),
        ],
        byline,
        filterForm(url, { period: month }),
      ),
      warnings.map((warning) => banner('warn', warning)),
      banner('plain', outcome),
      terms(
        'figures',
        headline.map(([label, value]) => [label, typeof value === 'number' ? grouped(value) : figure(value)]),
      ),
      html`<div class="actions downloads-bar">${files}</div>`,
      summary.map((table, n) => section(table, url, `table${n}`)),
      chart && html`<div class="panel bars">${chartHtml(chart)}</div>`,
      panel('Basis', link(href('/ledgers', period), 'Every ledger in this month'), terms('facts', facts)),
    ];
  });
  return { title: `Report of ${monthName(month)}`, section: 'Report', body: content };
}

/** Its figures are read across and down, so on a phone it scrolls and does not become cards. */
function section(table: Table, url: URL, name: string): Content {
  const { columns, rows } = gridOf(table);
  const { shown, pager } = pageOf(url, rows, { name });
  return (
    rows.length > 0 &&
    panel(table.title, table.about, [
      grid(columns, shown, null, undefined, false),
      pager,
      table.foot && empty(table.foot),
    ])
  );
}
