import { type Amount, abs } from '../../../domain/money/index.js';
import type { FeeRule, Signs } from './reading.js';
import { type Side, sideOf } from './words.js';

/** What a figure does to cash under each reading of the signs. */
export interface Effects {
  readonly ledger: Amount;
  readonly bank: Amount;
  readonly written: Amount;
}

export interface Figure extends Effects {
  readonly side: Side | null;
}

export const effectOf = (effects: Effects, signs: Signs): Amount =>
  signs === 'reversed' ? -effects.written : effects[signs];

export const withFee = (amount: Amount, fee: Amount, rule: FeeRule): Amount =>
  rule === 'included'
    ? amount
    : rule === 'add'
      ? amount + fee
      : amount - (rule === 'charge' ? abs(fee) : fee);

/** A figure beside a word or mark for its side. A minus on the paying side only says the same again. */
export function onSide(written: Amount, side: Side | null): Figure {
  const out = -abs(written);
  if (side === 'debit') return { side, written, ledger: written, bank: out };
  if (side === 'credit') return { side, written, ledger: out, bank: written };
  const signed = side === 'out' ? out : written;
  return { side, written: signed, ledger: signed, bank: signed };
}

const MARKED = /^(.*\d[^\p{L}\d]*?)(CR|DR|DB|OD|[CDSH])\.?\s*$/iu;

export function endsInDigit(cell = ''): boolean {
  const last = cell.charCodeAt(cell.length - 1);
  return last >= 48 && last <= 57;
}

/** `400.00 DR` as its number and its side. */
export function splitMark(cell: string): readonly [string, 'debit' | 'credit'] | undefined {
  if (cell === '' || endsInDigit(cell)) return undefined;
  const [, number, mark] = (cell.length <= 48 && MARKED.exec(cell)) || [];
  return number && mark ? [number, sideOf(mark) === 'credit' ? 'credit' : 'debit'] : undefined;
}

/** A stated balance with its sign, given the mark that a positive one carries. */
export function balanceOf({ side, written }: Figure, positive: 'debit' | 'credit'): Amount {
  return (side === 'debit' || side === 'credit') && side !== positive ? -abs(written) : written;
}
