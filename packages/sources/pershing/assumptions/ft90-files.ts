/** What FT90 files show beside each other, and beside GACT. */
import { type Assumptions, joinParts } from '../../../domain/movements/index.js';
import { type CheckedFile, type Transaction, isNear, latestTrades, tradeKeyOf } from './transaction.js';

/** `files` are in the order of their dates. A row that is missing is counted for the file that had it. */
export function checkRepeats(files: readonly CheckedFile[]): void {
  const rowKey = (row: Transaction) => `${tradeKeyOf(row)} ${row.bookedOn}`;
  for (const [index, { dataDate, transactions, tally }] of files.entries()) {
    const next = files.slice(index + 1).find((file) => file.dataDate > dataDate);
    if (next?.dataDate.slice(0, 7) !== dataDate.slice(0, 7)) continue;
    const repeated = new Set(next.transactions.map(rowKey));
    for (const row of transactions) tally.count('ft90.repeats', row.line, repeated.has(rowKey(row)));
  }
}

/** GACT states a trade's amount in both currencies, so it settles which of them FT90 has. */
export function checkAgainstGact(
  ft90: readonly Transaction[],
  gact: readonly Transaction[],
  settings: Assumptions,
): void {
  const foreign = (all: readonly Transaction[]) =>
    latestTrades(all).filter(({ currency }) => currency !== 'USD');
  // FT90's reference is a character longer than GACT's.
  const keyOf = ({ account, cusip, side, tradeDate }: Transaction) =>
    joinParts(account, cusip, side, tradeDate);
  const known = new Map<string, Transaction[]>();
  for (const trade of foreign(gact))
    if (!known.get(keyOf(trade))?.push(trade)) known.set(keyOf(trade), [trade]);
  for (const trade of foreign(ft90)) {
    const peers = known.get(keyOf(trade)) ?? [];
    const has = (amount: 'net' | 'netUsd') =>
      peers.some((peer) => isNear(Math.abs(trade.net), Math.abs(peer[amount]), 0.001));
    const [isForeign, isUsd] = [has('net'), has('netUsd')];
    if (isForeign !== isUsd)
      trade.file.tally.count(
        'ft90.against-gact',
        trade.line,
        isForeign === (settings.ft90.netAmountIn === 'foreign'),
      );
  }
}
