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

/** What a file's earlier rows of the same account have shown. */
export interface AccountSoFar {
  isListed: boolean;
  /** A trade has agreed with its Buy/Sell code, so signs are being read the right way round. */
  hasAgreed: boolean;
}

/** An account's first row gives an event even without foreign cash, to say that the file lists the account. */
export function fromFt90(
  record: RecordOf<'FT90', 'A'>,
  c: C | undefined,
  origin: Origin,
  dataDate: IsoDate,
  soFar: AccountSoFar,
): Movement | undefined {
  const { fields: a, line } = record;
  const currency = a.sourceIndicator === 'M' ? (c?.currency?.toUpperCase() ?? NO_CURRENCY) : 'USD';
  const printed = parseAmount(a.netAmount ?? '0');
  const isForeignCash = currency !== origin.base.code && printed !== 0n;
  if (!isForeignCash && (soFar.isListed || !a.accountNumber)) return undefined;
  soFar.isListed = true;

  const sign = origin.assumptions.ft90.plus === 'cash-out' ? -1n : 1n;
  const cash = sign * printed;
  const { amount, usd } = amountsOf(cash, currency, c, origin);
  const isCancel = CANCELS.has(a.tradeIndicator ?? '');
  const { tradeDate, entryDate, referenceNumber, cusip } = a;
  return {
    type: isForeignCash ? 'movement' : 'baseMovement',
    fileId: origin.fileId,
    account: accountOf(a.accountNumber, origin, line),
    currency: isForeignCash ? currency : origin.base.code,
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
    date: a.settlementDate ?? (isTrade(a) ? tradeDate : entryDate) ?? tradeDate ?? entryDate ?? dataDate,
    document: referenceNumber,
    description: cusip,
    amount: amount ?? cash,
    baseAmount: origin.base.code === 'USD' ? usd : null,
    voided: false,
    held: false,
    flaw:
      currency === NO_CURRENCY || amount === null
        ? 'no_currency'
        : flawOf(a, sign, isCancel, usd ?? cash, soFar),
    time: null,
    position: null,
    balance: null,
    glDocument: null,
    isStatement: false,
    pershing: {
      isTrade: false,
      isCancel,
      group: referenceNumber ?? '',
      stamp: dataDate,
      tradeDate,
      entryDate,
      processDate: entryDate ?? tradeDate ?? `${dataDate.slice(0, 7)}-01`,
      isSettlement: false,
      isCorrection: false,
      cusip,
      buySell: a.buySell,
      sourceCode: a.sourceCode,
      accountType: null,
      checksum: null,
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

const isTrade = ({ buySell }: A) => buySell === 'B' || buySell === 'S';

/** More than this, in dollars, is not what charges on a worthless sale come to. */
const LARGEST_CHARGES = parseAmount('100');

function flawOf(a: A, sign: bigint, isCancel: boolean, usd: Amount, soFar: AccountSoFar): Flaw | null {
  if (a.whenIssued) return 'when_issued';
  if (a.settlementDate === null && (isTrade(a) || a.entryDate === null)) return 'no_date';
  if (isCancel || !isTrade(a)) return null;
  // A sale's charges may exceed its proceeds, so it is the principal that must agree with Buy/Sell.
  const principal = parseAmount(a.principal ?? '0');
  const isCashIn = sign * (principal || parseAmount(a.netAmount ?? '0')) > 0n;
  const agrees = isCashIn === (a.buySell === 'S');
  soFar.hasAgreed ||= agrees;
  const mayBeCharges =
    principal === 0n && a.buySell === 'S' && (soFar.hasAgreed || abs(usd) < LARGEST_CHARGES);
  return agrees || mayBeCharges ? null : 'contradicts_buy_sell';
}
