import type { Grid, GridRow } from './grid/grid.js';
import type { Header } from './header.js';
import { isStandard } from './ledger/columns/choose.js';
import { namesClaimedIn } from './ledger/columns/claims.js';
import { looksLikeDate } from './ledger/columns/sample.js';
import { candidatesIn, describeMissing, missingColumns } from './ledger/columns/standard.js';
import { missingF0911Columns } from './ledger/f0911.js';
import type { RateLayout } from './rates/layout.js';
import { rateLayoutOf } from './rates/publishers.js';
import type { FileSettings } from './table.js';

/** How many rows, not counting empty ones, may stand above the header. */
const TITLE_ROWS = 50;

const RATE_COLUMNS = '. A rate file has the columns date, currency and rate, and at most units beside them';

export interface Found {
  readonly grid: Grid;
  readonly header: Header;
  readonly as: 'csv' | 'f0911' | RateLayout;
}

/** A row that is nearly a header of standard titles: the best clue to what a file is that has none. */
export interface NearMiss {
  readonly file: string;
  readonly line: number;
  /** How many of its titles we know. */
  readonly known: number;
  readonly reason: string;
  /** Set if it has a date and an amount, and so may do as a ledger's header. */
  readonly ledger?: Found;
}

/** Looks for the header among the first rows of a grid, and adds what came close to `misses`. */
export async function recognise(
  grid: Grid,
  settings: FileSettings,
  misses: NearMiss[],
): Promise<Found | null> {
  const above: GridRow[] = [];
  const dateAt = settings.columns?.date;
  for await (const rows of grid.rows()) {
    for (const row of rows) {
      const header = { ...row, above: [...above] };
      if (typeof dateAt === 'number' && isFirstByPosition(row, dateAt, settings))
        return { grid, header: headerAbove(row, above), as: 'csv' };
      const notF0911 = missingF0911Columns(row.cells);
      if (notF0911.length === 0) return { grid, header, as: 'f0911' };
      if (isStandard(row, settings)) return { grid, header, as: 'csv' };
      const rates = rateLayoutOf(row.cells);
      if (rates) return { grid, header, as: rates };

      const place = { file: grid.name, line: row.line };
      const ofF0911 = missingF0911Columns([]).length - notF0911.length;
      if (ofF0911 > 2)
        misses.push({ ...place, known: ofF0911, reason: `the F0911 export lacks ${notF0911.join(', ')}` });
      const names = namesClaimedIn(row.cells, settings);
      const given = {
        account: settings.asAccount ?? settings.account,
        currency: settings.asCurrency ?? settings.currency,
      };
      const lacking = missingColumns({
        ...given,
        ...Object.fromEntries([...names].map((name) => [name, true])),
      });
      const asRates = candidatesIn(row.cells, settings).rate && !names.has('account') ? RATE_COLUMNS : '';
      const isLedger =
        typeof dateAt !== 'number' && lacking.every((name) => name === 'account' || name === 'currency');
      if (names.size > 1 && typeof dateAt !== 'number')
        misses.push({
          ...place,
          known: names.size,
          reason: describeMissing(lacking) + asRates,
          ...(isLedger && { ledger: { grid, header, as: 'csv' } }),
        });
      if (above.push(row) > TITLE_ROWS) return null;
    }
  }
  return null;
}

/** Where a source gives the date by position, the table starts at the first row that has all its columns and a date there. */
function isFirstByPosition({ cells }: GridRow, dateAt: number, { columns = {} }: FileSettings): boolean {
  const needed = [columns.amount, columns.debit].filter((column) => typeof column === 'number');
  return needed.every((position) => position <= cells.length) && looksLikeDate(cells[dateAt - 1] ?? '');
}

/** The row before it, if that is as wide and has no figures. Otherwise the file has no header. */
function headerAbove(first: GridRow, above: readonly GridRow[]): Header {
  const last = above.at(-1);
  if (
    last &&
    last.cells.length >= first.cells.length - 1 &&
    !last.cells.some((cell) => /^[\s=+-]*\d[\d\s.,/-]*$/.test(cell))
  )
    return { ...last, above: above.slice(0, -1) };
  // No row is skipped: one above that is no caption is a movement with a faulty date.
  return {
    line: 0,
    cells: first.cells.map((_, index) => `column ${index + 1}`),
    raw: null,
    ended: true,
    above: [],
  };
}
