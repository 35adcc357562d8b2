import type { PeriodLedger, PeriodReport } from '../../../books/queries/period/index.js';
import type { Money } from '../../../domain/money/index.js';
import { isZero, totalOf, unlessZero } from '../figures.js';
import { counted, workFileOf } from '../wording.js';
import { type Cell, type Column, type Table, column, tableOf } from './table.js';

/** The terms of the roll-forward: each one's title, its amount in the ledger's currency, and in the base currency. */
const TERMS = {
  opening: ['Opening', ({ opening }) => opening.balance, ({ opening }) => opening.baseBalance],
  late: ['Late', ({ late }) => late.amount, ({ late }) => late.baseAmount],
  lateNet: ['Late realized', null, ({ late }) => late.net],
  receipts: ['Receipts', ({ receipts }) => receipts.amount, ({ receipts }) => receipts.baseAmount],
  payments: ['Payments', ({ payments }) => payments.amount, ({ payments }) => payments.baseAmount],
  net: ['Net realized', null, ({ net }) => net],
  closing: ['Closing', ({ closing }) => closing.balance, ({ closing }) => closing.baseBalance],
} satisfies Record<string, [string, Term | null, Term]>;

type Term = (ledger: PeriodLedger) => Money;

const terms = Object.entries(TERMS);

/** Whether the terms add up to the closing figure, in both currencies. */
export function rollsForward(ledger: PeriodLedger): boolean {
  return ([1, 2] as const).every((side) => {
    const figures = terms.flatMap(([key, term]) => {
      const figure = term[side]?.(ledger);
      return figure ? [key === 'closing' ? figure.negated() : figure] : [];
    });
    return isZero(totalOf(figures, 0));
  });
}

function statusOf(ledger: PeriodLedger): string | null {
  if (!rollsForward(ledger)) return 'DOES NOT ADD UP';
  return ledger.blocked ? 'BLOCKED' : null;
}

/** Two rows for each group of ledgers of one currency: in that currency, and in the base currency. */
export function rollForwardTable(
  title: string,
  { base, ledgers }: PeriodReport,
  groups: readonly (readonly [PeriodLedger, ...PeriodLedger[]])[],
): Table {
  const columns: Record<string, Column> = { name: column.text(''), unit: column.label('In') };
  for (const [key, [name]] of terms) columns[key] = column.figure(name);
  const cellsOf = (group: readonly PeriodLedger[], side: 1 | 2): Record<string, Cell> =>
    Object.fromEntries(
      terms.map(([key, term]) => {
        const figures = group.flatMap((ledger) => term[side]?.(ledger) ?? []);
        const sum = figures[0] && totalOf(figures, figures[0].places);
        return [key, sum && key.startsWith('late') ? unlessZero(sum) : sum];
      }),
    );
  const about = 'opening + late + receipts + payments + net realized = closing';
  return tableOf({ title, about }, columns, function* () {
    for (const group of groups) {
      const [first] = group;
      const status = group.length === 1 ? statusOf(first) : null;
      const name = group.length === 1 ? first.account : counted(group.length, 'ledger');
      yield {
        name: status ? `${name}, ${status}` : name,
        unit: first.currency,
        ...cellsOf(group, 1),
        look: status ? 'alert' : undefined,
      };
      yield { unit: base.code, ...cellsOf(group, 2), look: 'more' };
    }
    if (ledgers.length > 1)
      yield { name: 'All ledgers', unit: base.code, ...cellsOf(ledgers, 2), look: 'total' };
  });
}

/** One row for each ledger, for a workbook. */
export function flatRollForwardTable({ base, ledgers }: PeriodReport): Table {
  const figures: (readonly [title: string, term: Term])[] = [
    ...terms.flatMap(([, [name, foreign]]) => (foreign ? [[name, foreign] as const] : [])),
    ...terms.map(([, [name, , inBase]]) => [`${name} ${base.code}`, inBase] as const),
    [`Gains ${base.code}`, ({ gain }) => gain],
    [`Losses ${base.code}`, ({ loss }) => loss],
  ];
  const columns = {
    ledger: column.ledger('Ledger'),
    ...Object.fromEntries(figures.map(([title]) => [title, column.figure(title)])),
    status: column.label('Status'),
    workFile: column.text('Work file'),
  };
  return tableOf({ title: 'Roll-forward' }, columns, () =>
    ledgers.map((ledger) => ({
      ledger,
      ...Object.fromEntries(figures.map(([title, term]) => [title, term(ledger)])),
      status: statusOf(ledger),
      workFile: workFileOf(ledger),
    })),
  );
}
