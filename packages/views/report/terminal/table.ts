import { printable } from '../printable.js';
import { type Table, textOf } from '../tables/table.js';
import { type Look, type Style, WIDTH, line, paragraph, widthOf, wrap } from './lines.js';

export interface Column {
  readonly title: string;
  /** `text` (the default) wraps where the page is too narrow. `fixed` and `figure` never do; a figure is set right. */
  readonly kind?: 'text' | 'fixed' | 'figure';
}

type Cells = readonly (string | null)[];
export type Row = Cells | { readonly cells: Cells; readonly style: Style | undefined };

interface Measured {
  readonly cells: readonly string[];
  readonly style: Style | undefined;
}

const GAP = '  ';
const NARROWEST_TEXT = 10;
/** Columns are measured over this many rows at a time, so that a table of any length streams. */
const PAGE = 5000;

/** Aligned columns of any text. A column with nothing in it is left out, and so are titles that are all empty. */
export function* table(columns: readonly Column[], rows: Iterable<Row>, look: Look = {}): Iterable<string> {
  let page: Measured[] = [];
  for (const row of rows) {
    const { cells, style } = 'cells' in row ? row : { cells: row, style: undefined };
    if (page.length === PAGE) {
      yield pageText(columns, page, look);
      page = [];
    }
    page.push({ cells: cells.map((cell) => printable(cell ?? '')), style });
  }
  if (page.length > 0) yield pageText(columns, page, look);
}

function pageText(columns: readonly Column[], rows: readonly Measured[], look: Look): string {
  const titles = columns.map(({ title }) => printable(title));
  const slots = columns
    .map(({ kind = 'text' }, index) => ({ kind, index, width: widest(rows, index) }))
    .filter(({ width }) => width > 0)
    .map((slot) => ({ ...slot, width: Math.max(slot.width, widthOf(titles[slot.index] ?? '')) }));
  narrow(slots, WIDTH - (look.indent ?? 0) - GAP.length * (slots.length - 1));
  const heading: Measured[] = titles.some(Boolean) ? [{ cells: titles, style: 'dim' }] : [];
  return [...heading, ...rows].map((row) => rowText(slots, row, look)).join('');
}

function widest(rows: readonly Measured[], index: number): number {
  return rows.reduce((width, { cells }) => Math.max(width, widthOf(cells[index] ?? '')), 0);
}

interface Slot extends Required<Pick<Column, 'kind'>> {
  readonly index: number;
  width: number;
}

/** Takes from the widest text until the row fits. Figures that cannot fit run over: they are never broken. */
function narrow(slots: readonly Slot[], room: number): void {
  const texts = slots.filter(({ kind }) => kind === 'text');
  for (let excess = slots.reduce((total, { width }) => total + width, 0) - room; excess > 0; excess--) {
    const [slot] = texts.sort((a, b) => b.width - a.width);
    if (!slot || slot.width <= NARROWEST_TEXT) return;
    slot.width--;
  }
}

function rowText(slots: readonly Slot[], { cells, style }: Measured, look: Look): string {
  const wrapped = slots.map(({ index, width }) => wrap(cells[index] ?? '', width));
  const height = Math.max(...wrapped.map((lines) => lines.length));
  let text = '';
  for (let depth = 0; depth < height; depth++) {
    const parts = slots.map((slot, position) => padded(wrapped[position]?.[depth] ?? '', slot));
    text += line(parts.join(GAP), look, style);
  }
  return text;
}

function padded(cell: string, { kind, width }: Slot): string {
  const space = ' '.repeat(Math.max(0, width - widthOf(cell)));
  return kind === 'figure' ? space + cell : cell + space;
}

export const text = (title: string): Column => ({ title });
export const fixed = (title: string): Column => ({ title, kind: 'fixed' });
export const figure = (title: string): Column => ({ title, kind: 'figure' });

const KINDS = {
  text: 'text',
  ledger: 'text',
  source: 'text',
  label: 'fixed',
  date: 'fixed',
  rate: 'fixed',
  figure: 'figure',
} as const;
const STYLES = {
  detail: 'dim',
  total: 'bold',
  result: 'bold',
  alert: 'red',
  more: undefined,
  subtotal: undefined,
} as const;

/** A table's rows without its title. */
export function rowsText(given: Table, look: Look): Iterable<string> {
  const { columns, rows } = given.shownIn('terminal');
  function* texts(): Iterable<Row> {
    for (const row of rows) {
      const cells = columns.map(({ kind }, index) => textOf(row.cells[index], kind));
      const inset = (cell: string, index: number) => (cell && index < 2 ? GAP + cell : cell);
      yield { cells: row.look === 'detail' ? cells.map(inset) : cells, style: row.look && STYLES[row.look] };
    }
  }
  return table(
    columns.map(({ title, kind }) => ({ title, kind: KINDS[kind] })),
    texts(),
    look,
  );
}

/** Nothing, if it has no rows. */
export function* tableText(given: Table, look: Look): Iterable<string> {
  const { title, about, foot, isAlert } = given;
  const inset = { ...look, indent: 2 };
  let heading = `\n${paragraph(about ? `${title}  (${about})` : title, look, isAlert ? 'red' : 'bold')}`;
  for (const page of rowsText(given, inset)) {
    yield heading + page;
    heading = '';
  }
  if (foot) yield paragraph(foot, inset, isAlert ? 'red' : undefined);
}
