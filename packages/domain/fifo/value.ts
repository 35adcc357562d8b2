import type { IsoDate } from '../calendar/index.js';
import { formatAmount, minorUnit, parseAmount } from '../money/index.js';
import { MemoryDeque } from './deque.js';
import { type Lot, OpenLots, differenceOf, netDifference } from './lots.js';
import type { Method } from './methods.js';

/** Amounts are decimal strings; cash in is positive. */
export interface PlainMovement {
  readonly document: string | null;
  readonly date: IsoDate;
  readonly amount: string;
  readonly baseAmount: string;
}

export interface Valuation {
  readonly differences: readonly {
    readonly document: string | null;
    readonly date: IsoDate;
    readonly difference: string;
    readonly matches: readonly { readonly lot: PlainMovement; readonly difference: string }[];
  }[];
  readonly openLots: readonly PlainMovement[];
}

/** Values one ledger in memory, without any log: by date, and within a date in the order given. */
export function valueLedger(
  movements: readonly PlainMovement[],
  {
    method = 'fifo',
    places = 2,
    basePlaces = 2,
  }: { method?: Method; places?: number; basePlaces?: number } = {},
): Valuation {
  const open = new OpenLots(new MemoryDeque(), method, minorUnit(basePlaces));
  const plain = ({ document, date, amount, baseAmount }: Lot): PlainMovement => ({
    document,
    date,
    amount: formatAmount(amount, places),
    baseAmount: formatAmount(baseAmount, basePlaces),
  });
  const differences = movements
    .toSorted((a, b) => (a.date < b.date ? -1 : a.date > b.date ? 1 : 0))
    .flatMap((movement, index) => {
      const { document, date } = movement;
      const [amount, baseAmount] = [parseAmount(movement.amount), parseAmount(movement.baseAmount)];
      if (amount === 0n || amount * baseAmount < 0n || baseAmount % minorUnit(basePlaces) !== 0n) {
        throw new RangeError(
          `${document ?? 'A movement'} of ${date} needs an amount, and a base amount of that sign with ${basePlaces} places.`,
        );
      }
      const booking = open.book({
        id: `${index}`,
        date,
        document,
        amount,
        baseAmount,
        rateSource: null,
        source: null,
      });
      const matches = booking.matches.map((match) => ({
        lot: plain(match.lot),
        difference: formatAmount(differenceOf(match), basePlaces),
      }));
      const difference = formatAmount(netDifference(booking), basePlaces);
      return matches.length > 0 ? [{ document, date, difference, matches }] : [];
    });
  return { differences, openLots: Array.from(open.lots.forwards(), plain) };
}
