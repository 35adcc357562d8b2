import { type Match, type Revision, differenceOf } from '../../domain/fifo/index.js';
import { abs } from '../../domain/money/index.js';
import { type EngineOutput, MATCHES_PER_EVENT, type Output } from '../../streams/events/index.js';
import type { StoredLedger } from './stored-ledger.js';

export type Stamp = Pick<Output<'difference'>, 'baseCurrency' | 'rulesVersion' | 'isUpgrade'>;

export function differenceEvent(ledger: StoredLedger, revised: Revision, stamp: Stamp): Output<'difference'> {
  const { row, matches, revision, difference, replaces } = revised;
  return {
    type: 'difference',
    account: ledger.account,
    currency: ledger.currency,
    date: row.item.date,
    document: row.item.document,
    difference,
    replaces,
    id: ledger.differenceIdOf(row.item),
    change: difference - replaces,
    revision,
    baseCurrency: stamp.baseCurrency,
    amount: row.item.amount,
    baseAmount: row.value?.baseAmount ?? row.item.baseAmount,
    rateSource: row.value?.rateSource ?? null,
    source: row.item.source,
    rulesVersion: stamp.rulesVersion,
    isUpgrade: stamp.isUpgrade,
    matchCount: matches.length,
    matches: (matches.length > MATCHES_PER_EVENT ? matches.slice(0, MATCHES_PER_EVENT) : matches).map(
      matchEvent,
    ),
  };
}

/** The events that follow a difference with more matches than one event holds. */
export function* moreMatches(first: Output<'difference'>, all: readonly Match[]): Iterable<EngineOutput> {
  const { account, currency, id, revision } = first;
  for (let at = MATCHES_PER_EVENT; at < all.length; at += MATCHES_PER_EVENT) {
    const matches = all.slice(at, at + MATCHES_PER_EVENT).map(matchEvent);
    yield { type: 'moreMatches', account, currency, id, revision, matches };
  }
}

function matchEvent(match: Match) {
  const { lot, movementBase } = match;
  return {
    lotId: lot.id,
    lotDocument: lot.document,
    lotDate: lot.date,
    amount: abs(lot.amount),
    lotBase: lot.baseAmount,
    movementBase,
    difference: differenceOf(match),
    lotSource: lot.source,
  };
}
