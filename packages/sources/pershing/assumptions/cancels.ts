import { joinParts } from '../../../domain/movements/index.js';
import { type Transaction, tradeKeyOf } from './transaction.js';

const keyOf = ({ account, currency, reference, net }: Transaction) =>
  joinParts(account, currency, reference, Math.abs(net).toFixed(2));

/** Finds the record that a cancel takes back: one of its trade date if there is one, else the first. */
export function originalsAmong(
  transactions: readonly Transaction[],
): (cancel: Transaction) => Transaction | undefined {
  const wanted = new Set(transactions.filter(({ isCancel }) => isCancel).map(keyOf));
  const originals = new Map<string, Transaction>();
  for (const each of transactions) {
    const key = keyOf(each);
    if (each.isCancel || !wanted.has(key)) continue;
    for (const name of [key, `${key} ${each.tradeDate}`]) if (!originals.has(name)) originals.set(name, each);
  }
  return (cancel) => originals.get(`${keyOf(cancel)} ${cancel.tradeDate}`) ?? originals.get(keyOf(cancel));
}

export function checkCancels(feed: 'gact' | 'ft90', transactions: readonly Transaction[]): void {
  const originalOf = originalsAmong(transactions);
  // A nightly GACT file has one day, and an FT90 file its month so far.
  const periodOf = (date: string) => (feed === 'gact' ? date : date.slice(0, 7));
  const covered = new Set(
    transactions.map(({ file, bookedOn }) => periodOf(feed === 'gact' ? bookedOn : file.dataDate)),
  );
  const cancels = transactions.filter(({ isCancel, net }) => isCancel && net !== 0);
  for (const cancel of new Map(cancels.map((each) => [`${tradeKeyOf(each)} ${each.net}`, each])).values()) {
    const { file, line, net, tradeDate } = cancel;
    const original = originalOf(cancel);
    if (original || covered.has(periodOf(tradeDate)))
      file.tally.count(`${feed}.cancel-original`, line, original !== undefined);
    file.tally.count(`${feed}.cancel-sign`, line, original && original.net === -net);
  }
}
