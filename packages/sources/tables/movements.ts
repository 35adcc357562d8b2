import { createHash } from 'node:crypto';
import { convert, minorUnit, parseRate, roundTo } from '../../domain/money/index.js';
import type { Movement, Origin } from '../../domain/movements/index.js';
import { isPlaceholder } from './ledger/placeholders.js';
import type { Dialect, LedgerRow, TableEnd } from './table.js';
import { tidied } from './values/reader.js';

export { Direction } from './ledger/direction.js';

/** From a row of a ledger CSV, a workbook or an F0911 export. */
export function fromLedgerRow(row: LedgerRow, { fileId, base }: Origin): Movement | undefined {
  const { account, currency, line, date, description, amount, voided } = row;
  const document =
    row.document !== null && row.rowId === null && isPlaceholder(row.document) ? null : row.document;
  if (row.leftOut !== undefined) return undefined;
  const glDocument = row.rowId?.split(/(?<!\\)\//, 3).join('/') ?? null;
  // The G/L's base-currency rows on a foreign cash account are differences that have been booked.
  if (currency === base.code && glDocument === null) return undefined;
  const unit = minorUnit(base.places);
  // Many programs write a zero where they have no base amount.
  const rate = row.baseAmount ? null : row.rate;
  const stated = row.baseAmount === null ? null : roundTo(row.baseAmount, unit);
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
    baseAmount: rate === null ? stated : convert(amount, parseRate(rate), unit),
    voided,
    held: row.reference2?.startsWith('H') ?? false,
    flaw: row.posted ? null : 'unposted',
    pershing: null,
    time: row.time ?? null,
    position: row.position ?? null,
    balance: row.balance ?? null,
    glDocument,
    isStatement: false,
  };
}

/** Hashed, because it goes into ids and a description can be long. */
function standInForDocument({ amount, description }: LedgerRow): string {
  return `~${createHash('sha256')
    .update(`${amount} ${tidied(description ?? '')}`)
    .digest('hex')
    .slice(0, 20)}`;
}

/** What the end-of-file mark said. Undefined for a file that version 1 took: give its dates to a `Direction`. */
export function endOf(dialect: Dialect): TableEnd | undefined {
  return dialect.end;
}
