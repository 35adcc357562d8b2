import { type Grid, type GridRow, isBlank } from './grid/grid.js';
import { Fault } from './values/fault.js';
import type { Cells, Column } from './values/reader.js';

/**
 * A check that a row's cells stand under their titles. Programs add or drop empty cells at the end of a row,
 * which is harmless; a cell that was split, left out or cut off would be read as another column's.
 */
export function shapeCheck(
  grid: Grid,
  header: Cells,
  numbers: readonly (Column | undefined)[],
  fewestCells: number,
): (row: GridRow) => void {
  const origin = grid.origin();
  // A worksheet's cells carry their own addresses.
  if (origin.kind === 'workbook') return () => undefined;
  const titled = header.findLastIndex((cell) => !isBlank(cell)) + 1;
  let dropsEmptyCells = false;

  return ({ cells, ended }) => {
    if (cells.length === header.length) return;
    const counts = `has ${cells.length} cells where the header has ${titled}`;
    if (cells.length > header.length) {
      const maybeSplit = origin.delimiter === ',' && numbers.some((column) => isSplit(cells, column));
      if (!maybeSplit && cells.slice(header.length).every(isBlank)) return;
      throw new Fault(`${counts}; a number or text that holds the separator must be in quotes`);
    }
    if (cells.length >= titled) return;
    if (cells.length < fewestCells || isBlank(cells.at(-1) ?? '')) throw new Fault(counts);
    if (!ended && !dropsEmptyCells) throw new Fault(`${counts}, and no line end: the file may be cut short`);
    dropsEmptyCells = true;
  };
}

/** Whether a number's comma may have been taken for a separator, as in `1,200.00` or `1200,50`. */
function isSplit(cells: Cells, column: Column | undefined): boolean {
  const [left = '', right = ''] = column ? cells.slice(column.index, column.index + 2) : [];
  const asThousands = /^\D*\d{1,3}$/.test(left) && /^\d{3}(?:\.\d+)?\D*$/.test(right);
  const asDecimals = /^\D*\d+(?:\.\d{3})*$/.test(left) && /^\d+[-)]?$/.test(right);
  return asThousands || asDecimals;
}
