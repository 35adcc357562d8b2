import { InputError } from '../../../domain/errors/index.js';
import { parseAmount } from '../../../domain/money/index.js';
import type { Grid } from '../grid/grid.js';
import type { Header } from '../header.js';
import { isRemark, isTotal } from '../non-data-rows.js';
import { type RowReader, scan } from '../scan.js';
import { shapeCheck } from '../shape.js';
import type { Quote, RateDay, RateTable, TableSettings } from '../table.js';
import { conventionsOf } from '../values/convention.js';
import { Fault, shown } from '../values/fault.js';
import { type Cells, type Column, type ValueReader, isZero } from '../values/reader.js';
import type { RateColumn, RateLayout } from './layout.js';
import { isNbpLegend } from './publishers.js';
import { agreementCheck } from './quotes.js';

/** How the publishers mark a holiday. */
const NO_RATE = /^(?:#?N\/?A|NaN|ND|\.|Bank holiday)$/i;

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
    async *days() {
      const daysOfMonth = new Set<string>();
      let count = 0;
      for await (const days of scan(grid, header, conventions, (values) =>
        dayReader(grid, header, layout, values),
      )) {
        for (const { date } of days) daysOfMonth.add(date.slice(8));
        count += days.length;
        yield days;
      }
      // FRED keeps a series' name when it averages it.
      if (layout.table === 'FED' && count > 2 && daysOfMonth.size === 1 && daysOfMonth.has('01'))
        throw new InputError(
          { file: grid.name },
          'has only the first day of each month, so its rates seem to be averages; download the daily series',
        );
    },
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
    if ((isPublished ? NO_RATE : /^N\/?A$/i).test(values.text(cells, column))) return null;
    const rate = values.rate(cells, column, mark);
    if (rate === null && isPublished) return null;
    if (rate === null) throw new Fault('is empty', column.title);
    if (isZero(rate)) throw new Fault('a rate cannot be zero', column.title);
    const { currency, units, range } = column;
    if (range && (parseAmount(rate) < parseAmount(range[0]) || parseAmount(rate) > parseAmount(range[1])))
      throw new Fault(
        `${rate} is no rate per euro, so this is not the ECB's table. Give your own as date,currency,rate`,
        column.title,
      );
    return {
      currency: typeof currency === 'string' ? currency : values.currency(cells, currency),
      rate,
      units: typeof units === 'number' ? units : unitsOf(cells, units),
      ...(column.inverse !== undefined && { inverse: column.inverse }),
    };
  }

  return {
    date: (cells) => values.date(cells, date),
    numbers: rates.map((column) => (cells) => values.rate(cells, column, mark)),
    isNonData: (cells) =>
      isRemark(cells) || isTotal(cells, [date]) || (table === 'NBP' && isNbpLegend(cells)),
    read(row) {
      layout.check?.(row.cells);
      const day = values.date(row.cells, date);
      checkShape(row);
      const quotes = rates.flatMap((column) => quoteOf(row.cells, column) ?? []);
      const read = { line: row.line, date: day, tableCurrency, quotes, inverse };
      checkAgreement(read);
      return quotes.length > 0 ? read : null;
    },
  };
}
