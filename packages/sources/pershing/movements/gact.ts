import type { IsoDate } from '../../../domain/calendar/index.js';
import { minorUnit, parseAmount, roundTo } from '../../../domain/money/index.js';
import {
  type Movement,
  NO_CURRENCY,
  type Origin,
  accountOf,
  joinParts,
} from '../../../domain/movements/index.js';
import type { Fields, GactMessage, RecordOf } from '../index.js';

type A = Fields<'GACT', 'A'>;
type B = Fields<'GACT', 'B'>;

export function fromGactMessage(
  { fields, line }: GactMessage,
  origin: Origin,
  isLone: boolean,
): Movement | undefined {
  const time = (fields.messageTime ?? '').padStart(6, '0') + (fields.messageSubseconds ?? '').padEnd(6, '0');
  const stamp = `${fields.messageDate ?? ''}T${time}-${String(fields.sequenceNumber ?? 0).padStart(8, '0')}`;
  const movement = fromGact(fields, fields, line, origin, { feed: 'gact', stamp, day: fields.messageDate });
  return movement && isLone ? { ...movement, isLone } : movement;
}

export function fromGactRecords(
  a: RecordOf<'GACT', 'A'>,
  b: B | undefined,
  origin: Origin,
  dataDate: IsoDate,
) {
  return fromGact(a.fields, b, a.line, origin, { feed: 'gact_batch', stamp: dataDate, day: dataDate });
}

interface Sending {
  readonly feed: 'gact' | 'gact_batch';
  readonly stamp: string;
  readonly day: IsoDate | null;
}

function fromGact(
  a: A,
  b: B | undefined,
  line: number,
  origin: Origin,
  sending: Sending,
): Movement | undefined {
  const { feed, stamp } = sending;
  const currency = b ? (b.settlementCurrency?.toUpperCase() ?? 'USD') : NO_CURRENCY;
  if (currency === origin.base.code) return undefined;

  // Pershing's + is a debit to the account, so cash out.
  const usd = -parseAmount(a.netAmountUsd ?? '0');
  const stated = -parseAmount(b?.netAmount ?? '0');
  const amount = stated === 0n && (currency === 'USD' || !b) ? usd : stated;
  const isTrade = a.transactionType === 'T' || a.transactionType === 'S';
  // A trade without cash may still be the cancel or correction of one that had some.
  if (!isTrade && amount === 0n && usd === 0n) return undefined;

  const isCancel = a.cancelCode === '1';
  const tradeDate = origin.assumptions.gact.date === 'trade' ? a.tradeDate : null;
  const date = tradeDate ?? a.settlementDate;
  const size = String(amount < 0n ? -amount : amount);
  const reference = a.referenceNumber;
  const group = isTrade
    ? joinParts(
        feed,
        'trade',
        a.tradeDate,
        reference,
        reference === null ? `${a.cusip} ${a.buySell} ${size}` : null,
      )
    : joinParts(feed, reference, size);
  // The nightly file has no header times, so its rows are told apart as FT90's are.
  const occasion =
    feed === 'gact'
      ? stamp
      : joinParts(a.processDate ?? stamp, a.transactionType, reference, a.cusip, a.sourceCode, a.cancelCode);

  return {
    type: 'movement',
    fileId: origin.fileId,
    account: accountOf(a.accountNumber, origin, line),
    currency,
    isLone: false,
    line,
    feed,
    identity: isTrade ? group + occasion : occasion,
    date: date ?? a.tradeDate ?? a.processDate ?? sending.day ?? '1970-01-01',
    document: reference,
    description: b?.description1 ?? null,
    amount,
    baseAmount: origin.base.code === 'USD' && usd !== 0n ? roundTo(usd, minorUnit(origin.base.places)) : null,
    voided: false,
    held: false,
    flaw: !b ? 'no_currency' : date !== null ? null : isTrade ? 'when_issued' : 'no_date',
    time: null,
    position: null,
    balance: null,
    glDocument: null,
    pershing: { isTrade, isCancel, group, stamp, tradeDate: a.tradeDate, entryDate: a.settlementDate },
  };
}
