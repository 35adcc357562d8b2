import type { Grid, GridRow } from './grid/grid.js';
import { type Header, fingerprint } from './header.js';
import { Ambiguity, type Convention, type Conventions, conventionsOf } from './values/convention.js';
import { Fault, placed } from './values/fault.js';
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

/** Reads the rows under a header in one pass, looking ahead only for a value that can be read two ways. */
export async function* scan<T>(
  grid: Grid,
  header: Header,
  conventions: Conventions,
  readerOf: (values: ValueReader) => RowReader<T>,
): AsyncIterable<T[]> {
  const reader = readerOf(new ValueReader(conventions, () => grid.origin()));
  const repeats = new Set([header, ...header.above].map(({ cells }) => fingerprint(cells)));
  const isNonData = (cells: Cells) => repeats.has(fingerprint(cells)) || reader.isNonData(cells);

  /** Stops at a row that needs a look ahead. */
  function readInto(items: T[], rows: readonly GridRow[], from: number): Pause | null {
    for (let at = from, row; (row = rows[at]); at++) {
      if (row.line <= header.line) continue;
      try {
        const item = reader.read(row);
        if (item !== null) items.push(item);
      } catch (error) {
        if (error instanceof Ambiguity && !error.convention.searched) return { at, on: error.convention };
        if (error instanceof Fault && isNonData(row.cells)) continue;
        throw placed(error, { file: grid.name, line: row.line });
      }
    }
    return null;
  }

  async function search(convention: Convention<string>): Promise<void> {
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
  for await (const rows of grid.rows()) {
    const items: T[] = [];
    for (let pause = readInto(items, rows, 0); pause; pause = readInto(items, rows, pause.at)) {
      await search(pause.on);
      pause.on.searched = true;
    }
    if (items.length > 0) yield items;
  }
}

interface Pause {
  readonly at: number;
  readonly on: Convention<string>;
}

/** Sorting a sheet can move its header down. What then stands above it is data, not a title. */
function refuseDataAbove(grid: Grid, header: Header, reader: RowReader<unknown>): void {
  for (const { line, cells } of header.above) {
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
