import { columnsOf } from '../header.js';
import type { Cells } from '../values/reader.js';
import type { RateLayout } from './layout.js';

/** The Federal Reserve's own codes, which are not ISO's: CH is China, and SF South Africa. */
const H10_CURRENCIES: Partial<Record<string, string>> = {
  AL: 'AUD',
  BZ: 'BRL',
  CA: 'CAD',
  CH: 'CNY',
  DN: 'DKK',
  EU: 'EUR',
  HK: 'HKD',
  IN: 'INR',
  JA: 'JPY',
  JP: 'JPY',
  KO: 'KRW',
  MA: 'MYR',
  MX: 'MXN',
  NO: 'NOK',
  NZ: 'NZD',
  SD: 'SEK',
  SF: 'ZAR',
  SI: 'SGD',
  SL: 'LKR',
  SZ: 'CHF',
  TA: 'TWD',
  TH: 'THB',
  UK: 'GBP',
};

const DOLLARS_PER_UNIT = /^(?:DEXUS|RXI\$US_N\.B\.)([A-Z]{2})$/;
const UNITS_PER_DOLLAR = /^(?:DEX([A-Z]{2})US|RXI_N\.B\.([A-Z]{2}))$/;

/** The daily H.10 series, from FRED or the Board's own download. A series' name tells its direction. */
export function federalReserve(header: Cells): RateLayout | null {
  const columns = columnsOf(header);
  const date = columns.find(({ key }) => ['observationdate', 'date', 'timeperiod'].includes(key));
  const rates = columns.flatMap((column) => {
    const title = column.title.toUpperCase();
    const [direct, inverse] = [DOLLARS_PER_UNIT.exec(title), UNITS_PER_DOLLAR.exec(title)];
    const currency = H10_CURRENCIES[direct?.[1] ?? inverse?.[1] ?? inverse?.[2] ?? ''];
    return currency ? [{ ...column, currency, units: 1, ...(direct && { inverse: false }) }] : [];
  });
  return date && rates.length > 0
    ? { table: 'FED', tableCurrency: 'USD', inverse: true, mark: '.', date, rates }
    : null;
}

export const BANK_OF_CANADA = { table: 'BOC', tableCurrency: 'CAD', inverse: false } as const;

/** The currency of a daily series such as `FXEURCAD`, which is in Canadian dollars per unit. */
export const canadianSeries = (name: string) => /^FX([A-Z]{3})CAD$/.exec(name.toUpperCase())?.[1];

export function bankOfCanada(header: Cells): RateLayout | null {
  const columns = columnsOf(header);
  const date = columns.find(({ key }) => key === 'date');
  const rates = columns.flatMap((column) => {
    const currency = canadianSeries(column.title);
    return currency ? [{ ...column, currency, units: 1 }] : [];
  });
  return date && rates.length > 0 ? { ...BANK_OF_CANADA, mark: '.', date, rates } : null;
}
