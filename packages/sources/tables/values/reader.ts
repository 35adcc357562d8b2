import type { IsoDate } from '../../../domain/calendar/index.js';
import { AMOUNT_PLACES, type Amount, parseAmount, placesOf, roundTo } from '../../../domain/money/index.js';
import type { DecimalMark, Origin } from '../table.js';
import type { Conventions } from './convention.js';
import { dateOfSerial, readDate } from './dates.js';
import { Fault, isSpreadsheetError, shown } from './fault.js';
import { Memo } from './memo.js';
import { type Figure, quickAmount, readNumber } from './numbers.js';

export type Cells = readonly string[];

export interface Column {
  readonly index: number;
  /** As the file's header has it. */
  readonly title: string;
}

const PLAIN_RATE = /^\d{1,18}\.\d{1,18}$/;
const ORDINARY = /^[ -"$-*,-~]*$/;
const CUT_SHORT = /^\d(?:[.,]\d+)?E\+\d+$/i;
const FULL_WIDTH = /[\uFF01-\uFF5E]/g;
const INVISIBLE = /[\u200B-\u200F\u202A-\u202E\u2060\u00AD]/g;
const AMOUNT_LIMIT = 10n ** BigInt(18 + AMOUNT_PLACES);

/**
 * Reads the cells of one file as values, or throws a Fault. An absent column reads as empty.
 * Cells are in a spreadsheet's notation: `="007"` is text, and in a workbook `=1.5` is a number.
 */
export class ValueReader {
  readonly #dates = new Memo<IsoDate>();
  readonly #currencies = new Memo<string>();

  constructor(
    readonly conventions: Conventions,
    private readonly origin: () => Origin,
  ) {}

  text(cells: Cells, column: Column | undefined, longest = Infinity): string {
    if (!column) return '';
    let text = (cells[column.index] ?? '').trim();
    if (text.startsWith('=')) text = this.#numberIn(text) ?? /^="(.*)"$/s.exec(text)?.[1]?.trim() ?? text;
    if (text.length <= longest) return text;
    throw new Fault(`has ${text.length} characters, and the limit is ${longest}`, column.title);
  }

  /** Text that tells one ledger or movement from another, so that a doubtful letter could post twice. */
  identity(cells: Cells, column: Column | undefined, longest: number): string {
    const text = this.text(cells, column, longest);
    if (!column || ORDINARY.test(text)) return text;
    if (CUT_SHORT.test(text)) {
      throw new Fault('a spreadsheet has cut this number short; format the column as text', column.title);
    }
    if (isSpreadsheetError(text)) throw new Fault(`holds ${shown(text)}`, column.title);
    const origin = this.origin();
    const isGuessed = origin.kind === 'text' && origin.encoding.by === 'default';
    if (text.includes('\uFFFD') || (isGuessed && /\P{ASCII}/u.test(text))) {
      const reason = 'has letters in an unknown code page; save the file as UTF-8, or set tables.encoding';
      throw new Fault(`${reason} (--encoding), for example to windows-1252`, column.title);
    }
    const clean = tidied(text);
    if (/\p{Cc}/u.test(clean)) throw new Fault('holds a control character', column.title);
    return clean;
  }

  currency(cells: Cells, column: Column): string {
    const cell = cells[column.index] ?? '';
    const known = this.#currencies.get(cell);
    if (known) return known;
    const code = currencyOf(this.#symbols(cells, column));
    if (code) return this.#currencies.set(cell, code);
    throw new Fault(`expected a currency code of three letters, found ${shown(cell)}`, column.title);
  }

  date(cells: Cells, column: Column): IsoDate {
    const cell = cells[column.index] ?? '';
    const known = this.#dates.get(cell);
    if (known) return known;
    const origin = this.origin();
    const serial = Number(this.#numberIn(cell));
    // Small numbers are more likely a slip, such as a bare year, than days before 1970.
    const day = origin.kind === 'workbook' && serial > 25_568 ? dateOfSerial(serial, origin.epoch) : null;
    const text = this.#symbols(cells, column);
    return this.#dates.set(cell, day ?? readDate(text, column.title, this.conventions.dateOrder));
  }

  /** An amount in `currency` may lose no digit. Without one it is a base amount, which is rounded later. */
  amount(cells: Cells, column: Column | undefined, currency?: string): Amount | null {
    const cell = column && cells[column.index];
    if (!cell) return null;
    const quick = quickAmount(cell, this.conventions.decimalMark.proven);
    if (quick !== null) return quick;

    const figure = this.#figure(cells, column);
    if (!figure) return null;
    if (figure.code && (currency ? figure.code !== currency : placesOf(figure.code) === undefined)) {
      throw new Fault(
        `expected an amount in ${currency ?? 'the base currency'}, found ${figure.code}`,
        column.title,
      );
    }
    const amount = parseAmount(figure.plain);
    if (amount >= AMOUNT_LIMIT || amount <= -AMOUNT_LIMIT)
      throw new Fault('has over 18 whole digits', column.title);
    if (!/\.\d{8}0*[1-9]/.test(figure.plain)) return amount;
    // A workbook holds binary fractions, and subtracting them leaves noise such as 0.0999999999767.
    if (this.#numberIn(cell) && /\.\d{4}(?:0000|9999)/.test(figure.plain)) return roundTo(amount, 10_000n);
    if (!currency) return amount;
    throw new Fault(`${shown(cell)} has more than ${AMOUNT_PLACES} decimal places`, column.title);
  }

  /** A plain decimal that is not negative. */
  rate(cells: Cells, column: Column | undefined, usual?: DecimalMark): string | null {
    const cell = column && cells[column.index];
    if (!cell) return null;
    const isPlain = this.conventions.decimalMark.proven === '.' && PLAIN_RATE.test(cell);
    const rate = isPlain ? cell : (this.#figure(cells, column, usual ?? this.#usualMark())?.plain ?? null);
    if (rate?.startsWith('-'))
      throw new Fault(`a rate cannot be negative, found ${shown(cell)}`, column.title);
    return rate;
  }

  /** A date, number or code without what a web page or an Asian keyboard adds. */
  #symbols(cells: Cells, column: Column): string {
    const text = this.text(cells, column);
    return text.replace(INVISIBLE, '').replace(FULL_WIDTH, (wide) => wide.normalize('NFKC'));
  }

  #figure(cells: Cells, column: Column, usual?: DecimalMark): Figure | null {
    const plain = this.#numberIn(cells[column.index] ?? '');
    if (plain && !plain.includes('e')) return { plain, code: null };
    const text = this.#symbols(cells, column);
    return readNumber(text, column.title, this.conventions.decimalMark, usual);
  }

  /** Nobody who separates cells by commas writes a rate of a thousand and eighty-five as `1.085`. */
  #usualMark(): DecimalMark | undefined {
    const origin = this.origin();
    return origin.kind === 'text' && origin.delimiter === ',' ? '.' : undefined;
  }

  #numberIn(cell: string): string | undefined {
    return /^=-?\d/.test(cell) && this.origin().kind === 'workbook' ? cell.slice(1) : undefined;
  }
}

/** Text in one spelling, however its spaces and accents were encoded. */
export function tidied(text: string): string {
  return ORDINARY.test(text) ? text : text.replace(INVISIBLE, '').replace(/\s/g, ' ').trim().normalize();
}

/** Signs that only one currency uses, as `$`, `¥` and `kr` are not. */
const CURRENCY_SIGNS = new Map(
  Object.entries({ '€': 'EUR', '£': 'GBP', zł: 'PLN', Kč: 'CZK', '₹': 'INR', '₺': 'TRY' }),
);

/** The code that a cell spells, whether or not there is such a currency. */
export function currencyOf(text: string): string | undefined {
  return /^[A-Za-z]{3}$/.test(text) ? text.toUpperCase() : CURRENCY_SIGNS.get(text);
}

export function isZero(plain: string): boolean {
  return !/[1-9]/.test(plain);
}
