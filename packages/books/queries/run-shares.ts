import { type Row, keyOf } from '../../domain/fifo/index.js';
import { type LedgerName, ledgerKey, total } from '../../domain/journal/index.js';
import type { BaseCurrency } from '../../domain/money/index.js';
import { groupBy } from '../../domain/movements/index.js';
import type { Entry } from '../../streams/events/index.js';
import { type Books, differenceIdPrefix } from '../valuation/index.js';
import type { DifferenceView, RunShare } from './model.js';
import { Viewer, resultOf } from './views.js';

/** Each ledger's part of a run's entries, by `ledgerKey`. */
export function runShares(entries: readonly Entry[], books: readonly Books[], base: BaseCurrency) {
  const viewers = books.map((each) => new Viewer(each));
  const shares = new Map<string, RunShare>();
  const counted = entries.filter(({ kind }) => kind !== 'reversal');
  for (const [key, own] of groupBy(counted, ledgerKey)) {
    const { account, currency } = own[0];
    const differences = () => differencesBehind(viewers, { account, currency }, own);
    shares.set(key, { account, currency, ...resultOf(total(own), base), differences });
  }
  return shares;
}

/** A detail entry stands for one document of one day, a summary for every day from its first to its cut-off. */
function* differencesBehind(
  viewers: readonly Viewer[],
  name: LedgerName,
  entries: readonly [Entry, ...Entry[]],
): Iterable<DifferenceView> {
  const [{ date, cutOff }] = entries;
  const from = entries.map((entry) => entry.date ?? entry.firstDate ?? '').reduce((a, b) => (a < b ? a : b));
  const documents = new Set(entries.map((entry) => entry.differenceId ?? `${entry.date}\n${entry.document}`));
  const prefix = differenceIdPrefix(name);
  const isSettled = ({ item }: Row) =>
    date === null ||
    documents.has(item.document === null ? prefix + keyOf(item) : `${item.date}\n${item.document}`);
  for (const viewer of viewers) yield* viewer.differences(viewer.books.ledger(name), from, cutOff, isSettled);
}
