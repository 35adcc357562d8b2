import { placesOf } from '../../../domain/money/index.js';
import { isBlank } from '../grid/grid.js';
import { columnsOf } from '../header.js';
import { Fault, shown } from '../values/fault.js';
import type { Cells } from '../values/reader.js';
import type { RateLayout } from './layout.js';

const ECB = { table: 'ECB', tableCurrency: 'EUR', inverse: true, mark: '.' } as const;

/** Wider than the euro has ever moved, and too narrow for a table in another currency or the other way round. */
const RANGES: Partial<Record<string, readonly [string, string]>> = {
  USD: ['0.7', '2'],
  GBP: ['0.5', '1'],
  JPY: ['70', '300'],
};

/** `Date,USD,JPY,…,`. Someone's own table may have that shape, so columns in another order must show it by their rates. */
export function ecbHistory(header: Cells): RateLayout | null {
  const columns = columnsOf(header).filter(({ title }) => title !== '');
  const date = columns.find(({ key }) => key === 'date');
  const rest = columns.filter((column) => column !== date);
  const codes = rest.map(({ title }) => title.toUpperCase());
  if (!date || codes.includes('EUR') || !codes.every((code) => /^[A-Z]{3}$/.test(code))) return null;
  const isAsPublished =
    columns[0] === date && codes[0] === 'USD' && (codes[1] === 'JPY' || isBlank(header.at(-1) ?? ''));
  const isTelling =
    codes.filter((code) => RANGES[code]).length > 1 &&
    codes.filter((code) => placesOf(code) !== undefined).length * 2 > codes.length;
  if (!isAsPublished && !isTelling) return null;
  const rates = rest.map((column) => {
    const currency = column.title.toUpperCase();
    return { ...column, currency, units: 1, range: isAsPublished ? undefined : RANGES[currency] };
  });
  return { ...ECB, date, rates };
}

/** The data portal's download, with a column for each series: `US dollar/Euro (EXR.D.USD.EUR.SP00.A)`. */
export function ecbPortalColumns(header: Cells): RateLayout | null {
  const columns = columnsOf(header);
  const date = columns.find(({ key }) => key === 'date');
  const rates = columns.flatMap((column) => {
    const currency = /\bEXR\.D\.([A-Z]{3})\.EUR\.SP00\.A\b/.exec(column.title)?.[1];
    return currency ? [{ ...column, currency, units: 1 }] : [];
  });
  return date && rates.length > 0 ? { ...ECB, date, rates } : null;
}

const DAILY_REFERENCE_RATE = { freq: 'D', currencydenom: 'EUR', exrtype: 'SP00', exrsuffix: 'A' };

/** The data portal's SDMX CSV, with a row for each observation. */
export function ecbPortalRows(header: Cells): RateLayout | null {
  const columns = new Map(columnsOf(header).map((column) => [column.key, column]));
  const [date, value, currency] = [
    columns.get('timeperiod'),
    columns.get('obsvalue'),
    columns.get('currency'),
  ];
  if (!date || !value || !currency || !columns.has('currencydenom')) return null;
  const check = (cells: Cells) => {
    for (const [key, expected] of Object.entries(DAILY_REFERENCE_RATE)) {
      const column = columns.get(key);
      const found = column ? (cells[column.index] ?? '').trim() : expected;
      if (found !== expected)
        throw new Fault(
          `expected ${expected}, as the daily reference rates have, found ${shown(found)}`,
          column?.title,
        );
    }
  };
  return { ...ECB, date, rates: [{ ...value, currency, units: 1 }], check };
}
