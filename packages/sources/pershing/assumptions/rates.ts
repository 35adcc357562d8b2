/** Whether a record's rate is that of the market, and of which day. */
import type { IsoDate } from '../../../domain/calendar/index.js';
import type { Assumptions } from '../../../domain/movements/index.js';
import { type Transaction, latestTrades } from './transaction.js';

/** Dollars per unit on that very day, from the rate files that were given. */
export type MarketRate = (currency: string, date: IsoDate) => number | undefined;

type Day = Assumptions['gact']['date'];

/** The rate at which a transaction is valued. Small amounts hide it in their rounding. */
const rateOf = ({ net, netUsd, rate }: Transaction) =>
  Math.abs(netUsd) >= 100 && net !== 0 ? Math.abs(netUsd / net) : rate;

const apart = (a: number, b: number) => Math.abs(Math.log(a / b));

export function checkRateDates(
  id: 'gact.rate-date' | 'ft90.rate-date',
  transactions: readonly Transaction[],
  assumed: Day,
  market: MarketRate,
): void {
  const foreign = transactions.filter(({ currency, isCancel }) => currency !== 'USD' && !isCancel);
  const trades = latestTrades(foreign);
  const byPeers = peersOf([...trades, ...foreign.filter(({ isTrade }) => !isTrade)]);
  // Where S records come, a T record's amount is not the one that stays.
  const settled = trades.filter(({ isSettlement }) => isSettlement);
  for (const trade of settled.length > 0 ? settled : trades) {
    if (trade.tradeDate === trade.settlementDate) continue;
    const day = byMarket(trade, market) ?? byPeers(trade);
    trade.file.tally.count(id, trade.line, day && day === assumed);
  }
}

/** Pershing's rate is not the published one, so it must be much nearer to one day's than to the other's. */
function byMarket(trade: Transaction, market: MarketRate): Day | undefined {
  const { currency, tradeDate, settlementDate } = trade;
  const [rate, traded, settled] = [
    rateOf(trade),
    market(currency, tradeDate),
    settlementDate && market(currency, settlementDate),
  ];
  if (!rate || !traded || !settled || apart(traded, settled) < 0.001) return undefined;
  const [fromTrade, fromSettlement] = [apart(rate, traded), apart(rate, settled)];
  if (Math.min(fromTrade, fromSettlement) > 0.02) return undefined;
  return 2 * fromTrade < fromSettlement ? 'trade' : 2 * fromSettlement < fromTrade ? 'settlement' : undefined;
}

/** Transactions that share a rate and one of their dates, but not the other, show which date the rate goes by. */
function peersOf(transactions: readonly Transaction[]): (trade: Transaction) => Day | undefined {
  const rateKey = (each: Transaction) =>
    `${each.currency} ${(each.rate ?? rateOf(each))?.toPrecision(each.rate ? 9 : 5) ?? ''}`;
  const byRate = new Map<string, { traded: Set<IsoDate>; settled: Set<IsoDate | null> }>();
  const ratesOfCurrency = new Map<string, number>();
  for (const each of transactions.filter((one) => rateOf(one) && one.settlementDate)) {
    const dates = byRate.get(rateKey(each)) ?? { traded: new Set(), settled: new Set() };
    if (dates.traded.size === 0)
      ratesOfCurrency.set(each.currency, (ratesOfCurrency.get(each.currency) ?? 0) + 1);
    byRate.set(rateKey(each), dates);
    dates.traded.add(each.tradeDate);
    dates.settled.add(each.settlementDate);
  }
  return (trade) => {
    const dates = byRate.get(rateKey(trade));
    // A pegged currency has one rate on all days.
    if (!dates || ratesOfCurrency.get(trade.currency) === 1) return undefined;
    const [isOneTradeDate, isOneSettlementDate] = [dates.traded.size === 1, dates.settled.size === 1];
    return isOneTradeDate === isOneSettlementDate ? undefined : isOneTradeDate ? 'trade' : 'settlement';
  };
}

/** Near parity, a rate and its reciprocal cannot be told apart. */
export function checkFt90Rates(transactions: readonly Transaction[], market: MarketRate): void {
  for (const { file, line, currency, rate, tradeDate, settlementDate } of latestTrades(transactions)) {
    const published = market(currency, tradeDate) ?? market(currency, settlementDate ?? tradeDate);
    if (rate && published && apart(published, 1) > 0.02)
      file.tally.count(
        'ft90.rate',
        line,
        apart(rate, published) < Math.min(0.05, apart(1 / rate, published)),
      );
  }
}
