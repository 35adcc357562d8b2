import type { SourceView } from '../../../books/queries/index.js';
import type { LedgerName } from '../../../domain/journal/index.js';
import { Money } from '../../../domain/money/index.js';
import { grouped } from '../figures.js';
import { type Content, type Html, escaped, html, trusted } from '../markup.js';
import { type Cell, type Table, textOf } from '../tables/table.js';

/** The class of a column's cells: `text` and `source` wrap, `fixed` does not, and a `figure` is set right. */
export type Column = readonly [title: string, kind: 'text' | 'source' | 'fixed' | 'figure'];

export interface Row {
  readonly cells: readonly Content[];
  /** An `under` row belongs to the one above it, and is printed on the same page. */
  readonly look?: 'under' | 'under lot' | 'total' | undefined;
}

export function table(columns: readonly Column[], rows: Iterable<Row>): Html {
  const titles = columns.map(([title, kind]) => html`<th scope="col" class="${kind}">${title}</th>`);
  return html`<table>
    <thead>
      <tr>
        ${titles}
      </tr>
    </thead>
    <tbody>
      ${body(columns, rows)}
    </tbody>
  </table>`;
}

function* body(columns: readonly Column[], rows: Iterable<Row>): Iterable<Html> {
  for (const { cells, look } of rows) {
    const row = columns.map(([, kind], index) => html`<td class="${kind}">${cells[index]}</td>`);
    yield html`<tr class="${look}">
      ${row}
    </tr>`;
  }
}

/** With a true minus sign, which is as wide as a digit and does not vanish in print. */
export function amount(figure: Money | string | number | null | undefined): string | null {
  return figure === null || figure === undefined ? null : grouped(figure).replace('-', '−');
}

export function note(text: string | null | undefined): Content {
  return text && html`<small>${text}</small>`;
}

/** Where a ledger's name or a file's line leads. */
export interface Links {
  readonly ledger?: (name: LedgerName) => string;
  readonly source?: (source: SourceView) => string;
}

const CLASSES = {
  text: 'text',
  ledger: 'fixed',
  source: 'source',
  label: 'fixed',
  date: 'fixed',
  rate: 'figure',
  figure: 'figure',
} as const;
const LOOKS = {
  more: 'under',
  detail: 'under lot',
  subtotal: 'under',
  total: 'total',
  result: 'total',
  alert: 'alert',
} as const;

/** A report's table, without its title. Nothing, if it has no rows. */
export function* tableHtml(given: Table, links: Links = {}, heading: Content = null): Iterable<Html> {
  const { columns, rows } = given.shownIn('page');
  const titles = columns.map(
    ({ title, kind, isNote }) => !isNote && html`<th scope="col" class="${CLASSES[kind]}">${title}</th>`,
  );
  let isOpen = false;
  for (const { cells, look } of rows) {
    if (!isOpen) yield html`${heading}${trusted('<table><thead><tr>')}${titles}${trusted('</thead><tbody>')}`;
    isOpen = true;
    // Joined by hand, since a long report has a million cells.
    let markup = look ? `<tr class="${LOOKS[look]}">` : '<tr>';
    for (const [index, { kind, isNote }] of columns.entries()) {
      const content = cellHtml(cells[index], kind, links);
      if (isNote) markup += content && `<small>${content}</small>`;
      else markup += content ? `<td class="${CLASSES[kind]}">${content}` : '<td>';
    }
    yield trusted(`${markup}\n`);
  }
  if (isOpen) yield trusted('</tbody></table>');
}

function cellHtml(cell: Cell, kind: Parameters<typeof textOf>[1], links: Links): string {
  if (cell instanceof Money) return amount(cell) ?? '';
  const text = escaped(textOf(cell, kind));
  if (!cell || typeof cell !== 'object') return text;
  const href = 'file' in cell ? links.source?.(cell) : links.ledger?.(cell);
  return href === undefined ? text : `<a href="${escaped(href)}">${text}</a>`;
}
