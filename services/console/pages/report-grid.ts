import { Money } from '../../../packages/domain/money/index.js';
import {
  type Cell,
  type Column,
  type Content,
  type Row,
  type Table,
  html,
  textOf,
} from '../../../packages/views/report/index.js';
import { ledgerLink, sourceLink } from './links.js';
import { figure } from './parts.js';

const KINDS = {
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
  alert: undefined,
} as const;

/** By a column's title: what to show in place of its text, such as a link. */
export type Renderers = Readonly<Partial<Record<string, (text: string) => Content>>>;

/** The columns and rows of a report's table as `grid` takes them, with links from ledgers and records. */
export function gridOf(table: Table, renderers: Renderers = {}): { columns: Column[]; rows: Row[] } {
  const { columns, rows } = table.shownIn('page');
  function contentOf(cell: Cell, { title, kind }: (typeof columns)[number]): Content {
    if (cell instanceof Money) return figure(cell);
    if (cell && typeof cell === 'object')
      return 'file' in cell
        ? sourceLink(cell)
        : cell.account && cell.currency
          ? ledgerLink(cell)
          : textOf(cell);
    const text = textOf(cell, kind);
    return text && (renderers[title]?.(text) ?? html`<bdi>${text}</bdi>`);
  }
  return {
    columns: columns.filter(({ isNote }) => !isNote).map(({ title, kind }) => [title, KINDS[kind]]),
    rows: Array.from(rows, ({ cells, look }) => {
      const shown: Content[][] = [];
      for (const [n, column] of columns.entries()) {
        const content = contentOf(cells[n], column);
        if (column.isNote) shown.at(-1)?.push(content && html`<small>${content}</small>`);
        else shown.push([content]);
      }
      return { cells: shown, look: look && LOOKS[look] };
    }),
  };
}
