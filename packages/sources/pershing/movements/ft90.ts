import type { IsoDate } from '../../../domain/calendar/index.js';
import type { Flaw } from '../../../domain/fifo/index.js';
import {
  type Amount,
  type Rate,
  abs,
  convert,
  invert,
  minorUnit,
  parseAmount,
  parseRate,
  placesOf,
} from '../../../domain/money/index.js';
import {
  type Movement,
  NO_CURRENCY,
  type Origin,
  accountOf,
  joinParts,
} from '../../../domain/movements/index.js';
import type { Fields, RecordOf } from '../index.js';

type A = Fields<'FT90', 'A'>;
type C = Fields<'FT90', 'C'>;

const CANCELS = new Set(['XA', 'XB', 'XC', 'BC', 'UC']);

export function fromFt90(
  record: RecordOf<'FT90', 'A'>,
  c: C | undefined,
  origin: Origin,
  dataDate: IsoDate,
): Movement | undefined {
  const { fields: a, line } = record;
  const currency = a.sourceIndicator === 'M' ? (c?.currency?.toUpperCase() ?? NO_CURRENCY) : 'USD';
  if (currency === origin.base.code) return undefined;
  const printed = parseAmount(a.netAmount ?? '0');
  if (printed === 0n) return undefined;

  const cash = origin.assumptions.ft90.plus === 'cash-out' ? -printed : printed;
  const { amount, usd } = amountsOf(cash, currency, c, origin);
  const isCancel = CANCELS.has(a.tradeIndicator ?? '');
  const { tradeDate, entryDate, referenceNumber, cusip } = a;
  return {
    type: 'movement',
    fileId: origin.fileId,
    account: accountOf(a.accountNumber, origin, line),
    currency,
    isLone: false,
    line,
    feed: 'ft90',
    identity: joinParts(
      tradeDate,
      entryDate,
      referenceNumber,
      cusip,
      a.buySell,
      a.sourceCode,
      isCancel ? 'X' : null,
    ),
    date: a.settlementDate ?? tradeDate ?? entryDate ?? dataDate,
    document: referenceNumber,
    description: cusip,
    amount: amount ?? cash,
    baseAmount: origin.base.code === 'USD' ? usd : null,
    voided: false,
    held: false,
    flaw: currency === NO_CURRENCY || amount === null ? 'no_currency' : flawOf(a, cash, isCancel),
    time: null,
    position: null,
    balance: null,
    glDocument: null,
    pershing: {
      isTrade: false,
      isCancel,
      group: joinParts('ft90', cusip, referenceNumber, String(abs(printed))),
      stamp: dataDate,
      tradeDate,
      entryDate,
    },
  };
}

function amountsOf(cash: Amount, currency: string, c: C | undefined, { assumptions }: Origin) {
  if (currency === 'USD') return { amount: cash, usd: cash };
  const toUsd = c && rateOf(c);
  if (assumptions.ft90.netAmountIn === 'foreign')
    return { amount: cash, usd: toUsd ? convert(cash, toUsd, minorUnit(2)) : null };
  return {
    amount: toUsd ? convert(cash, invert(toUsd), minorUnit(placesOf(currency) ?? 2)) : null,
    usd: cash,
  };
}

function rateOf({ exchangeRate, multiplyDivide }: C): Rate | undefined {
  const rate = parseRate(exchangeRate ?? '0');
  if (rate.numerator === 0n) return undefined;
  return multiplyDivide === 'M' ? rate : multiplyDivide === 'D' ? invert(rate) : undefined;
}

function flawOf(a: A, cash: Amount, isCancel: boolean): Flaw | null {
  if (a.whenIssued) return 'when_issued';
  if (a.settlementDate === null) return 'no_date';
  const contradicts = (a.buySell === 'B' && cash > 0n) || (a.buySell === 'S' && cash < 0n);
  return contradicts && !isCancel ? 'contradicts_buy_sell' : null;
}
