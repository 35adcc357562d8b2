import { type Amount, divideRounded } from '../../../domain/money/index.js';
import { keyOf } from '../header.js';
import { Fault, shown } from '../values/fault.js';
import type { Cells, Column, ValueReader } from '../values/reader.js';
import { type Columns, areOpposite } from './layout.js';
import type { Reading } from './reading.js';
import { type Figure, effectOf, endsInDigit, onSide, splitMark, withFee } from './sides.js';
import { type Side, sideOf } from './words.js';

/** Reads the columns of money of one file. */
export class FigureReader {
  readonly #moneyOut: ReadonlySet<string> | null;
  /** The column of signed amounts, if nothing else bears on them. */
  readonly #signed: Column | undefined;

  constructor(
    private readonly columns: Columns,
    private readonly reading: Reading,
    private readonly values: ValueReader,
  ) {
    this.#moneyOut = reading.moneyOut && new Set(reading.moneyOut.map(keyOf));
    const isSigned =
      !columns.side && !columns.base_debit && !reading.unmarked && reading.signs.value !== 'reversed';
    this.#signed = isSigned && reading.fee.value === 'included' ? columns.amount : undefined;
  }

  /** The amount and the base amount, cash in positive. */
  amounts(cells: Cells, code: string): [Amount, Amount | null] {
    const signed = this.#signed;
    const base = this.columns.base_amount;
    // Most rows of most files, at no cost beyond their two numbers.
    if (signed && endsInDigit(cells[signed.index]) && (!base || endsInDigit(cells[base.index]))) {
      const size = this.values.amount(cells, signed, code);
      const inBase = this.values.amount(cells, base);
      if (size !== null && !areOpposite(size, inBase)) return [size, inBase];
    }
    return this.#anyAmounts(cells, code);
  }

  #anyAmounts(cells: Cells, code: string): [Amount, Amount | null] {
    const {
      amount,
      debit,
      side,
      base_amount: base,
      base_debit: baseDebit,
      base_credit: baseCredit,
    } = this.columns;
    const foreign = this.foreign(cells, code);
    const stated = base ? this.cell(cells, base) : this.#pair(cells, baseDebit, baseCredit);
    if (foreign === null && stated === null) throw new Fault('has no amount', (amount ?? debit)?.title);
    const size = foreign ? this.#applied(foreign, amount ? side : undefined, this.columns) : 0n;
    let inBase = stated && this.#applied(stated, undefined, { debit: baseDebit, credit: baseCredit });
    // Where the direction is not in the amount's sign, people leave it out of the base amount too.
    if (inBase && base && (!amount || side !== undefined || foreign?.side)) {
      const isOut = size === 0n ? this.#isBaseOnlyOut(cells, inBase) : size < 0n;
      if (isOut && inBase > 0n) inBase = -inBase;
    }
    if (areOpposite(size, inBase)) {
      throw new Fault('the amount and the base amount have opposite signs', (base ?? baseDebit)?.title);
    }
    const rule = this.reading.fee.value;
    const net = rule === 'included' ? size : withFee(size, this.fee(cells, code), rule);
    if (net === size) return [size, inBase];
    // The fee is valued at the row's own rate.
    return [net, inBase && size !== 0n ? divideRounded(inBase * net, size, 1n) : null];
  }

  /** The amount as the row has it, before the signs are applied. */
  foreign(cells: Cells, code?: string): Figure | null {
    const { amount, debit, credit, side } = this.columns;
    if (!amount) return this.#pair(cells, debit, credit, code);
    const figure = this.cell(cells, amount, code);
    if (!figure || figure.written === 0n) return figure;
    if (side) return onSide(figure.ledger, this.#sideIn(cells, side));
    const { unmarked } = this.reading;
    return unmarked && !figure.side ? onSide(figure.written, unmarked) : figure;
  }

  fee(cells: Cells, code?: string): Amount {
    return this.columns.fees.reduce(
      (sum, column) => sum + (this.values.amount(cells, column, code) ?? 0n),
      0n,
    );
  }

  /** Null where the cell is empty or has a word such as `pending`. */
  balance(cells: Cells, column: Column | undefined, code?: string): Figure | null {
    if (!column || !/\d/.test(cells[column.index] ?? '')) return null;
    const figure = this.cell(cells, column, code);
    const side = column.index === this.columns.balance?.index ? this.columns.balance_side : undefined;
    if (!figure || !side) return figure;
    return onSide(figure.written, sideOf(this.values.text(cells, side)) ?? null);
  }

  /** One cell, with the mark of its side if it has one. */
  cell(cells: Cells, column: Column, code?: string): Figure | null {
    const marked = splitMark(cells[column.index] ?? '');
    const written = marked
      ? this.values.amount([marked[0]], { index: 0, title: column.title }, code)
      : this.values.amount(cells, column, code);
    if (marked && written && written < 0n) throw new Fault('has both a minus and a side', column.title);
    return written === null ? null : onSide(written, marked?.[1] ?? null);
  }

  #pair(cells: Cells, left?: Column, right?: Column, code?: string): Figure | null {
    const debit = this.values.amount(cells, left, code);
    const credit = this.values.amount(cells, right, code);
    if (debit && credit) throw new Fault('has both a debit and a credit', right?.title);
    if (credit) return { side: 'credit', written: credit, ledger: -credit, bank: credit };
    if (debit) return { side: 'debit', written: debit, ledger: debit, bank: -debit };
    return debit === null && credit === null ? null : onSide(0n, null);
  }

  #sideIn(cells: Cells, column: Column): Side {
    const text = this.values.text(cells, column);
    if (this.#moneyOut) return this.#moneyOut.has(keyOf(text)) ? 'out' : 'in';
    const side = sideOf(text);
    if (side) return side;
    throw new Fault(`expected D or C for debit or credit, found ${shown(text)}`, column.title);
  }

  /** Refuses a minus that could be a reversal or only say the side again, unless the balances have told which. */
  #applied(
    figure: Figure,
    word: Column | undefined,
    pair: Partial<Record<'debit' | 'credit', Column | undefined>>,
  ): Amount {
    const signs = this.reading.signs.value;
    const { side, written } = figure;
    if (side && written < 0n && !this.reading.hasReversals && (signs === 'ledger' || signs === 'bank')) {
      const [into, out] =
        signs === 'ledger' ? (['debit', 'credit'] as const) : (['credit', 'debit'] as const);
      if (word && (side === into || side === 'in'))
        throw new Fault(`marks a negative amount as a ${into}, which is cash in`, word.title);
      if (!word && side === out && pair[out]) {
        const reason = `a negative ${out} could be cash out or its reversal; drop the sign, or make it a ${into}`;
        throw new Fault(reason, pair[out].title);
      }
    }
    return effectOf(figure, signs);
  }

  /** A base-only row shows its direction by its side, or by the side on which its zero stands. */
  #isBaseOnlyOut(cells: Cells, inBase: Amount): boolean {
    const { amount, debit, credit, side } = this.columns;
    if (amount)
      return side !== undefined && this.#applied(onSide(inBase, this.#sideIn(cells, side)), side, {}) < 0n;
    const [into, out] = this.reading.signs.value === 'bank' ? [credit, debit] : [debit, credit];
    return this.values.text(cells, into) === '' && this.values.text(cells, out) !== '';
  }
}
