import { InputError } from '../../../../domain/errors/index.js';
import { type Amount, parseAmount, placesOf } from '../../../../domain/money/index.js';
import { type Grid, type GridRow, isBlank } from '../../grid/grid.js';
import { type Header, fingerprint, keyOf } from '../../header.js';
import { Convention } from '../../values/convention.js';
import { Fault } from '../../values/fault.js';
import { quickAmount, readNumber } from '../../values/numbers.js';
import { type Cells, type Column, currencyOf } from '../../values/reader.js';
import { splitMark } from '../sides.js';

/** How many rows are looked at to tell what the columns are. */
const SAMPLE_ROWS = 1000;

export async function firstRows(grid: Grid, header: Header): Promise<GridRow[]> {
  const sample: GridRow[] = [];
  const heading = fingerprint(header.cells);
  const isHeading = (cells: Cells) => cells[0] === header.cells[0] && fingerprint(cells) === heading;
  try {
    for await (const rows of grid.rows()) {
      for (const row of rows) {
        if (row.line > header.line && !isHeading(row.cells) && sample.push(row) === SAMPLE_ROWS)
          return sample;
      }
    }
  } catch (error) {
    if (!(error instanceof InputError)) throw error; // It is met again, in its turn among the faults.
  }
  return sample;
}

/** A column with what the file's first rows hold in it. */
export class Sampled implements Column {
  readonly title: string;
  readonly key: string;
  /** One for each row, trimmed. */
  readonly values: readonly string[];
  readonly filled: readonly string[];
  readonly distinct: readonly string[];
  #amounts: readonly (Amount | null)[] | undefined;

  constructor(
    readonly index: number,
    title: string,
    rows: readonly GridRow[],
  ) {
    this.title = title.trim().replace(/\s+/g, ' ');
    this.key = keyOf(title);
    this.values = rows.map(({ cells }) => (cells[index] ?? '').trim().replace(/^="(.*)"$/s, '$1'));
    this.filled = this.values.filter((value) => value !== '' && value !== '-');
    this.distinct = [...new Set(this.filled)];
  }

  /** Good enough to compare columns, not to book: `1.234` is taken to have a decimal point. */
  get amounts(): readonly (Amount | null)[] {
    return (this.#amounts ??= this.values.map(roughAmount));
  }

  /** Whether most of its values pass the test. An empty column does not. */
  holds(test: (value: string) => boolean): boolean {
    const some = this.distinct.slice(0, 50);
    return some.filter(test).length * 2 > some.length;
  }

  get name(): string {
    return this.title ? `"${this.title}"` : `column ${this.index + 1}`;
  }
}

/** The columns over those rows that have a date, which leaves out captions and totals. */
export function sampleColumns(header: Cells, rows: readonly GridRow[]): Sampled[] {
  const dated = rows.filter(
    ({ cells }) => cells.some(looksLikeDate) && cells.filter((cell) => !isBlank(cell)).length > 1,
  );
  return header.map((title, index) => new Sampled(index, title, dated));
}

const DATE =
  /^[\s="]*(?:\p{L}{3,9}\.?,? )?(?:\d{1,4}([-/.]) ?\d\d?\1 ?\d{1,4}|(?:19|20)\d\d[01]\d[0-3]\d(?:\d{6})?(?![\d.,])|\d\d?\w{0,2}\.?[-/ ]?\p{L}{3,12}\.?,?[-/ ]?\d\d|\p{L}{3,12}\.?[-/ ]\d\d?\w{0,2},?[-/ ]\d\d|\d{4}(?:[-/ ]\p{L}{3,12}[-/ ]|[年년] ?)\d)|^=[34]\d{4}(?:\.\d+)?$/u;

export const looksLikeDate = (cell: string) => cell.length <= 64 && DATE.test(cell);
export const looksLikeNumber = (cell: string) => roughAmount(cell) !== null;
export const looksLikeCurrency = (cell: string) => placesOf(currencyOf(cell) ?? '') !== undefined;

export function roughAmount(cell: string): Amount | null {
  if (!/\d/.test(cell)) return null;
  const quick = quickAmount(cell, '.');
  if (quick !== null) return quick;
  const text = splitMark(cell)?.[0] ?? cell.replace(/^=/, '');
  try {
    const figure = readNumber(text, '', new Convention('decimal mark', '.', null));
    return figure && parseAmount(figure.plain);
  } catch (error) {
    if (error instanceof Fault) return null;
    throw error;
  }
}
