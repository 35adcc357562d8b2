import type { IsoDate } from '../../../domain/calendar/index.js';
import type { Movement, Origin } from '../../../domain/movements/index.js';
import type { Fields, PershingRecord, RecordOf } from '../index.js';
import { type AccountSoFar, fromFt90 } from './ft90.js';
import { fromGactMessage, fromGactRecords } from './gact.js';

export { fromGactMessage };

/** The forms whose records move cash. */
export const CASH_FORMS = ['GACT', 'FT90'] as const;

/** Derives one file's movements from its records, pairing each A record with the one that completes it. */
export class PershingMovements {
  private waiting: RecordOf<'FT90', 'A'> | RecordOf<'GACT', 'A'> | undefined;
  private readonly accounts = new Map<string | null, AccountSoFar>();

  constructor(
    private readonly origin: Origin,
    private readonly dataDate: IsoDate,
    private readonly emit: (movement: Movement) => void,
  ) {}

  add(record: PershingRecord): void {
    if ((record.form !== 'FT90' && record.form !== 'GACT') || record.fields === null) return;
    if (record.recordType === 'message') return this.give(fromGactMessage(record, this.origin, false));
    if (record.recordType === 'A') {
      this.end();
      this.waiting = record;
      return;
    }
    const { waiting, origin, dataDate } = this;
    if (waiting?.fields.accountNumber !== record.fields.accountNumber) return;
    this.waiting = undefined;
    if (waiting.form === 'FT90' && record.form === 'FT90') {
      this.giveFt90(waiting, waiting.fields.cusip === record.fields.cusip ? record.fields : undefined);
    } else if (waiting.form === 'GACT' && record.form === 'GACT') {
      this.give(fromGactRecords(waiting, record.fields, origin, dataDate));
    }
  }

  /** No more is coming for the last A record. */
  end(): void {
    const { waiting, origin, dataDate } = this;
    this.waiting = undefined;
    if (waiting?.form === 'FT90') this.giveFt90(waiting, undefined);
    if (waiting?.form === 'GACT') this.give(fromGactRecords(waiting, undefined, origin, dataDate));
  }

  private giveFt90(a: RecordOf<'FT90', 'A'>, c: Fields<'FT90', 'C'> | undefined): void {
    const { accountNumber } = a.fields;
    const soFar = this.accounts.get(accountNumber) ?? { isListed: false, hasAgreed: false };
    this.accounts.set(accountNumber, soFar);
    this.give(fromFt90(a, c, this.origin, this.dataDate, soFar));
  }

  private give(movement: Movement | undefined): void {
    if (movement) this.emit(movement);
  }
}
