import { InputError } from '../../../domain/errors/index.js';
import { joinCells } from '../grid/cells.js';
import type { Grid } from '../grid/grid.js';
import type { Header } from '../header.js';
import { isRemark, isTotal } from '../non-data-rows.js';
import { profileOf } from '../profiles.js';
import { type RowReader, scan } from '../scan.js';
import { shapeCheck } from '../shape.js';
import type { Dialect, FileSettings, LedgerRow, LedgerTable } from '../table.js';
import { conventionsOf } from '../values/convention.js';
import { Fault } from '../values/fault.js';
import { detached } from '../values/memo.js';
import { ValueReader } from '../values/reader.js';
import { Direction } from './direction.js';
import { explain } from './explain.js';
import { f0911Layout } from './f0911.js';
import { Findings } from './findings.js';
import type { Layout } from './layout.js';
import { PlainFile } from './plain-file.js';

/** The dialect travels in one event, and a broker takes a megabyte by default. */
const LONGEST_DIALECT = 900_000;

export function ledgerTable(
  grid: Grid,
  header: Header,
  format: Dialect['format'],
  settings: FileSettings,
): LedgerTable {
  const conventions = conventionsOf(settings);
  const [direction, findings] = [new Direction(), new Findings()];
  const plain = format === 'csv' ? new PlainFile(grid, header, conventions, settings, findings) : undefined;
  // A fault of the header shows at once, not only when the rows are asked for.
  if (!plain) f0911Layout(header.cells, new ValueReader(conventions, () => grid.origin()), settings);

  const dialect = (): Dialect => ({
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
    ...(plain && { reading: plain.reading }),
    ...(settings.source !== undefined && {
      source: { name: settings.source, profile: profileOf(settings, settings.source) },
    }),
  });

  return {
    kind: 'ledger',
    format,
    dialect,
    explain: () =>
      explain({
        file: grid.name,
        headerLine: header.line,
        dialect: dialect(),
        conventions,
        settings,
        findings,
        choice: plain?.choice,
      }),
    async *rows() {
      const checkSpelling = spellingCheck();
      const check = (row: LedgerRow) => {
        checkSpelling(row);
        direction.seeRow(row);
      };
      yield* (
        plain?.rows(check) ??
        scan(grid, header, conventions, (values) =>
          f0911Reader(grid, header, f0911Layout(header.cells, values, settings), check),
        )
      );
      if (JSON.stringify(dialect()).length > LONGEST_DIALECT) {
        const reason =
          'has too many balance rows, or rows out of order, to record; split it, or sort it by time';
        throw new InputError({ file: grid.name }, reason);
      }
    },
  };
}

function f0911Reader(
  grid: Grid,
  header: Header,
  layout: Layout,
  check: (row: LedgerRow) => void,
): RowReader<LedgerRow> {
  const checkShape = shapeCheck(grid, header.cells, layout.numberColumns, layout.fewestCells);
  return {
    date: layout.date,
    numbers: layout.numbers,
    isNonData: (cells) => isTotal(cells, layout.keyColumns) || isRemark(cells),
    read(row) {
      checkShape(row);
      const read = layout.read(row.cells, row.line, row.raw ?? joinCells(row.cells));
      layout.admit?.(row.cells);
      if (read) check(read);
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
