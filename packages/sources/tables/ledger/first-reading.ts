import type { Header } from '../header.js';
import type { Column } from '../values/reader.js';
import { timeOf } from '../values/times.js';
import type { ColumnChoice } from './columns/choice.js';
import { balanceLabelOf } from './labels.js';
import { PLAIN_READING, type Reading } from './reading.js';
import { splitMark } from './sides.js';

/** The reading that the columns and settings give, before the file's figures have had their say. */
export function firstReading(choice: ColumnChoice): Reading {
  const { taken, fees, statuses, settings } = choice;
  const marks = new Set(taken.amount?.distinct.map((value) => splitMark(value)?.[1]));
  const hasMinus = taken.amount?.amounts.some((amount) => amount !== null && amount < 0n);
  const hasOneMark = marks.size === 2 && marks.has(undefined) && !hasMinus && !taken.side;
  return {
    ...PLAIN_READING,
    columns: Object.fromEntries(Object.entries(taken).map(([name, { index }]) => [name, index])),
    fees: fees.map(({ index }) => index),
    statuses: statuses.map(({ index }) => index),
    account: choice.account?.value ?? null,
    currency: choice.currency?.value ?? null,
    unmarked: hasOneMark ? (marks.has('debit') ? 'credit' : 'debit') : null,
    rate: settings.rate ?? 'base-per-unit',
    moneyOut: settings.moneyOut ?? null,
    counted: settings.statuses ?? null,
  };
}

/** Whether the rest of the file could change how its first row is read. */
export function needsSurvey({ taken, doubts, settings }: ColumnChoice, header: Header): boolean {
  const { amount, side, balance, fee, status, time, date } = taken;
  return (
    !amount ||
    Boolean(side ?? balance ?? fee ?? status ?? time ?? settings.signs) ||
    doubts.length > 0 ||
    amount.distinct.some(splitMark) ||
    date?.distinct.some((value) => timeOf(value, true)) === true ||
    header.above.some(({ cells }) => cells.some(balanceLabelOf))
  );
}

/** Where a dated row may be called a balance. */
export function labelColumns({ taken, all, uses }: ColumnChoice): Column[] {
  const others = all.filter((column) => !uses.get(column)?.as && column.distinct.some(balanceLabelOf));
  return [taken.description, taken.document, ...others].flatMap((column) => column ?? []);
}
