import type { Explanation } from '../table.js';
import type { ColumnChoice } from './columns/choice.js';
import type { Reasoned, ReasonedSigns } from './proof/presumed.js';
import type { FeeRule, RowOrder, Signs } from './reading.js';

const SIGNS: Record<Signs, string> = {
  ledger: 'debit is cash in',
  bank: 'credit is cash in',
  written: 'each amount has its own sign',
  reversed: 'a positive amount is cash out',
};

/** What there is to tell of how a file was read. */
export class Findings {
  readonly conventions: Explanation['conventions'][number][] = [];
  readonly notices: string[] = [];
  readonly leftOut = new Map<string, Explanation['leftOut'][number]>();

  /** What a source should say of the signs. */
  signsSetting: 'bank' | 'ledger' | undefined;

  /** The rest of a sentence that begins with the file's name. */
  notice(text: string): void {
    this.notices.push(text);
  }

  convention(subject: string, { value, by, proof }: Reasoned<string>): void {
    this.conventions.push({ subject, value, by, proof });
  }

  leaveOut(cause: string, line: number): void {
    const { rows = 0, firstLine = line } = this.leftOut.get(cause) ?? {};
    this.leftOut.set(cause, { cause, rows: rows + 1, firstLine });
  }

  signs(
    { basis, ...signs }: ReasonedSigns,
    hasSides: boolean,
    { taken, settings, uses }: ColumnChoice,
  ): void {
    const isPlain = signs.value !== 'reversed' && !hasSides;
    const value = basis === 'titles' ? 'money in and money out' : SIGNS[isPlain ? 'written' : signs.value];
    this.convention('signs', {
      ...signs,
      value,
      ...(isPlain && signs.by === 'setting' && { by: 'default' }),
    });
    if (isPlain || basis === 'titles') return;

    const isGuessed = [...uses.values()].some(({ as, isNoteworthy }) => as && isNoteworthy);
    const mayBeBank =
      !taken.base_amount &&
      !taken.base_debit &&
      (isGuessed || !taken.document || taken.balance !== undefined);
    const isOverruled = signs.value !== 'written' && signs.value !== (settings.signs ?? signs.value);
    if (signs.by === 'default' && (mayBeBank || signs.value === 'written'))
      this.notice(
        `does not show which way debit points, and is read so that ${value}. For a bank's statement, give --signs bank`,
      );
    else if (basis === 'figures' || signs.value === 'reversed' || isOverruled)
      this.notice(`is read so that ${value}: ${signs.proof ?? ''}`);
  }

  fee(fee: Reasoned<FeeRule>): void {
    this.convention('fee', {
      ...fee,
      value: fee.value === 'included' ? 'included in the amount' : 'charged on top of the amount',
    });
  }

  order({ isNewestFirst, except, positions }: RowOrder, isByBalance: boolean): void {
    const value =
      Object.keys(positions).length > 0
        ? 'not as listed'
        : except.length > 0
          ? 'newest first in some ledgers'
          : isNewestFirst
            ? 'newest first'
            : 'oldest first';
    this.convention('order', {
      value,
      by: isByBalance || isNewestFirst ? 'file' : 'default',
      proof: isByBalance ? 'the running balance' : isNewestFirst ? 'the dates and times' : null,
    });
  }
}
