import type { Viewer } from '../../../packages/books/queries/index.js';
import type { StoredLedger } from '../../../packages/books/valuation/index.js';
import { type Row, netDifference } from '../../../packages/domain/fifo/index.js';
import { indexes } from '../../../packages/streams/pipeline/index.js';
import { type Content, html, note } from '../../../packages/views/report/index.js';
import type { Site } from '../site.js';
import { differenceLink, recordLink } from './links.js';
import { figure, figures, grid, matcher, paging, queryOf, soft } from './parts.js';

/** The places of the rows that match the search, or undefined if there is none. */
function search({ state }: StoredLedger, url: URL): number[] | undefined {
  if (queryOf(url) === '') return undefined;
  const matches = matcher(url);
  const found: number[] = [];
  let place = 0;
  for (const { item } of state.rows.forwards()) {
    if (matches(item.date, item.document, item.description)) found.push(place);
    place++;
  }
  return found;
}

function fateOf({ money }: Site, ledger: StoredLedger, { item, value, booking, revision }: Row): Content {
  const trail = (text: Content) => (revision > 0 ? differenceLink(ledger.differenceIdOf(item), text) : text);
  if (!value) return trail(soft(item.voided ? 'voided' : 'not counted'));
  if (!booking) return trail(soft('in the opening lot'));
  if (booking.matches.length === 0) return trail(soft('opens a lot'));
  return [revision > 1 && html`<span class="revised">revised</span>`, trail(money(netDifference(booking)))];
}

/** Newest first. Only the pages of the work file that are shown are read, unless there is a search. */
export function movementsList(site: Site, viewer: Viewer, ledger: StoredLedger, url: URL): Content {
  const { currency, state } = ledger;
  const found = search(ledger, url);
  const count = found?.length ?? state.rows.length;
  const { start, end, pager } = paging(url, count, { size: 25 });
  const rows = indexes(end - start).flatMap((n) => {
    const nth = count - 1 - start - n;
    const row = state.rows.at(found?.[nth] ?? nth);
    if (!row) return [];
    const { date, document, description, amount, source } = row.item;
    const cells = [
      date,
      [
        recordLink(source, html`<bdi>${document ?? 'no document'}</bdi>`),
        description && html` <bdi class="soft">${description}</bdi>`,
      ],
      figure(viewer.foreign(amount, currency)),
      row.value && [site.money(row.value.baseAmount), note(row.value.rateSource)],
      fateOf(site, ledger, row),
    ];
    return [{ cells }];
  });
  const ifEmpty = found
    ? `No movement matches “${queryOf(url)}”.`
    : 'None: what brought its movements has been retracted.';
  return [
    grid(
      [['Date', 'fixed'], ['Document', 'text'], ...figures(currency, site.base, `Difference ${site.base}`)],
      rows,
      ifEmpty,
    ),
    pager,
  ];
}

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
