import type { Grid, GridRow } from './grid/grid.js';
import type { Header } from './header.js';
import { candidatesIn, describeMissing, missingColumns } from './ledger/columns.js';
import { missingF0911Columns } from './ledger/f0911.js';
import { type RateLayout, rateLayoutOf } from './rates/publishers.js';
import type { TableSettings } from './table.js';

/** How many rows, not counting empty ones, may stand above the header. */
const TITLE_ROWS = 50;

const RATE_COLUMNS = '. A rate file has the columns date, currency and rate, and at most units beside them';

export interface Found {
  readonly grid: Grid;
  readonly header: Header;
  readonly as: 'csv' | 'f0911' | RateLayout;
}

/** A row that is nearly a header: the best clue to what is wrong with a file that has none. */
export interface NearMiss {
  readonly file: string;
  readonly line: number;
  /** How many of its titles we know. */
  readonly known: number;
  readonly reason: string;
}

/** Looks for the header among the first rows of a grid, and adds what came close to `misses`. */
export async function recognise(
  grid: Grid,
  settings: TableSettings,
  misses: NearMiss[],
): Promise<Found | null> {
  const above: GridRow[] = [];
  for await (const rows of grid.rows()) {
    for (const row of rows) {
      const header = { ...row, above };
      const notF0911 = missingF0911Columns(row.cells);
      if (notF0911.length === 0) return { grid, header, as: 'f0911' };
      const candidates = candidatesIn(row.cells, settings);
      const notLedger = missingColumns(candidates);
      if (notLedger.length === 0) return { grid, header, as: 'csv' };
      const rates = rateLayoutOf(row.cells);
      if (rates) return { grid, header, as: rates };

      const miss = (known: number, reason: string) =>
        misses.push({ file: grid.name, line: row.line, known, reason });
      const ofF0911 = missingF0911Columns([]).length - notF0911.length;
      const ofLedger = Object.keys(candidates).length;
      const asRates = candidates.rate && !candidates.account ? RATE_COLUMNS : '';
      if (ofF0911 > 2) miss(ofF0911, `the F0911 export lacks ${notF0911.join(', ')}`);
      if (ofLedger > 1) miss(ofLedger, describeMissing(notLedger) + asRates);
      if (above.push(row) > TITLE_ROWS) return null;
    }
  }
  return null;
}
