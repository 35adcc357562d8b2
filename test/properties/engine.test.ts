import fc from 'fast-check';
import { expect, test } from 'vitest';
import { firm } from '../support/embedded.js';
import { byDate, day, decimal, model, modelled, seeded, sum, units } from '../support/model.js';
import { ledgerCsv } from '../support/records.js';

const PLACES = { JPY: 0, EUR: 2, USD: 2, KWD: 3, KRW: 0, BHD: 3 };

// Tiny amounts meet rounding and exact zero crossings; the others go up to 18 digits.
const sizeUpTo = (least) =>
  fc.oneof(fc.bigInt(least, 7n), fc.bigInt(least, 100_000n), fc.bigInt(10n ** 17n, 10n ** 18n - 1n));

const movement = fc.record({
  on: fc.nat(20),
  isIn: fc.boolean(),
  amount: sizeUpTo(1n),
  base: sizeUpTo(1n),
  file: fc.nat(2),
});

// Long enough to cross the pages that ledgers are stored in, and now and then with a long queue of lots.
const history = fc.oneof(
  fc.array(movement, { minLength: 1, maxLength: 20 }),
  fc.array(movement, { minLength: 100, maxLength: 250 }),
  fc.array(
    movement.map((m) => ({ ...m, isIn: m.on < 12, amount: (m.amount % 1000n) + 1n })),
    { minLength: 150, maxLength: 300 },
  ),
);

test.for(['fifo', 'lifo', 'average'])(
  '%s agrees with the second model and ties out, however late movements come',
  async (method) => {
    const situation = fc.record({
      history,
      currency: fc.constantFrom('JPY', 'EUR', 'KWD'),
      baseCurrency: fc.constantFrom('USD', 'KRW', 'BHD'),
      startDate: fc.option(fc.nat(8).map(day), { freq: 2 }),
      cutOff: fc.option(fc.nat(20).map(day), { freq: 2 }),
      isRefreshedFirst: fc.boolean(),
    });
    await fc.assert(
      fc.asyncProperty(
        situation,
        async ({ history, currency, baseCurrency, startDate, cutOff, isRefreshedFirst }) => {
          const all = history.map(({ on, isIn, amount, base, file }, i) => ({
            file,
            movement: {
              date: day(on),
              document: `D${i}`,
              amount: isIn ? amount : -amount,
              base: isIn ? base : -base,
            },
          }));
          const files = [0, 1, 2].map((n) =>
            byDate(all.filter(({ file }) => file === n).map(({ movement }) => movement)),
          );
          const books = await firm({ baseCurrency, settings: { tables: { decimalMark: '.' } } });
          if (isRefreshedFirst) await books.refresh({ method, startDate });
          for (const rows of files.filter(({ length }) => length > 0)) {
            const cells = rows.map((m) => [
              m.date,
              m.document,
              decimal(m.amount, PLACES[currency]),
              decimal(m.base, PLACES[baseCurrency]),
              { currency },
            ]);
            await books.drop(ledgerCsv(cells));
          }
          if (!isRefreshedFirst) await books.refresh({ method, startDate });
          await books.answer('off-market', 'accept');
          const { ledgers, entries } = await books.run({ cutOff });
          await books.close();

          const counted = byDate(files.flat()).filter(({ date }) => date <= (cutOff ?? date));
          if (counted.length === 0) return void expect(ledgers).toEqual([]);
          const expected = model(counted, { method, startDate });
          const [ledger] = ledgers;
          expect(modelled(ledger)).toEqual(expected);
          expect(units(ledger.movementsBase) + units(ledger.net)).toBe(
            sum(expected.lots.map(({ base }) => base)),
          );
          expect(units(ledger.baseBalance)).toBe(sum(expected.lots.map(({ base }) => base)));
          expect(units(ledger.balance)).toBe(sum(counted.map(({ amount }) => amount)));
          if (!startDate) expect(units(ledger.movementsBase)).toBe(sum(counted.map(({ base }) => base)));
          const cash = entries.flatMap(({ lines }) => lines).filter(({ role }) => role === 'cash');
          expect(sum(cash.map(({ debit, credit }) => units(debit) - units(credit)))).toBe(
            expected.gain - expected.loss,
          );
        },
      ),
      seeded(30),
    );
  },
);
