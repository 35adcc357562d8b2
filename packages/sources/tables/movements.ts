import { createHash } from 'node:crypto';
import type { IsoDate } from '../../domain/calendar/index.js';
import { convert, minorUnit, parseRate, roundTo } from '../../domain/money/index.js';
import type { Movement, Origin } from '../../domain/movements/index.js';
import type { LedgerRow } from './table.js';

/** From a row of a ledger CSV, a workbook or an F0911 export. */
export function fromLedgerRow(row: LedgerRow, { fileId, base }: Origin): Movement | undefined {
  const { account, currency, line, date, document, description, amount, voided } = row;
  const glDocument = row.rowId?.split(/(?<!\\)\//, 3).join('/') ?? null;
  // The G/L's base-currency rows on a foreign cash account are differences that have been booked.
  if (currency === base.code && glDocument === null) return undefined;
  const unit = minorUnit(base.places);
  const fromRate =
    row.rate !== null && row.baseAmount === null ? convert(amount, parseRate(row.rate), unit) : null;
  return {
    type: currency === base.code ? 'baseMovement' : 'movement',
    fileId,
    account,
    currency,
    isLone: false,
    line,
    feed: 'ledger',
    identity: row.rowId ?? (document === null ? standInForDocument(row) : null),
    date,
    document,
    description,
    amount,
    baseAmount: row.baseAmount === null ? fromRate : roundTo(row.baseAmount, unit),
    voided,
    held: row.reference2?.startsWith('H') ?? false,
    flaw: row.posted ? null : 'unposted',
    pershing: null,
    time: null,
    position: null,
    balance: null,
    glDocument,
  };
}

/** Hashed, because it goes into ids and a description can be long. */
function standInForDocument({ amount, description }: LedgerRow): string {
  return `~${createHash('sha256')
    .update(`${amount} ${description ?? ''}`)
    .digest('hex')
    .slice(0, 20)}`;
}

/** Finds out whether a file's dates only descend, in which case it is read from the bottom up. */
export class Direction {
  private last: IsoDate | undefined;
  private rises = false;
  private falls = false;

  see(date: IsoDate): void {
    if (this.last !== undefined && date !== this.last) {
      if (date > this.last) this.rises = true;
      else this.falls = true;
    }
    this.last = date;
  }

  get isDescending(): boolean {
    return this.falls && !this.rises;
  }
}
