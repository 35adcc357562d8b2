import { parseRate } from '../../../domain/money/index.js';
import { isRemark, isTotal } from '../non-data-rows.js';
import type { Grid } from '../grid/grid.js';
import type { Header } from '../header.js';
import { type RowReader, scan } from '../scan.js';
import { shapeCheck } from '../shape.js';
import type { Quote, RateDay, RateTable, TableSettings } from '../table.js';
import { conventionsOf } from '../values/convention.js';
import { Fault, shown } from '../values/fault.js';
import { detached } from '../values/memo.js';
import { type Cells, type Column, type ValueReader, isZero } from '../values/reader.js';
import { type RateColumn, type RateLayout, isNbpLegend } from './publishers.js';

export function rateTable(
  grid: Grid,
  header: Header,
  layout: RateLayout,
  settings: TableSettings,
): RateTable {
  const conventions = conventionsOf(settings);
  return {
    kind: 'rates',
    table: layout.table,
    days: () => scan(grid, header, conventions, (values) => dayReader(grid, header, layout, values)),
  };
}

function dayReader(grid: Grid, header: Header, layout: RateLayout, values: ValueReader): RowReader<RateDay> {
  const { table, tableCurrency, inverse, mark, date, rates } = layout;
  const isPublished = table !== 'own';
  const checkShape = shapeCheck(grid, header.cells, rates, isPublished ? 2 : 3);
  const checkAgreement = agreementCheck();

  function unitsOf(cells: Cells, column: Column): number {
    const text = values.text(cells, column) || '1';
    if (/^10{0,6}$/.test(text)) return Number(text);
    throw new Fault(`expected 1, 10, 100 or the like, found ${shown(text)}`, column.title);
  }

  function quoteOf(cells: Cells, column: RateColumn): Quote | null {
    if (/^N\/?A$/i.test(values.text(cells, column))) return null;
    const rate = values.rate(cells, column, mark);
    if (rate === null && isPublished) return null;
    if (rate === null) throw new Fault('is empty', column.title);
    if (isZero(rate)) throw new Fault('a rate cannot be zero', column.title);
    const { currency, units } = column;
    return {
      currency: typeof currency === 'string' ? currency : values.currency(cells, currency),
      rate,
      units: typeof units === 'number' ? units : unitsOf(cells, units),
    };
  }

  return {
    date: (cells) => values.date(cells, date),
    numbers: rates.map((column) => (cells) => values.rate(cells, column, mark)),
    isNonData: (cells) =>
      isRemark(cells) || isTotal(cells, [date]) || (table === 'NBP' && isNbpLegend(cells)),
    read(row) {
      const day = values.date(row.cells, date);
      checkShape(row);
      const quotes = rates.flatMap((column) => quoteOf(row.cells, column) ?? []);
      const read = { line: row.line, date: day, tableCurrency, quotes, inverse };
      checkAgreement(read);
      return quotes.length > 0 ? read : null;
    },
  };
}

/** A rate may be repeated, but which of two different ones is meant cannot be told. */
function agreementCheck(): (day: RateDay) => void {
  const seen = new Map<string, Map<string, Quote & { line: number }>>();
  return ({ line, date, quotes }) => {
    const ofDay = seen.get(date) ?? new Map<string, Quote & { line: number }>();
    seen.set(date, ofDay);
    for (const quote of quotes) {
      const first = ofDay.get(quote.currency);
      if (!first) ofDay.set(quote.currency, { ...quote, rate: detached(quote.rate), line });
      else if (!areEqual(first, quote)) {
        throw new Fault(
          `${quote.currency} on ${date} is ${quote.rate} here and ${first.rate} on line ${first.line}`,
        );
      }
    }
  };
}

function areEqual(a: Quote, b: Quote): boolean {
  const [x, y] = [parseRate(a.rate), parseRate(b.rate)];
  return x.numerator * y.denominator * BigInt(b.units) === y.numerator * x.denominator * BigInt(a.units);
}
