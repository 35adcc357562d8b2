import { type Amount, formatAmount, parseAmount } from './amount.js';

/** An amount that knows its currency's decimal places, and so can be printed. In JSON it is a decimal string. */
export class Money {
  constructor(
    readonly amount: Amount,
    readonly places: number,
  ) {}

  /** With as many places as the text has. */
  static parse(text: string): Money {
    return new Money(parseAmount(text), text.split('.')[1]?.length ?? 0);
  }

  negated(): Money {
    return new Money(-this.amount, this.places);
  }

  plus(other: Money): Money {
    return new Money(this.amount + other.amount, this.places);
  }

  minus(other: Money): Money {
    return new Money(this.amount - other.amount, this.places);
  }

  toString(): string {
    return formatAmount(this.amount, this.places);
  }

  toJSON(): string {
    return this.toString();
  }
}
