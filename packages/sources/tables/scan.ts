import { InputError } from '../../domain/errors/index.js';
import type { Grid, GridRow } from './grid/grid.js';
import { type Header, fingerprint } from './header.js';
import { balanceLabelOf } from './ledger/labels.js';
import { Ambiguity, type Convention, type Conventions, conventionsOf } from './values/convention.js';
import { Fault, MOST_FAULTS, placed, refusalOf } from './values/fault.js';
import { type Cells, ValueReader } from './values/reader.js';

export type Probe = (cells: Cells) => unknown;

/** What one kind of table makes of the rows under its header. */
export interface RowReader<T> {
  /** Null for a row that is certainly of no use. Throws a Fault for one that it cannot read. */
  read(row: GridRow): T | null;
  /** Reads a row's date, and each of its numbers, alone: they may prove a convention. */
  readonly date: Probe;
  readonly numbers: readonly Probe[];
  /** Whether a row that could not be read is certainly no data, as a totals row is. */
  isNonData(cells: Cells): boolean;
}

/** Thrown by a reader that must know more of the file first. It is then given the row again. */
export class LookAhead extends Error {
  constructor(readonly run: () => Promise<void>) {
    super('the row needs a look ahead');
  }
}

/** Reads the rows under a header in one pass, unless a row needs a look ahead. After a fault it only looks for more. */
export async function* scan<T>(
  grid: Grid,
  header: Header,
  conventions: Conventions,
  readerOf: (values: ValueReader) => RowReader<T>,
): AsyncIterable<T[]> {
  const reader = readerOf(new ValueReader(conventions, () => grid.origin()));
  const repeats = new Set([header, ...header.above].map(({ cells }) => fingerprint(cells)));
  const isNonData = (cells: Cells) => repeats.has(fingerprint(cells)) || reader.isNonData(cells);

  const faults: InputError[] = [];
  const undecided = new Set<Convention<string>>();

  /** Stops at a row that needs a look ahead. */
  function readInto(items: T[], rows: readonly GridRow[], from: number): Pause | null {
    for (let at = from, row; (row = rows[at]); at++) {
      if (row.line <= header.line) continue;
      try {
        const item = reader.read(row);
        if (item !== null) items.push(item);
      } catch (error) {
        if (error instanceof LookAhead) return { at, run: error.run };
        if (!(error instanceof Fault)) throw error;
        const convention = error instanceof Ambiguity ? error.convention : undefined;
        if (convention && !convention.searched) return { at, run: () => search(convention) };
        // One setting mends every value that can be read two ways, so the first stands for all.
        if (isNonData(row.cells) || (convention && undecided.has(convention))) continue;
        if (convention) undecided.add(convention);
        if (faults.push(error.at({ file: grid.name, line: row.line })) > MOST_FAULTS) return null;
      }
    }
    return null;
  }

  async function search(convention: Convention<string>): Promise<void> {
    await seek(convention);
    convention.searched = true;
  }

  async function seek(convention: Convention<string>): Promise<void> {
    const probes = [reader.date, ...reader.numbers];
    for await (const rows of grid.rows()) {
      for (const { line, cells } of rows) {
        if (line <= header.line || reader.isNonData(cells)) continue;
        for (const probe of probes) finds(probe, cells);
        if (convention.settled) return;
      }
    }
  }

  // With conventions of its own, since the date in a title proves nothing about the rows.
  refuseDataAbove(grid, header, readerOf(new ValueReader(conventionsOf({}), () => grid.origin())));
  try {
    for await (const rows of grid.rows()) {
      const items: T[] = [];
      for (let pause = readInto(items, rows, 0); pause; pause = readInto(items, rows, pause.at))
        await pause.run();
      if (faults.length > MOST_FAULTS) break;
      if (items.length > 0 && faults.length === 0) yield items;
    }
  } catch (error) {
    // Nothing can be read past a fault in the quoting or the packing.
    if (!(error instanceof InputError) || faults.length === 0) throw error;
    faults.push(error);
  }
  if (faults.length > 0) throw refusalOf(faults);
}

interface Pause {
  readonly at: number;
  readonly run: () => Promise<void>;
}

/** Sorting a sheet can move its header down. What then stands above it is data, not a title. */
function refuseDataAbove(grid: Grid, header: Header, reader: RowReader<unknown>): void {
  for (const { line, cells } of header.above) {
    if (cells.some(balanceLabelOf)) continue;
    if (!finds(reader.date, cells) || !reader.numbers.some((probe) => finds(probe, cells))) continue;
    const reason = `looks like data, but stands above the header on line ${header.line}`;
    throw placed(new Fault(reason), { file: grid.name, line });
  }
}

/** Whether there is a value, be it one that can be read two ways. */
function finds(probe: Probe, cells: Cells): boolean {
  try {
    return probe(cells) !== null;
  } catch (error) {
    if (error instanceof Fault) return error instanceof Ambiguity;
    throw error;
  }
}
