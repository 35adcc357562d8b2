import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { WRITERS, movementsIn, readText } from '../../../test/support/statements.js';
import { addDays, isIsoDate } from '../../domain/calendar/index.js';
import { InputError } from '../../domain/errors/index.js';
import { formatAmount, minorUnit, placesOf } from '../../domain/money/index.js';
import { rereadStatement } from './read.js';

const RUNS = { seed: 940, numRuns: 400 };

const cents = fc
  .oneof(fc.bigInt(-500n, 500n), fc.bigInt(-(10n ** 16n), 10n ** 16n))
  .map((count) => count * minorUnit(2));
const entry = fc.tuple(cents, fc.constantFrom(undefined, 'R1', 'R2'));

/** An unbroken run of daily statements, and its entries' amounts. */
const history = fc
  .tuple(cents, fc.array(fc.array(entry, { maxLength: 4 }), { minLength: 1, maxLength: 3 }))
  .map(([opening, days]) => {
    let balance = opening;
    const statements = days.map((entries, index) => {
      const date = addDays('2024-12-30', index);
      return {
        opening: [date, formatAmount(balance, 2)],
        entries: entries.map(([amount, reference]) => [date, formatAmount(amount, 2), reference]),
        closing: [
          date,
          formatAmount((balance = entries.reduce((sum, [amount]) => sum + amount, balance)), 2),
        ],
      };
    });
    return { statements, amounts: days.flat().map(([amount]) => amount) };
  });

const damage = fc.record({
  at: fc.nat(),
  remove: fc.nat(30),
  insert: fc.oneof(
    fc.constantFrom('', '\n', ',', '/', '-', '9', ':61:', '\n88,', '<', '</Ntry>', '&', '\0', 'é'),
    fc.string(),
  ),
});

describe.for(Object.entries(WRITERS))('%s', ([form, write]) => {
  test('any statements are read to the cent, and read the same again from their records', async () => {
    const property = fc.asyncProperty(history, async ({ statements, amounts }) => {
      const text = write(...statements);
      expect((await movementsIn(text)).filter(({ balance }) => !balance).map(({ amount }) => amount)).toEqual(
        amounts,
      );
      for (const read of (await readText(text)).statements)
        expect(
          rereadStatement(form, { head: read, entries: read.entries }, 'bank', { places: placesOf }),
        ).toEqual(read);
    });
    await fc.assert(property, { ...RUNS, numRuns: 100 });
  });

  test('a damaged file is refused as input, or still adds up', async () => {
    const property = fc.asyncProperty(
      history,
      fc.array(damage, { minLength: 1, maxLength: 3 }),
      async ({ statements }, edits) => {
        const text = edits.reduce(
          (whole, { at, remove, insert }) =>
            whole.slice(0, at % whole.length) + insert + whole.slice((at % whole.length) + remove),
          write(...statements),
        );
        const file = await readText(text).catch((error) => void expect(error).toBeInstanceOf(InputError));
        for (const { opening, closing, entries } of file?.chains ?? []) {
          expect(entries.every(({ date }) => isIsoDate(date))).toBe(true);
          if (opening && closing)
            expect(entries.reduce((sum, { amount }) => sum + amount, opening.amount)).toBe(closing.amount);
        }
      },
    );
    await fc.assert(property, RUNS);
  });

  test('a file cut short within a statement is refused', async () => {
    const entries = [['2025-01-10', '12.34', 'R1']];
    const text = write({ opening: ['2025-01-10', '1.00'], closing: ['2025-01-10', '13.34'], entries });
    const needed = {
      'camt.053': text.trimEnd().length,
      MT940: text.lastIndexOf('\n-'),
      BAI2: text.indexOf('\n99,') + 4,
    };
    for (let length = 1; length < needed[form]; length++)
      await expect(readText(text.slice(0, length))).rejects.toBeInstanceOf(InputError);
  });
});
