import { expect, test } from 'vitest';
import { firm } from '../../../../test/support/embedded.js';
import { ACCOUNT, ledgerCsv } from '../../../../test/support/records.js';
import { addDays } from '../../../domain/calendar/index.js';
import { withBooks } from '../report.js';
import { historyOf } from './history.js';

const LEDGER = { account: ACCOUNT, currency: 'EUR' };
const whole = (amount) => Number(amount / 10n ** 8n);

async function booksOf(rows, options, use) {
  const us = await firm();
  await us.refresh(options);
  await us.drop(ledgerCsv(rows));
  await withBooks(us.pipeline, undefined, ([books]) => use(books));
}

test('each lot is a band, and the oldest wears away first', async () => {
  const rows = [
    ['2025-01-02', 'D1', '1000.00', '1100.00'],
    ['2025-01-10', 'D2', '500.00', '560.00'],
    ['2025-01-15', 'D3', '-1200.00', '-1380.00'],
    ['2025-01-20', 'D4', '-500.00', '-540.00'],
    ['2025-01-25', 'D5', '600.00', '630.00'],
  ];
  await booksOf(rows, {}, (books) => {
    const { samples, bands } = historyOf(books.ledger(LEDGER));
    expect(bands.map(({ document }) => document)).toEqual(['D1', 'D2', 'D4', 'D5']);
    expect(samples.map(({ open, gain, loss }) => [open.map(whole), whole(gain), whole(loss)])).toEqual([
      [[1000], 0, 0],
      [[1000, 500], 0, 0],
      [[0, 300], 56, 0],
      [[0, 0, -200], 56, 12],
      [[0, 0, 0, 400], 62, 12],
    ]);
  });
});

test.for([{ method: 'fifo' }, { method: 'lifo' }, { method: 'average' }, { startDate: '2023-03-01' }])(
  "a long ledger's picture stays small, and true on each day that it shows: %o",
  async (options) => {
    const rows = Array.from({ length: 3000 }, (_, n) => {
      const size = ((n * 7919) % 1001) - 500 || 1;
      return [addDays('2023-01-01', n >> 2), `D${n}`, `${size}.00`, (size * (1 + (n % 17) / 100)).toFixed(2)];
    });
    await booksOf(rows, options, (books) => {
      const ledger = books.ledger(LEDGER);
      const { samples, bands } = historyOf(ledger);
      expect(samples).toHaveLength(150);
      expect(bands.length).toBeLessThan(50);
      for (const { date, open, gain, loss } of samples.toReversed()) {
        const balance = open.reduce((sum, amount) => sum + amount, 0n);
        expect(ledger.asOf(date).state.totals).toMatchObject({ balance, gain, loss });
        expect(open.filter((amount) => amount * balance < 0n)).toEqual([]);
      }
    });
  },
);
