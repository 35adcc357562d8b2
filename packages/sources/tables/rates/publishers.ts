import { columnsOf, keyOf } from '../header.js';
import { candidatesIn } from '../ledger/columns/standard.js';
import type { Cells } from '../values/reader.js';
import { ecbHistory, ecbPortalColumns, ecbPortalRows } from './ecb.js';
import type { RateLayout } from './layout.js';
import { bankOfCanada, federalReserve } from './north-america.js';

const LAYOUTS = [ecbHistory, ecbPortalColumns, ecbPortalRows, nbp, federalReserve, bankOfCanada, plain];

export function rateLayoutOf(header: Cells): RateLayout | null {
  for (const layoutOf of LAYOUTS) {
    const layout = layoutOf(header);
    if (layout) return layout;
  }
  return null;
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
