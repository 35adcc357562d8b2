import type { SourceView } from '../../../books/queries/index.js';
import { grouped, isNegative, quoted } from '../figures.js';
import { type Content, type Html, html } from '../markup.js';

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
export function amount(figure: string | null | undefined): string | null {
  if (figure === null || figure === undefined) return null;
  return isNegative(figure) ? `−${grouped(figure.slice(1))}` : grouped(figure);
}

export function note(text: string | null | undefined): Content {
  return text && html`<small>${text}</small>`;
}

export function rateFrom(rate: string, rateSource: string | null | undefined): Content {
  return [quoted(rate), note(rateSource)];
}

export function placeOf(source: SourceView | null): string | null {
  return source && `${source.file} line ${source.line}`;
}

export const alert = (text: string): Html => html`<span class="flag alert">${text}</span>`;
