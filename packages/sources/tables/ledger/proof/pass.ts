import { InputError } from '../../../../domain/errors/index.js';
import { type Grid, type GridRow, isBlank } from '../../grid/grid.js';
import { type Header, fingerprint } from '../../header.js';
import { isRemark, isTotal } from '../../non-data-rows.js';
import { scan } from '../../scan.js';
import { shapeCheck } from '../../shape.js';
import type { Cells, Column } from '../../values/reader.js';
import type { PlainLayout } from '../plain.js';
import { type BalanceCaption, Captions } from './captions.js';
import { Survey } from './survey.js';

/** Takes a survey through the whole file, and finds the balances above its header. */
export async function surveyOf(
  grid: Grid,
  header: Header,
  layout: PlainLayout,
  labelColumns: readonly Column[],
  kindColumns: readonly Column[],
): Promise<{ survey: Survey; above: BalanceCaption[] }> {
  const width =
    grid.origin().kind === 'workbook' ? 0 : header.cells.findLastIndex((cell) => !isBlank(cell)) + 1;
  const captions = new Captions(layout, width, labelColumns);
  const checkShape = shapeCheck(grid, header.cells, layout.numberColumns, layout.fewestCells);
  const survey = new Survey(layout, captions, kindColumns, checkShape);
  const repeats = new Set([header, ...header.above].map(({ cells }) => fingerprint(cells)));
  const reader = {
    date: layout.date,
    numbers: layout.numbers,
    isNonData: (cells: Cells) => isCaption(cells, layout),
    read(row: GridRow) {
      const mayBeDated = /\d/.test(row.cells[layout.columns.date.index] ?? '') && row.cells.length >= width;
      if (mayBeDated || !repeats.has(fingerprint(row.cells))) survey.see(row);
      return null;
    },
  };
  try {
    // The reader passes nothing on, so the first step runs to the end of the file.
    const pass = scan(grid, { ...header, above: [] }, layout.values.conventions, () => reader);
    await pass[Symbol.asyncIterator]().next();
  } catch (error) {
    if (!(error instanceof InputError)) throw error; // It is met again, in its turn among the faults.
  }
  return { survey, above: header.above.flatMap((row) => captions.balancesAbove(row)) };
}

/** A row whose figures prove no convention, and that may stand above the header. */
export function isCaption(cells: Cells, layout: PlainLayout): boolean {
  return (
    isRemark(cells) ||
    (!/\d/.test(cells[layout.columns.date.index] ?? '') && isTotal(cells, layout.keyColumns))
  );
}
