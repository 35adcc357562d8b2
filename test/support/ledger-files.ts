import { expect } from 'vitest';
import { formatAmount } from '../../packages/domain/money/index.js';
import { rereadRow } from '../../packages/sources/tables/index.js';
import { readAll, refusal } from './tables.js';

const USD = { baseCurrency: 'USD' };

/** For a file that names neither account nor currency. */
export const MAIN = { asAccount: 'MAIN', asCurrency: 'EUR' };

/** A file written as an indented template. */
export const unindented = (text) =>
  typeof text === 'string' ? `${text.trim().replace(/^ +/gm, '')}\n` : text;

/**
 * Reads a ledger file, and checks that each stored row gives the same again from the dialect alone.
 * `cash` is the amounts that count, in the engine's order, with balances as `opening 5.00` and base amounts as `5.00/6.00`.
 */
export async function ledgerFile(text, settings = {}) {
  const { table, rows } = await readAll(unindented(text), { ...USD, ...settings });
  const dialect = JSON.parse(JSON.stringify(table.dialect()));
  const reread = rereadRow(dialect, USD);
  expect(rows.map(({ raw, line }) => reread(raw, { file: 'f', line }))).toEqual(rows);

  const keyOf = (row) =>
    [
      row.currency,
      row.account,
      row.date,
      { opening: 0, closing: 2 }[row.balance] ?? 1,
      row.time,
      1e9 + (row.position ?? row.line),
    ].join(' ');
  const counted = rows.filter(({ leftOut }) => !leftOut).sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1));
  const cash = counted.map(({ balance, amount, baseAmount }) =>
    [
      balance && `${balance} `,
      formatAmount(amount, 2),
      baseAmount !== null && `/${formatAmount(baseAmount, 2)}`,
    ]
      .filter(Boolean)
      .join(''),
  );
  const explanation = table.explain();
  const ledgers = [...new Set(counted.map(({ account, currency }) => `${account} ${currency}`))];
  return {
    rows,
    dialect,
    cash: cash.join(', '),
    ledgers,
    explanation,
    notices: explanation.notices.join('\n'),
  };
}

export const cashOf = async (text, settings = {}) => (await ledgerFile(text, settings)).cash;

export const refusalOf = (text, settings = {}) => refusal(unindented(text), { ...USD, ...settings });

/** The settings that `--source` gives. */
export const withProfile = (profile) => ({ sources: { bank: profile }, source: 'bank' });
