import { joinCells } from '../grid/cells.js';
import type { Grid } from '../grid/grid.js';
import type { Header } from '../header.js';
import { isRemark, isTotal } from '../non-data-rows.js';
import { type RowReader, scan } from '../scan.js';
import { shapeCheck } from '../shape.js';
import type { Dialect, LedgerRow, LedgerTable, TableSettings } from '../table.js';
import { conventionsOf } from '../values/convention.js';
import { Fault } from '../values/fault.js';
import { detached } from '../values/memo.js';
import { type Cells, ValueReader } from '../values/reader.js';
import { ledgerColumns } from './columns.js';
import { Direction } from './direction.js';
import { f0911Layout } from './f0911.js';
import type { Layout } from './layout.js';
import { plainLayout } from './plain.js';

type Format = Dialect['format'];

export function layoutOf(
  format: Format,
  header: Cells,
  values: ValueReader,
  settings: TableSettings,
): Layout {
  return format === 'f0911'
    ? f0911Layout(header, values, settings)
    : plainLayout(ledgerColumns(header, settings), values);
}

export function ledgerTable(
  grid: Grid,
  header: Header,
  format: Format,
  settings: TableSettings,
): LedgerTable {
  const conventions = conventionsOf(settings);
  const direction = new Direction();
  // A fault of the header shows at once, not only when the rows are asked for.
  layoutOf(format, header.cells, new ValueReader(conventions, () => grid.origin()), settings);
  return {
    kind: 'ledger',
    format,
    dialect: () => ({
      format,
      header: header.cells,
      columns: settings.columns ?? {},
      origin: grid.origin(),
      dateOrder: conventions.dateOrder.settled,
      decimalMark: conventions.decimalMark.settled,
      f0911Units: conventions.f0911Units.settled,
      end: {
        isDescending: direction.isDescending,
        firstDate: direction.firstDate,
        lastDate: direction.lastDate,
        overlap: settings.overlap ?? null,
      },
    }),
    rows: () =>
      scan(grid, header, conventions, (values) =>
        rowReader(grid, header, layoutOf(format, header.cells, values, settings), direction),
      ),
  };
}

function rowReader(grid: Grid, header: Header, layout: Layout, direction: Direction): RowReader<LedgerRow> {
  const checkShape = shapeCheck(grid, header.cells, layout.numberColumns, layout.fewestCells);
  const checkSpelling = spellingCheck();
  return {
    date: layout.date,
    numbers: layout.numbers,
    isNonData: (cells) => isTotal(cells, layout.keyColumns) || isRemark(cells),
    read(row) {
      checkShape(row);
      const read = layout.read(row.cells, row.line, row.raw ?? joinCells(row.cells));
      layout.admit?.(row.cells);
      if (!read) return null;
      checkSpelling(read);
      direction.see(read.date);
      return read;
    },
  };
}

/** An account typed in two letter cases would become two ledgers, each with the wrong lots. */
function spellingCheck(): (row: LedgerRow) => void {
  const seen = new Set<string>();
  const firstLines = new Map<string, number>();
  return ({ account, line }) => {
    if (seen.has(account)) return;
    const kept = detached(account);
    const first = firstLines.get(kept.toUpperCase());
    if (first) throw new Fault(`differs only in letter case from the account on line ${first}`, 'account');
    seen.add(kept);
    firstLines.set(kept.toUpperCase(), line);
  };
}
