import type { Amount } from '../../../domain/money/index.js';
import { keyOf } from '../header.js';
import { Fault, shown } from '../values/fault.js';
import { type Cells, type Column, type ValueReader, isZero } from '../values/reader.js';
import type { LedgerColumns } from './columns.js';
import { LONGEST, type Layout, areOpposite, reach } from './layout.js';

const words = (list: string) => new Set(list.split(' ').map(keyOf));
const YES = words(
  'y yes true t 1 x v void voided cancelled canceled ja j wahr oui vrai sí verdadero tak prawda',
);
const NO = words('n no false f 0 nein falsch non faux falso nie fałsz');
const DEBIT = words('d dr db debit s soll wn in');
const CREDIT = words('c cr credit h haben ma out');

/** A ledger file of our own columns, under whatever titles. */
export function plainLayout(columns: LedgerColumns, values: ValueReader): Layout {
  const { account, currency, date, document, amount, debit, credit, side, rate } = columns;
  const { base_amount: base, base_debit: baseDebit, base_credit: baseCredit } = columns;
  const { voided, reference2, description } = columns;
  const amounts = [amount, debit, credit, base, baseDebit, baseCredit];
  /** Where the direction is not in the amount's sign, people leave it out of the base amount too. */
  const isBaseUnsigned = base !== undefined && (!amount || side !== undefined);

  function net(cells: Cells, left?: Column, right?: Column, code?: string): Amount | null {
    const into = values.amount(cells, left, code);
    const out = values.amount(cells, right, code);
    if (into && out) throw new Fault('has both a debit and a credit', right?.title);
    if (out && out < 0n) {
      const reason = 'a negative credit could be cash out or its reversal; drop the sign, or make it a debit';
      throw new Fault(reason, right?.title);
    }
    return out ? -out : (into ?? out);
  }

  function isCredit(cells: Cells, column: Column, size: Amount): boolean {
    const text = values.text(cells, column);
    if (text === '-' || CREDIT.has(keyOf(text))) return true;
    if (text !== '+' && !DEBIT.has(keyOf(text))) {
      throw new Fault(`expected D or C for debit or credit, found ${shown(text)}`, column.title);
    }
    if (size < 0n) throw new Fault('marks a negative amount as a debit, which is cash in', column.title);
    return false;
  }

  function isVoided(cells: Cells): boolean {
    const text = values.text(cells, voided);
    if (text === '' || text === '-' || NO.has(keyOf(text))) return false;
    if (YES.has(keyOf(text))) return true;
    throw new Fault(`expected yes, no or an empty cell, found ${shown(text)}`, voided?.title);
  }

  function figures(cells: Cells, code: string): [Amount, Amount | null] {
    let foreign = amount ? values.amount(cells, amount, code) : net(cells, debit, credit, code);
    let inBase = base ? values.amount(cells, base) : net(cells, baseDebit, baseCredit);
    if (foreign === null && inBase === null) throw new Fault('has no amount', (amount ?? debit)?.title);
    foreign ??= 0n;
    let isOut = foreign < 0n;
    if (side && amount) {
      const size = foreign || (inBase ?? 0n);
      isOut = size !== 0n && isCredit(cells, side, size);
      if (isOut && foreign > 0n) foreign = -foreign;
    } else if (foreign === 0n && !amount) {
      // A base-only row shows its direction by the side on which its zero stands.
      isOut = values.text(cells, debit) === '' && values.text(cells, credit) !== '';
    }
    if (isBaseUnsigned && isOut && inBase !== null && inBase > 0n) inBase = -inBase;
    if (areOpposite(foreign, inBase)) {
      throw new Fault('the amount and the base amount have opposite signs', (base ?? baseDebit)?.title);
    }
    return [foreign, inBase];
  }

  return {
    read(cells, line, raw) {
      // The date comes first: a totals row must fail before its figures can prove anything.
      const day = values.date(cells, date);
      const code = values.currency(cells, currency);
      const name = values.identity(cells, account, LONGEST.account);
      if (name === '') throw new Fault('is empty', account.title);
      const number = values.identity(cells, document, LONGEST.document);
      const [foreign, inBase] = figures(cells, code);
      let perUnit = values.rate(cells, rate);
      if (perUnit !== null && isZero(perUnit)) {
        if (inBase === null && foreign !== 0n) throw new Fault('a rate cannot be zero', rate?.title);
        perUnit = null;
      }
      // Without a document, the description is part of a movement's identity.
      const remark = number
        ? values.text(cells, description, LONGEST.description)
        : values.identity(cells, description, LONGEST.description);
      return {
        line,
        raw,
        account: name,
        currency: code,
        date: day,
        document: number || null,
        rowId: null,
        amount: foreign,
        baseAmount: inBase,
        rate: perUnit,
        voided: isVoided(cells),
        posted: true,
        reference2: values.text(cells, reference2, LONGEST.reference2) || null,
        description: remark || null,
      };
    },
    date: (cells) => values.date(cells, date),
    numbers: [
      ...amounts.filter(Boolean).map((column) => (cells: Cells) => values.amount(cells, column)),
      (cells) => values.rate(cells, rate),
    ],
    numberColumns: [...amounts, rate],
    keyColumns: [date, document],
    fewestCells: reach(
      [account],
      [currency],
      [date],
      [amount, debit, credit],
      [base, baseDebit, baseCredit, rate],
    ),
  };
}
