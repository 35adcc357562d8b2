import { closeSync, openSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { encodeHeader, encodeRecord, encodeTrailer } from '../../dist/packages/sources/pershing/index.js';
import { seeded, work } from './tools.js';

const CURRENCIES = ['EUR', 'GBP', 'CHF', 'CAD'];
/** Counted from 1 January 2025. */
export const dateOf = (day) => new Date(Date.UTC(2025, 0, 1 + day)).toISOString().slice(0, 10);

export const cents = (n) =>
  `${n < 0 ? '-' : ''}${Math.trunc(Math.abs(n) / 100)}.${String(Math.abs(n) % 100).padStart(2, '0')}`;
export const rateOf = ({ price }) =>
  `${Math.trunc(price / 10_000)}.${String(price % 10_000).padStart(4, '0')}`;
export const accountOf = (n) => `7AB${String(n).padStart(6, '0')}`;

/**
 * Makes up movements, and works out the gain and loss that FIFO gives them, in cents. Amounts are whole hundreds
 * and rates have four places, so nothing rounds, and no ledger is overdrawn: Beancount can book the same lots.
 */
export class Firm {
  gain = 0;
  loss = 0;
  #count = 0;
  #random = seeded(2025);

  constructor(ledgers, { onlyIn = false } = {}) {
    this.onlyIn = onlyIn;
    this.books = Array.from({ length: ledgers }, (_, n) => ({
      account: accountOf(n >> 2),
      currency: CURRENCIES[n % 4],
      lots: [],
      first: 0,
      balance: 0,
    }));
  }

  /** In date order. No ledger moves twice in a day before all have moved, which rustledger needs. */
  movements(count, firstDay, days) {
    const { books } = this;
    const dates = Array.from({ length: days }, (_, n) => dateOf(firstDay + n));
    let [date, moved] = ['', 0];
    return Array.from({ length: count }, (_, i) => {
      const next = dates[Math.floor((i * days) / count)];
      if (next !== date || moved === books.length) [date, moved] = [next, 0];
      const pick = moved + this.#random(books.length - moved);
      [books[moved], books[pick]] = [books[pick], books[moved]];
      return this.#move(books[moved++], date);
    });
  }

  #move(book, date) {
    const [size, price] = [1 + this.#random(500), 10_200 + this.#random(2_800)];
    const hundreds = this.onlyIn || size > book.balance || this.#random(2) === 0 ? size : -size;
    book.balance += hundreds;
    if (hundreds > 0) book.lots.push({ hundreds, price });
    let difference = 0;
    for (let left = -hundreds; left > 0;) {
      const lot = book.lots[book.first];
      const taken = Math.min(left, lot.hundreds);
      difference += taken * (price - lot.price);
      left -= taken;
      if ((lot.hundreds -= taken) === 0) book.lots[book.first++] = undefined;
    }
    this[difference > 0 ? 'gain' : 'loss'] += Math.abs(difference);
    return {
      account: book.account,
      currency: book.currency,
      date,
      document: `D${this.#count++}`,
      hundreds,
      price,
    };
  }
}

/** A year of a new firm. */
export function history(count, ledgers, options) {
  const firm = new Firm(ledgers, options);
  const movements = firm.movements(count, 0, 365);
  return { movements, gain: firm.gain, loss: firm.loss };
}

export function writeLines(name, ...parts) {
  const path = join(work, name);
  const file = openSync(path, 'w');
  for (const lines of parts) {
    for (let at = 0; at < lines.length; at += 10_000)
      writeSync(file, `${lines.slice(at, at + 10_000).join('\n')}\n`);
  }
  closeSync(file);
  return path;
}

export function writeCsv(name, movements) {
  const line = (m) =>
    `${m.account},${m.currency},${m.date},${m.document},${m.hundreds}00.00,${cents(m.hundreds * m.price)}`;
  return writeLines(name, ['account,currency,date,document,amount,base_amount'], movements.map(line));
}

/** With an assertion of the net gain, so that a peer succeeds only if it books the lots as we do. */
export function writeBeancount(name, { movements, gain, loss }) {
  const cash = (m) => `Assets:A${m.account}:${m.currency}`;
  const opens = [...new Set(['Assets:Usd', 'Income:Fx', ...movements.map(cash)])].map(
    (account) => `2024-12-31 open ${account}`,
  );
  const transaction = (m) =>
    m.hundreds > 0
      ? `${m.date} * "${m.document}"\n  ${cash(m)} ${m.hundreds}00.00 ${m.currency} {${rateOf(m)} USD}\n  Assets:Usd ${cents(-m.hundreds * m.price)} USD\n  Income:Fx`
      : `${m.date} * "${m.document}"\n  ${cash(m)} ${m.hundreds}00.00 ${m.currency} {}\n  Assets:Usd ${cents(-m.hundreds * m.price)} USD\n  Income:Fx`;
  const assertion = `2026-01-01 balance Income:Fx ${cents(loss - gain)} ~ 0.001 USD`;
  return writeLines(name, ['option "booking_method" "FIFO"', ...opens], movements.map(transaction), [
    assertion,
  ]);
}

/** Two records a movement. */
export function writeFt90(name, movements) {
  const facts = { dataDate: '2025-12-31' };
  const lines = movements.flatMap((m, i) => {
    const common = {
      sequenceNumber: i + 1,
      accountNumber: m.account,
      cusip: 'G1234567B',
      ibdNumber: '7AB',
      sourceIndicator: 'M',
      ...facts,
    };
    const [netAmount, buySell] = [`${-m.hundreds}00.00`, m.hundreds > 0 ? 'S' : 'B'];
    const trade = {
      referenceNumber: m.document,
      buySell,
      tradeDate: m.date,
      settlementDate: m.date,
      entryDate: m.date,
    };
    return [
      encodeRecord('FT90', 'A', {
        ...common,
        ...trade,
        quantity: '100',
        price: '10',
        principal: netAmount,
        netAmount,
      }),
      encodeRecord('FT90', 'C', {
        ...common,
        currency: m.currency,
        exchangeRate: rateOf(m),
        multiplyDivide: 'M',
      }),
    ];
  });
  return writeLines(name, [encodeHeader('FT90', facts)], lines, [encodeTrailer('FT90', facts, lines.length)]);
}
