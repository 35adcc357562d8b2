import { type Row, keyOf } from '../../domain/fifo/index.js';
import { type LedgerName, isInRunTotal, ledgerKey, total } from '../../domain/journal/index.js';
import type { BaseCurrency } from '../../domain/money/index.js';
import type { Entry } from '../../streams/events/index.js';
import { type Books, differenceIdPrefix } from '../valuation/index.js';
import type { DifferenceView, RunShare } from './model.js';
import { Viewer, resultOf } from './views.js';

/** Each ledger's part of a run's entries, by `ledgerKey`. The entries of a ledger must lie together. */
export function runShares(entries: readonly Entry[], books: readonly Books[], base: BaseCurrency) {
  const viewers = books.map((each) => new Viewer(each));
  const shares = new Map<string, RunShare>();
  for (const own of perLedger(entries)) {
    const { account, currency } = own[0];
    const differences = () => differencesBehind(viewers, { account, currency }, own);
    shares.set(ledgerKey(own[0]), { account, currency, ...resultOf(total(own), base), differences });
  }
  return shares;
}

function perLedger(entries: readonly Entry[]): [Entry, ...Entry[]][] {
  const ledgers: [Entry, ...Entry[]][] = [];
  for (const entry of entries) {
    if (!isInRunTotal(entry)) continue;
    const last = ledgers.at(-1);
    if (last?.[0].account === entry.account && last[0].currency === entry.currency) last.push(entry);
    else ledgers.push([entry]);
  }
  return ledgers;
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
