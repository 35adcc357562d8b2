import type { Assumptions } from '../../../domain/movements/index.js';

export interface Assumption {
  /** What we assume, under the settings in force. */
  readonly says: string;
  /** What it takes to test it. */
  readonly needs: string;
  /** The part of the config that assumes the opposite or, where there is no such setting, what a contradiction means. */
  readonly otherwise: object | string;
  /** Set where single records often mislead, so that only a clear majority counts. */
  readonly isStatistical?: true;
}

const REPORT = 'No setting covers this: post nothing from this feed, and send this output with a bug report.';
const DECIMALS = `A field may be read with the wrong decimals or currency. ${REPORT}`;
const RATES = 'a rate file for the days of the trades, or several trades at one rate';

/** The assumptions of docs/assumptions.md that data can test. An id starts with the form that it is about. */
export function catalogueOf({ gact, ft90 }: Assumptions) {
  const isCashOut = ft90.plus === 'cash-out';
  const isForeign = ft90.netAmountIn === 'foreign';
  const netAmountIn = { ft90: { netAmountIn: isForeign ? 'usd' : 'foreign' } };
  return {
    'gact.pairs': {
      says: 'Each A record has its B record',
      needs: 'a nightly file with activity',
      otherwise: REPORT,
    },
    'gact.types': {
      says: 'Trades have the type T or S, and other entries B or none',
      needs: 'some activity',
      otherwise: `Records of any other type are taken for bookkeeping entries. ${REPORT}`,
    },
    'gact.blank-currency': {
      says: 'A blank settlement currency is USD',
      needs: 'a record with both amounts and no currency',
      otherwise: REPORT,
    },
    'gact.sign': {
      says: 'A plus is cash out: buys have one, and sales a minus',
      needs: 'a buy or a sale',
      otherwise: `Receipts would be booked as payments. ${REPORT}`,
    },
    'gact.principal': {
      says: 'Quantity times price is the principal',
      needs: 'a trade with a quantity, a price and a principal',
      otherwise: DECIMALS,
    },
    'gact.usd-amount': {
      says: 'The net amount, multiplied or divided by its rate as the record says, is the USD amount',
      needs: 'a foreign record with a rate and a USD amount',
      otherwise: DECIMALS,
    },
    'gact.rate-date': {
      says: `A trade's USD amount is at the rate of its ${gact.date} date, on which it is booked`,
      needs: RATES,
      otherwise: { gact: { date: gact.date === 'trade' ? 'settlement' : 'trade' } },
      isStatistical: true,
    },
    ...cancelsOf('gact'),
    'gact.gmon': {
      says: "An account's activity between two GMON files is the change in its cash",
      needs: 'two GMON files, and the GACT files of the business days between them',
      otherwise: `Some cash may move without a GACT record, or be read wrongly. ${REPORT}`,
    },

    'ft90.pairs': {
      says: 'An A record marked M is followed by its C record, with a currency and a rate',
      needs: 'a record marked M',
      otherwise: REPORT,
    },
    'ft90.sign': {
      says: `A plus is cash ${isCashOut ? 'out: buys have one, and sales' : 'in: sales have one, and buys'} a minus`,
      needs: 'a buy or a sale',
      otherwise: { ft90: { plus: isCashOut ? 'cash-in' : 'cash-out' } },
    },
    'ft90.principal': {
      says: 'Quantity times price is the principal, as it stands or at the rate',
      needs: 'a trade with a quantity, a price and a principal',
      otherwise: DECIMALS,
    },
    'ft90.net-amount': {
      says: `The net amount is in ${isForeign ? 'the foreign currency' : 'USD'}, if the price is in the foreign currency`,
      needs: 'a foreign trade with a quantity and a price',
      otherwise: netAmountIn,
    },
    'ft90.against-gact': {
      says: `The net amount is the one that GACT has for the same trade in ${isForeign ? 'the foreign currency' : 'USD'}`,
      needs: 'a GACT file that has some of the same foreign trades',
      otherwise: netAmountIn,
    },
    'ft90.rate': {
      says: 'The rate, multiplying or dividing as the record says, gives USD',
      needs: 'a rate file for the days of the trades',
      otherwise: REPORT,
    },
    'ft90.rate-date': {
      says: "A trade's rate is that of its settlement date, on which it is booked",
      needs: RATES,
      otherwise:
        "No setting covers this. Trades are dated by settlement but valued at the trade date's rate: ask your accountant whether that will do.",
      isStatistical: true,
    },
    ...cancelsOf('ft90'),
    'ft90.repeats': {
      says: 'Each file repeats the month so far',
      needs: 'two files of one month',
      otherwise: `Each file would void the rows of the one before. ${REPORT}`,
    },
  } satisfies Record<string, Assumption>;
}

function cancelsOf<Feed extends 'gact' | 'ft90'>(feed: Feed) {
  return {
    [`${feed}.cancel-original`]: {
      says: 'A cancel has the account, reference and size of its original',
      needs: 'a cancel, and the file of its trade date',
      otherwise: `Cancelled trades would stay in the books. ${REPORT}`,
    },
    [`${feed}.cancel-sign`]: {
      says: 'A cancel has the opposite sign to its original',
      needs: 'a cancel and its original',
      otherwise:
        'There is nothing to change, since a cancel voids its original whichever sign it has. But never count a cancel without an original as it stands.',
    },
  } as Record<`${Feed}.cancel-${'original' | 'sign'}`, Assumption>;
}

export type AssumptionId = keyof ReturnType<typeof catalogueOf>;
