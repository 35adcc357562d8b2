import { hash } from 'node:crypto';
import { crc32 } from 'node:zlib';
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

const HEADER_LENGTH = 167;

export function fromGactMessage(
  { fields, line, raw }: GactMessage,
  origin: Origin,
  isLone: boolean,
): Movement | undefined {
  const time = (fields.messageTime ?? '').padStart(6, '0') + (fields.messageSubseconds ?? '').padEnd(6, '0');
  const stamp = `${fields.messageDate ?? ''}T${time}-${String(fields.sequenceNumber ?? 0).padStart(8, '0')}`;
  const checksum = crc32(raw.slice(HEADER_LENGTH).trimEnd());
  return fromGact(fields, fields, line, origin, {
    feed: 'gact',
    stamp,
    day: fields.messageDate,
    checksum,
    isLone,
  });
}

export function fromGactRecords(
  a: RecordOf<'GACT', 'A'>,
  b: B | undefined,
  origin: Origin,
  dataDate: IsoDate,
) {
  const sending = {
    feed: 'gact_batch',
    stamp: dataDate,
    day: dataDate,
    checksum: null,
    isLone: false,
  } as const;
  return fromGact(a.fields, b, a.line, origin, sending);
}

interface Sending {
  readonly feed: 'gact' | 'gact_batch';
  readonly stamp: string;
  readonly day: IsoDate | null;
  readonly checksum: number | null;
  readonly isLone: boolean;
}

function fromGact(
  a: A,
  b: B | undefined,
  line: number,
  origin: Origin,
  sending: Sending,
): Movement | undefined {
  const { feed, stamp, checksum, isLone } = sending;
  const currency = b ? (b.settlementCurrency?.toUpperCase() ?? 'USD') : NO_CURRENCY;
  const isBase = currency === origin.base.code;
  if (isBase && !a.accountNumber?.slice(0, 9).trim()) return undefined;

  // Pershing's + is a debit to the account, so cash out.
  const usd = -parseAmount(a.netAmountUsd ?? '0');
  const stated = -parseAmount(b?.netAmount ?? '0');
  const amount = stated === 0n && (currency === 'USD' || !b) ? usd : stated;
  const isTrade = a.transactionType === 'T' || a.transactionType === 'S';
  const isCancel = a.cancelCode === '1';
  const isCorrection = a.correctionCode === '1' && !isCancel;
  // A record without cash may still be the cancel or correction of one that had some.
  if (!isTrade && !isCorrection && amount === 0n && usd === 0n) return undefined;

  const date = (origin.assumptions.gact.date === 'trade' ? a.tradeDate : null) ?? a.settlementDate;
  const { referenceNumber: reference, cusip, buySell, sourceCode, tradeDate, settlementDate } = a;
  const processDate = a.processDate ?? sending.day ?? '1970-01-01';
  const accountType = a.accountNumber?.slice(9) ?? '';
  const kind = `${isTrade ? a.transactionType : 'B'}${isCancel ? 'X' : isCorrection ? 'C' : ''}`;
  const subject = joinParts(kind, reference, accountType, cusip, buySell, sourceCode, tradeDate);
  // A nightly row has no time, and its file may be issued again with other amounts.
  const identity =
    feed === 'gact'
      ? `${stamp}-${digestOf(`${subject} ${currency} ${amount}`)}`
      : `${processDate}-${digestOf(subject)}`;

  return {
    type: isBase ? 'baseMovement' : 'movement',
    fileId: origin.fileId,
    account: accountOf(a.accountNumber, origin, line),
    currency,
    isLone,
    line,
    feed,
    identity,
    date: date ?? tradeDate ?? processDate,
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
    isStatement: false,
    pershing: {
      isTrade,
      isCancel,
      group: reference ?? '',
      stamp,
      tradeDate,
      entryDate: settlementDate,
      processDate,
      isSettlement: a.transactionType === 'S',
      isCorrection,
      cusip,
      buySell,
      sourceCode,
      accountType,
      checksum,
    },
  };
}

/** Keeps ids short. With 64 bits, no two records of an account and day will ever share one by chance. */
const digestOf = (text: string) => hash('sha256', text).slice(0, 16);
