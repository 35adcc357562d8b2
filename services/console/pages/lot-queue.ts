import type { Viewer } from '../../../packages/books/queries/index.js';
import type { StoredLedger } from '../../../packages/books/valuation/index.js';
import { indexes } from '../../../packages/streams/pipeline/index.js';
import { type Content, html } from '../../../packages/views/report/index.js';
import type { Site } from '../site.js';
import { figures, grid, paging } from './grid.js';
import { recordLink } from './links.js';
import { figure } from './parts.js';

export function lotQueue(
  { base }: Site,
  viewer: Viewer,
  { currency, state }: StoredLedger,
  url: URL,
): Content {
  const { start, end, pager } = paging(url, state.lots.length, { name: 'lots', size: 25 });
  const rows = indexes(end - start).flatMap((n) => {
    const lot = state.lots.at(start + n);
    if (!lot) return [];
    const { date, document, amount, baseAmount, source } = viewer.lot(lot, currency);
    const name = html`<bdi>${document ?? 'no document'}</bdi>`;
    return [{ cells: [date, source ? recordLink(source, name) : name, figure(amount), figure(baseAmount)] }];
  });
  return [
    grid(
      [['Opened', 'fixed'], ['Lot', 'text'], ...figures(`Left ${currency}`, `Cost ${base}`)],
      rows,
      'No lot is open.',
    ),
    pager,
  ];
}
