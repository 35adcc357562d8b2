import { columnsOf } from '../header.js';
import type { Probe } from '../scan.js';
import type { LedgerRow } from '../table.js';
import { Fault } from '../values/fault.js';
import type { Cells, Column } from '../values/reader.js';
import type { ColumnName } from './columns/more-titles.js';
import type { Reading } from './reading.js';

export const LONGEST = { account: 64, document: 200, reference2: 200, description: 1000 };

/** How the rows of one ledger file are read, once its header is known. */
export interface Layout {
  /** Null for a row of no use to us. Throws a Fault for one that cannot be read. */
  read(cells: Cells, line: number, raw: string): LedgerRow | null;
  /** Throws a Fault for a row that is refused on arrival, though one that is already stored must still be read. */
  admit?(cells: Cells): void;
  readonly date: Probe;
  readonly numbers: readonly Probe[];
  readonly numberColumns: readonly (Column | undefined)[];
  /** The columns that a movement fills and a totals row does not. */
  readonly keyColumns: readonly (Column | undefined)[];
  /** A row with fewer cells has lost something that matters. */
  readonly fewestCells: number;
}

export interface Columns extends Readonly<Partial<Record<ColumnName, Column>>> {
  readonly date: Column;
  readonly fees: readonly Column[];
  readonly statuses: readonly Column[];
}

export function columnsIn(header: Cells, reading: Reading): Columns {
  const all = columnsOf(header);
  const at = (index: number): Column => all[index] ?? { index, title: `column ${index + 1}` };
  const named = Object.fromEntries(Object.entries(reading.columns).map(([name, index]) => [name, at(index)]));
  if (!named.date) throw new Fault('the header has no column for date');
  return { ...named, date: named.date, fees: reading.fees.map(at), statuses: reading.statuses.map(at) };
}

/** How many cells a row needs to reach the first column of each group. */
export function reach(...groups: (Column | undefined)[][]): number {
  const firsts = groups.map((group) => Math.min(...group.map((column) => column?.index ?? Infinity)));
  return Math.max(...firsts.filter(Number.isFinite)) + 1;
}

export function areOpposite(a: bigint, b: bigint | null): boolean {
  return b !== null && (a < 0n ? b > 0n : a > 0n && b < 0n);
}
