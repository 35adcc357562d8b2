/** A period's days are read from the ledgers as they were signed where they are closed, and else as they are now. */
import { type IsoDate, type Period, addDays } from '../../../domain/calendar/index.js';
import { type LedgerName, type Selection, ledgerKey } from '../../../domain/journal/index.js';
import {
  type Books,
  type Signing,
  type StoredLedger,
  signedLedger,
  signedLedgers,
  signingsOf,
} from '../../valuation/index.js';

/** The days of a period that one close covers, or those that none does. */
export interface Stretch extends Period {
  readonly isClosed: boolean;
  /** The ledger at the end of `to`, loaded afresh. */
  readonly load: (name: LedgerName) => StoredLedger | undefined;
  /** Set if a close ends on the day before `from`: the ledger as that one signed it. */
  readonly signedBefore: ((name: LedgerName) => StoredLedger | undefined) | undefined;
  names(selection: Selection): Iterable<LedgerName>;
}

export function stretchesOf(books: Books, period: Period): Stretch[] {
  const closes = signingsOf(books);
  const ledgersOf = (close: Signing | undefined, selection: Selection) =>
    close ? signedLedgers(books, close, selection) : books.ledgers(selection);
  const loader = (close: Signing | undefined, day: IsoDate) => (name: LedgerName) =>
    (close ? signedLedger(books, close, name) : books.ledger(name))?.asOf(day);

  return [...closes, undefined].flatMap((close, index) => {
    const before = closes[index - 1];
    const first = before ? addDays(before.through, 1) : '';
    const from = first > period.from ? first : period.from;
    const to = close && close.through < period.to ? close.through : period.to;
    if (from > to) return [];
    const signed = from === first ? before : undefined;
    return {
      from,
      to,
      isClosed: close !== undefined,
      load: loader(close, to),
      signedBefore: signed && loader(signed, signed.through),
      // A ledger that was signed may since have lost all its rows.
      names: (selection) => [...ledgersOf(close, selection), ...(signed ? ledgersOf(signed, selection) : [])],
    };
  });
}

export function ledgersIn(stretches: readonly Stretch[], selection: Selection): LedgerName[] {
  const names = new Map<string, LedgerName>();
  for (const stretch of stretches) {
    for (const { account, currency } of stretch.names(selection))
      names.set(ledgerKey({ account, currency }), { account, currency });
  }
  return [...names.values()];
}
