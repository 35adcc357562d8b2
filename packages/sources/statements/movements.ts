import { type IsoDate, addDays } from '../../domain/calendar/index.js';
import { InputError } from '../../domain/errors/index.js';
import { minorUnit, roundTo } from '../../domain/money/index.js';
import type { BalanceKind, Movement, Origin } from '../../domain/movements/index.js';
import { type Chain, type StatedBalance, identityOf } from './chains.js';

/** A movement for each booked entry, between each chain's first and last balance. The file itself proves those between. */
export function* movementsOf(
  chains: readonly Chain[],
  { fileId, base }: Pick<Origin, 'fileId' | 'base'>,
): Generator<Movement> {
  let position = 0;
  for (const chain of chains) {
    const { account, currency, opening, closing, entries } = chain;
    if (currency === base.code) continue;
    const movement = (line: number, date: IsoDate, amount: bigint): Movement => ({
      type: 'movement',
      fileId,
      account,
      currency,
      isLone: false,
      line,
      feed: 'ledger',
      identity: null,
      date,
      document: null,
      description: null,
      amount,
      baseAmount: null,
      voided: false,
      held: false,
      flaw: null,
      pershing: null,
      time: null,
      position: position++,
      balance: null,
      glDocument: null,
      isStatement: true,
    });
    const stated = ({ line, amount }: StatedBalance, date: IsoDate, balance: BalanceKind): Movement => ({
      ...movement(line, date, amount),
      identity: `stmt|${balance}|${amount}`,
      description: balance === 'opening' ? 'Opening balance' : 'Closing balance',
      balance,
    });

    // An entry that has only a value date can lie outside its statement's dates, but not outside its balances.
    const [first, last] = spanOf([opening?.date, ...entries.map(({ date }) => date)]);
    const [start, end] = [first ?? closing?.date, spanOf([last, closing?.date])[1]];
    if (opening && start) yield stated(opening, start, 'opening');
    const isTimed = entries.every(({ time }) => time !== null);
    for (const entry of entries) {
      const counterValue = entry.counterValues[base.code];
      yield {
        ...movement(entry.line, entry.date, entry.amount),
        identity: identityOf(entry),
        document: entry.bankReference ?? entry.customerReference,
        description: entry.description,
        baseAmount: counterValue === undefined ? null : roundTo(counterValue, minorUnit(base.places)),
        time: isTimed ? entry.time : null,
      };
    }
    if (closing && end) yield stated(closing, end, 'closing');
  }
}

function spanOf(
  dates: readonly (IsoDate | null | undefined)[],
): [first: IsoDate | undefined, last: IsoDate | undefined] {
  const sorted = dates.filter((date) => typeof date === 'string').sort();
  return [sorted[0], sorted.at(-1)];
}

/** The days on which a chain's entries can have been booked. An opening balance may bear the date of the day before. */
export function daysOf({
  opening,
  closing,
  entries,
}: Chain): [first: IsoDate | undefined, last: IsoDate | undefined] {
  const [first, last] = spanOf([closing?.date, ...entries.map(({ date }) => date)]);
  return [spanOf([first, opening?.date && addDays(opening.date, 1)])[0], last];
}

/** The dates within which a file replaces what is known. They hold for all its ledgers, so it must cover them in each. */
export function replacedDates(
  chains: readonly Chain[],
  file: string,
): { firstDate: IsoDate | null; lastDate: IsoDate | null } {
  const spans = chains.map(daysOf);
  if (new Set(spans.map(String)).size > 1) {
    const reason =
      'cannot replace what is known, since its accounts cover different dates or have gaps. Retract the earlier file instead';
    throw new InputError({ file }, reason);
  }
  return { firstDate: spans[0]?.[0] ?? null, lastDate: spans[0]?.[1] ?? null };
}
