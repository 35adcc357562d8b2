import { isBlank } from '../grid/grid.js';
import { columnsOf, keyOf } from '../header.js';
import { candidatesIn } from '../ledger/columns.js';
import type { DecimalMark, RateTable } from '../table.js';
import type { Cells, Column } from '../values/reader.js';

export interface RateColumn extends Column {
  /** Fixed by the header of a published table; a plain file has columns for them. */
  readonly currency: string | Column;
  readonly units: number | Column;
}

export interface RateLayout {
  readonly table: RateTable['table'];
  readonly tableCurrency: string | null;
  readonly inverse: boolean;
  /** The mark that the publisher writes. Publishers set no thousands apart. */
  readonly mark?: DecimalMark;
  readonly date: Column;
  readonly rates: readonly RateColumn[];
}

export function rateLayoutOf(header: Cells): RateLayout | null {
  return ecb(header) ?? nbp(header) ?? plain(header);
}

/** `Date,USD,JPY,…,`. Someone's own table of that shape is quoted the other way round, so be strict. */
function ecb(header: Cells): RateLayout | null {
  const [date, ...rest] = columnsOf(header).filter(({ title }) => title !== '');
  const codes = rest.map(({ title }) => title.toUpperCase());
  if (date?.key !== 'date' || codes[0] !== 'USD' || codes.includes('EUR')) return null;
  if (!codes.every((code) => /^[A-Z]{3}$/.test(code))) return null;
  if (codes[1] !== 'JPY' && !isBlank(header.at(-1) ?? '')) return null;
  const rates = rest.map((column) => ({ ...column, currency: column.title.toUpperCase(), units: 1 }));
  return { table: 'ECB', tableCurrency: 'EUR', inverse: true, mark: '.', date, rates };
}

/** `data;1THB;1USD;100HUF;…;nr tabeli;pełny numer tabeli`. */
function nbp(header: Cells): RateLayout | null {
  const columns = columnsOf(header);
  const date = columns.find(({ key }) => key === 'data');
  const rates = columns.flatMap((column) => {
    const [, units, code] = /^(10{0,6})([a-z]{3})$/.exec(column.key) ?? [];
    return code ? [{ ...column, currency: code.toUpperCase(), units: Number(units) }] : [];
  });
  if (!date || rates.length === 0) return null;
  return { table: 'NBP', tableCurrency: 'PLN', inverse: false, mark: ',', date, rates };
}

/** The rows of NBP's archive that name the currencies again, above and below the rates. */
export function isNbpLegend(cells: Cells): boolean {
  const isLabel = (cell: string) => ['kodiso', 'nazwawaluty', 'liczbajednostek'].includes(keyOf(cell));
  return cells.some(isLabel) || !cells.some((cell) => /\d/.test(cell));
}

/** `date,currency,rate`. Any other column could change what the rate means, or make the file a ledger. */
function plain(header: Cells): RateLayout | null {
  const { date = [], currency = [], rate = [], description = [] } = candidatesIn(header, {});
  const columns = columnsOf(header).filter(({ key }) => key !== '' && key !== 'source');
  const units = columns.find(({ key }) => key === 'units');
  if (!date[0] || !currency[0] || !rate[0]) return null;
  if (columns.length !== 3 + description.length + (units ? 1 : 0)) return null;
  const rates = [{ ...rate[0], currency: currency[0], units: units ?? 1 }];
  return { table: 'own', tableCurrency: null, inverse: false, date: date[0], rates };
}
