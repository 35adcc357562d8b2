import { columnsOf, keyOf } from '../header.js';
import type { Dialect, FileSettings } from '../table.js';
import type { Cells } from '../values/reader.js';
import { COLUMN_NAMES, type ColumnName } from './columns/more-titles.js';
import { ledgerColumns } from './columns/standard.js';
import { PLAIN_READING, type Reading } from './reading.js';

const STAND_INS: Partial<Record<ColumnName, ColumnName[]>> = {
  amount: ['debit', 'credit'],
  debit: ['amount'],
  credit: ['amount'],
  base_amount: ['base_debit', 'base_credit'],
  base_debit: ['base_amount'],
  base_credit: ['base_amount'],
};

/** How a stored file is to be read now: as then, but for what has since been changed in the config. */
export function revisedReading(dialect: Dialect, header: Cells, settings: FileSettings): Reading {
  const { reading } = dialect;
  if (!reading) {
    // Version 1 stored no reading, and knew only the standard titles.
    const columns = ledgerColumns(header, {
      ...settings,
      columns: { ...dialect.columns, ...settings.columns },
    });
    return {
      ...PLAIN_READING,
      columns: Object.fromEntries(Object.entries(columns).map(([name, { index }]) => [name, index])),
    };
  }
  const then = dialect.source?.profile ?? {};
  const now = (dialect.source && settings.sources?.[dialect.source.name]) ?? then;
  const changed = <Key extends keyof typeof now>(key: Key) =>
    JSON.stringify(now[key]) === JSON.stringify(then[key]) ? undefined : now[key];
  const [signs, fee] = [changed('signs'), changed('fee')];
  const columns = revisedColumns(reading, dialect, header, settings);
  const several = (name: 'fee' | 'status', stored: readonly number[]) => {
    const index = columns[name];
    return index === reading.columns[name] ? stored : index === undefined ? [] : [index];
  };
  return {
    ...reading,
    columns,
    fees: several('fee', reading.fees),
    statuses: several('status', reading.statuses),
    account: changed('account') ?? reading.account,
    currency: changed('currency') ?? reading.currency,
    signs: signs && reading.signs.by !== 'file' ? { value: signs, by: 'setting' } : reading.signs,
    fee:
      fee && reading.fee.by !== 'file'
        ? { value: fee === 'included' ? fee : 'charge', by: 'setting' }
        : reading.fee,
    rate: changed('rate') ?? reading.rate,
    moneyOut: changed('moneyOut') ?? reading.moneyOut,
    counted: changed('statuses') ?? reading.counted,
  };
}

function revisedColumns(
  reading: Reading,
  dialect: Dialect,
  header: Cells,
  settings: FileSettings,
): Reading['columns'] {
  const columns = new Map(Object.entries(reading.columns));
  for (const name of COLUMN_NAMES) {
    const choice = settings.columns?.[name];
    if (choice === undefined || choice === dialect.columns[name]) continue;
    if (choice === false) columns.delete(name);
    const column = columnsOf(header).find(({ key, index }) =>
      typeof choice === 'string' ? key === keyOf(choice) : choice === index + 1,
    );
    if (!column) continue;
    for (const [other, index] of columns)
      if (index === column.index || STAND_INS[name]?.includes(other as ColumnName)) columns.delete(other);
    columns.set(name, column.index);
  }
  return Object.fromEntries(columns);
}
