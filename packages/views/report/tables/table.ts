/** A report's rows, built once. The terminal, the page, the workbook and the console each lay them out. */
import type { SourceView } from '../../../books/queries/index.js';
import type { LedgerName } from '../../../domain/journal/index.js';
import { Money, abs } from '../../../domain/money/index.js';
import { grouped, quoted } from '../figures.js';

export type Cell = string | number | Money | LedgerName | SourceView | null | undefined;

export type Medium = 'terminal' | 'page' | 'workbook';

export interface Column {
  readonly title: string;
  /** A `label` is never wrapped. In a workbook a `ledger` and a `source` fill two columns each. */
  readonly kind: 'text' | 'label' | 'date' | 'figure' | 'rate' | 'ledger' | 'source';
  /** Where it is shown, if not everywhere. */
  readonly only?: readonly Medium[];
  /** A page sets it in small print under the cell before it. */
  readonly isNote?: boolean;
}

/** `more` goes on with the row above it, and `detail` explains it. A workbook leaves out sums of rows, which would spoil its filters. */
export type Look = 'more' | 'detail' | 'result' | 'subtotal' | 'total' | 'alert';

export interface Row {
  readonly cells: readonly Cell[];
  readonly look?: Look | undefined;
}

export interface Table {
  readonly title: string;
  /** What its figures cover. */
  readonly about?: string | undefined;
  /** A line below the rows. */
  readonly foot?: string | undefined;
  /** The reader must not pass over it. */
  readonly isAlert?: boolean;
  /** The columns that a medium shows, with their rows, which are made as they are read. */
  shownIn(medium: Medium): { readonly columns: readonly Column[]; readonly rows: Iterable<Row> };
}

export type Fields<Key extends string> = Readonly<Partial<Record<Key, Cell>>> & {
  readonly look?: Look | undefined;
};

/** Each row gives its cells under the keys of `columns`. */
export function tableOf<Key extends string>(
  heading: Omit<Table, 'shownIn'>,
  columns: Readonly<Record<Key, Column>>,
  rows: (medium: Medium) => Iterable<Fields<NoInfer<Key>>>,
): Table {
  return {
    ...heading,
    shownIn(medium) {
      const keys = (Object.keys(columns) as Key[]).filter(
        (key) => columns[key].only?.includes(medium) ?? true,
      );
      function* shown(): Iterable<Row> {
        for (const row of rows(medium)) {
          if (medium === 'workbook' && (row.look === 'total' || row.look === 'subtotal')) continue;
          yield { cells: keys.map((key) => row[key]), look: row.look };
        }
      }
      return { columns: keys.map((key) => columns[key]), rows: shown() };
    },
  };
}

const of =
  (kind: Column['kind']) =>
  (title: string, rest: Pick<Column, 'only' | 'isNote'> = {}): Column => ({
    title: title.trim(),
    kind,
    ...rest,
  });

export const column = {
  text: of('text'),
  label: of('label'),
  date: of('date'),
  figure: of('figure'),
  rate: of('rate'),
  ledger: of('ledger'),
  source: of('source'),
};

export const FILES = { only: ['page', 'workbook'] } as const;
export const WORKBOOK = { only: ['workbook'] } as const;
export const NOTE = { ...FILES, isNote: true } as const;

export function textOf(cell: Cell, kind: Column['kind'] = 'text'): string {
  if (cell === null || cell === undefined) return '';
  if (typeof cell === 'string') return kind === 'rate' ? quoted(cell) : cell;
  if (typeof cell === 'number' || cell instanceof Money) return grouped(cell);
  return 'file' in cell ? `${cell.file} line ${cell.line}` : `${cell.account} ${cell.currency}`.trim();
}

/** One value a column, as a workbook or a CSV file needs them. */
export function flattened(table: Table) {
  const { columns, rows } = table.shownIn('workbook');
  const parts = (each: Column): Column[] => {
    if (each.kind === 'ledger') return [column.label('Account'), column.label('Currency')];
    return each.kind === 'source' ? [column.text('File'), column.figure('Line')] : [each];
  };
  function* values(): Iterable<(string | number | Money | null)[]> {
    for (const { cells } of rows) {
      yield cells.flatMap((cell, index) => {
        const kind = columns[index]?.kind;
        if (cell === null || cell === undefined)
          return kind === 'ledger' || kind === 'source' ? [null, null] : [null];
        if (typeof cell !== 'object' || cell instanceof Money) return [cell];
        return 'file' in cell ? [cell.file, cell.line] : [cell.account, cell.currency];
      });
    }
  }
  return { columns: columns.flatMap(parts), rows: values() };
}

/** How many rows a table has on the pages to sign. */
export const FEW = 10;

/** Largest first, whatever the sign. */
export function bySize<T>(items: readonly T[], sizeOf: (item: T) => Money): T[] {
  const sized = items.map((item) => ({ item, size: abs(sizeOf(item).amount) }));
  return sized.sort((a, b) => Number(b.size > a.size) - Number(b.size < a.size)).map(({ item }) => item);
}
