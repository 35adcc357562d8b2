/** The checks compare figures as floats, which only decides a verdict. Nothing here is booked. */
import type { IsoDate } from '../../../domain/calendar/index.js';
import { joinParts } from '../../../domain/movements/index.js';
import type { Fields, PershingRecord } from '../record.js';
import type { Tally } from './results.js';

/** One of the files under inspection. */
export interface CheckedFile {
  readonly form: string;
  readonly isIntraday: boolean;
  readonly dataDate: IsoDate;
  readonly tally: Tally;
  readonly transactions: Transaction[];
}

/** A GACT or FT90 transaction, with its signs as printed, since what they mean is in question. */
export interface Transaction {
  readonly file: CheckedFile;
  readonly line: number;
  readonly account: string;
  readonly reference: string | null;
  readonly cusip: string | null;
  readonly side: 'B' | 'S' | null;
  readonly isTrade: boolean;
  /** GACT's S record, which replaces the T record of its trade. */
  readonly isSettlement: boolean;
  readonly isCancel: boolean;
  readonly bookedOn: IsoDate;
  readonly tradeDate: IsoDate;
  readonly settlementDate: IsoDate | null;
  readonly currency: string;
  readonly net: number;
  /** Zero where the record has none. */
  readonly netUsd: number;
  /** Dollars per unit, as the record states it. */
  readonly rate: number | undefined;
}

/** An A record with the record that completes it, if one came. */
export type Pair =
  | { readonly form: 'GACT'; readonly line: number; readonly a: Fields<'GACT', 'A'>; b?: Fields<'GACT', 'B'> }
  | {
      readonly form: 'FT90';
      readonly line: number;
      readonly a: Fields<'FT90', 'A'>;
      c?: Fields<'FT90', 'C'>;
    };

/** Pairs a file's records. */
export class Pairing {
  private open: Pair | undefined;

  constructor(private readonly onPair: (pair: Pair) => void) {}

  add(record: PershingRecord): void {
    if ((record.form !== 'GACT' && record.form !== 'FT90') || record.fields === null) return;
    const { open } = this;
    const { line } = record;
    if (record.recordType === 'message') {
      this.onPair({ form: 'GACT', line, a: record.fields, b: record.fields });
    } else if (record.recordType === 'A') {
      this.end();
      this.open =
        record.form === 'GACT'
          ? { form: 'GACT', line, a: record.fields }
          : { form: 'FT90', line, a: record.fields };
    } else if (open?.a.accountNumber === record.fields.accountNumber) {
      if (open.form === 'GACT' && record.form === 'GACT') open.b ??= record.fields;
      if (open.form === 'FT90' && record.form === 'FT90' && open.a.cusip === record.fields.cusip)
        open.c ??= record.fields;
    }
  }

  end(): void {
    if (this.open) this.onPair(this.open);
    this.open = undefined;
  }
}

export const numberOf = (text: string | null | undefined): number => Number(text ?? 0);

const FT90_CANCELS = /^(X[ABC]|[BU]C)$/;

export function transactionOf(pair: Pair, file: CheckedFile): Transaction {
  const { a, line } = pair;
  const side = a.buySell === 'B' || a.buySell === 'S' ? a.buySell : null;
  const bookedOn = (pair.form === 'GACT' ? pair.a.processDate : pair.a.entryDate) ?? file.dataDate;
  const common = {
    file,
    line,
    account: a.accountNumber?.slice(0, 9) ?? '',
    reference: a.referenceNumber,
    cusip: a.cusip,
    side,
    bookedOn,
    tradeDate: a.tradeDate ?? a.settlementDate ?? bookedOn,
    settlementDate: a.settlementDate,
  } as const;
  if (pair.form === 'FT90') {
    return {
      ...common,
      isTrade: side !== null,
      isSettlement: false,
      isCancel: FT90_CANCELS.test(pair.a.tradeIndicator ?? ''),
      currency: pair.c?.currency?.toUpperCase() ?? 'USD',
      net: numberOf(pair.a.netAmount),
      netUsd: 0,
      rate: rateOf(pair.c?.exchangeRate, pair.c?.multiplyDivide),
    };
  }
  const [currency, netUsd] = [
    pair.b?.settlementCurrency?.toUpperCase() ?? 'USD',
    numberOf(pair.a.netAmountUsd),
  ];
  return {
    ...common,
    isTrade: pair.a.transactionType === 'T' || pair.a.transactionType === 'S',
    isSettlement: pair.a.transactionType === 'S',
    isCancel: pair.a.cancelCode === '1',
    currency,
    net: numberOf(pair.b?.netAmount) || (currency === 'USD' ? netUsd : 0),
    netUsd,
    rate: rateOf(pair.b?.usdRate, pair.b?.usdMultiplyDivide),
  };
}

function rateOf(text: string | null | undefined, operation: string | null | undefined): number | undefined {
  const rate = numberOf(text);
  if (rate === 0) return undefined;
  return operation === 'M' ? rate : operation === 'D' ? 1 / rate : undefined;
}

/** Within a share of the size, and a cent for rounding. */
export const isNear = (a: number, b: number, share: number): boolean =>
  Math.abs(a - b) <= share * Math.abs(b) + 0.011;

/** What the T and S records of one trade, or its rows in two FT90 files, have in common. */
export const tradeKeyOf = ({ account, reference, cusip, side, tradeDate }: Transaction): string =>
  joinParts(account, reference, cusip, side, tradeDate);

/** Each trade once, as its last record has it. Cancels are left out. */
export function latestTrades(transactions: readonly Transaction[]): Transaction[] {
  const trades = transactions.filter(({ isTrade, isCancel }) => isTrade && !isCancel);
  return [...new Map(trades.map((trade) => [tradeKeyOf(trade), trade])).values()];
}
