import type { IsoDate } from '../../../domain/calendar/index.js';
import type { InputError } from '../../../domain/errors/index.js';
import { type Amount, minorUnit } from '../../../domain/money/index.js';
import type { Findings } from '../findings.js';
import type { Entry, Passage } from '../statement.js';
import { decimalOf, oneLine, quoted, referenceOf, shortDate } from '../values.js';
import { Fields } from './record.js';

/** Reads the records of one account that hold amounts, and adds these up as the account's trailer does. */
export class AmountReader {
  controlTotal = 0n;

  constructor(
    private readonly places: number,
    private readonly findings: Findings,
  ) {}

  /** In minor units, unless the bank writes a decimal point. Null if blank. */
  amount(text: string, line: number): Amount | null {
    if (text === '') return null;
    const [, sign, digits = ''] = /^([-+]?)([\d.]+)$/.exec(text) ?? [];
    const number = decimalOf(digits);
    if (number === null) throw this.expected('digits', text, line, 'amount');
    const size = digits.includes('.') ? number : (number / minorUnit(0)) * minorUnit(this.places);
    return sign === '-' ? -size : size;
  }

  /** The balances and totals of an account header, by type code. */
  summary(fields: Fields, line: number): Map<number, Amount> {
    const amounts = new Map<number, Amount>();
    while (!fields.isAtEnd) {
      const [code = '', text = ''] = fields.take(3);
      if (!/^\d{0,3}$/.test(code)) throw this.expected('three digits', code, line, 'type code');
      const amount = this.amount(text, line);
      this.valueDate(fields, line);
      if (amount !== null) amounts.set(Number(code), amount);
      this.controlTotal += amount ?? 0n;
    }
    return amounts;
  }

  /** A transaction detail (16). */
  entry({ line, raw }: Passage, date: IsoDate): Entry {
    const fields = new Fields(raw);
    const [code = '', text = ''] = fields.take(2);
    const size = this.amount(text, line) ?? 0n;
    const direction = /^\d{3}$/.test(code) ? directionOf(Number(code)) : 0n;
    if (size < 0n)
      throw this.expected('no sign, since the type code gives the direction', text, line, 'amount');
    if (direction === 0n && size !== 0n)
      throw this.expected(
        'a credit (100-399, 920-959) or a debit (400-699, 960-999)',
        code,
        line,
        'type code',
      );
    this.controlTotal += size;
    const valueDate = this.valueDate(fields, line);
    const [bankReference = null, customerReference = null] = fields.take(2).map(referenceOf);
    return {
      line,
      raw,
      // Code 890, for one, carries only a message.
      isBooked: direction !== 0n,
      amount: direction * size,
      date,
      time: null,
      valueDate,
      bankReference,
      customerReference,
      code: oneLine(code),
      description: oneLine(fields.text()),
      counterValues: {},
    };
  }

  /** Reads the funds type, and the fields that follow from it. */
  private valueDate(fields: Fields, line: number): IsoDate | null {
    const type = fields.next().toUpperCase();
    if (type === 'V') return shortDate(fields.take(2)[0] ?? '');
    if (type === 'S') fields.take(3);
    else if (type === 'D') {
      const count = fields.next();
      if (!/^\d{0,3}$/.test(count)) throw this.expected('a count', count, line, 'number of distributions');
      fields.take(2 * Number(count));
    } else if (!/^[012Z]?$/.test(type))
      throw this.expected('0, 1, 2, S, V, D or Z', type, line, 'funds type');
    return null;
  }

  private expected(what: string, found: string, line: number, field: string): InputError {
    return this.findings.error(line, `expected ${what}, found ${quoted(found)}`, field);
  }
}

/** Codes from 920 are a bank's own, but keep to these halves. */
function directionOf(code: number): bigint {
  if ((code >= 100 && code <= 399) || (code >= 920 && code <= 959)) return 1n;
  return (code >= 400 && code <= 699) || code >= 960 ? -1n : 0n;
}
