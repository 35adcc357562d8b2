// An auditor who has only the zip: nothing below `recompute` uses the product's arithmetic.
import { createHash } from 'node:crypto';
import { join } from 'node:path';
import Papa from 'papaparse';
import { expect, test } from 'vitest';
import { evidenceOf } from '../../packages/books/queries/period/index.js';
import { writePack } from '../../packages/views/report/pack.js';
import { FINAL, firm } from '../support/embedded.js';
import { CLERK, ledgerCsv, unzip, withPeriod } from '../support/period.js';

const sha256 = (content) => createHash('sha256').update(content).digest('hex');
const units = (text) => BigInt(text.replace('.', '') || 0);
const sum = (rows, column) => rows.reduce((total, row) => total + units(row[column]), 0n);
const size = (n) => (n < 0n ? -n : n);

/** Half away from zero. */
function part(base, slice, whole) {
  const rounded = (2n * size(base * slice) + size(whole)) / (2n * size(whole));
  return base < 0n ? -rounded : rounded;
}

function recompute(opening, movements) {
  const lots = opening.map((lot) => ({ amount: units(lot.Amount), base: units(lot['Base USD']) }));
  const differences = [];
  for (const movement of movements) {
    let [amount, base, difference] = [units(movement.Amount), units(movement['Base USD']), undefined];
    while (amount !== 0n && lots[0] && lots[0].amount < 0n !== amount < 0n) {
      const [lot] = lots;
      const slice = size(lot.amount) < size(amount) ? lot.amount : -amount;
      const [cost, fetched] = [part(lot.base, slice, lot.amount), part(base, slice, amount)];
      difference = (difference ?? 0n) - (cost + fetched);
      [lot.amount, lot.base, amount, base] = [
        lot.amount - slice,
        lot.base - cost,
        amount + slice,
        base - fetched,
      ];
      if (lot.amount === 0n) lots.shift();
    }
    if (amount !== 0n) lots.push({ amount, base });
    if (difference !== undefined) differences.push([movement.Document, difference]);
  }
  return { differences, lots };
}

/** Uneven amounts in two currencies, which leave some ledgers overdrawn on some days. */
function month(name, count) {
  return ledgerCsv(
    ...Array.from({ length: count }, (_, n) => {
      const [account, currency, rate] = [
        ['A', 'EUR', 108],
        ['B', 'EUR', 108],
        ['B', 'GBP', 127],
      ][n % 3];
      const cents = (n < 3 ? 90_001 : (((n + name.charCodeAt(6)) * 7919) % 120_001) - 61_003) || 1;
      const base = Math.round((cents * (rate + ((n * 5) % 7) - 3)) / 100);
      const day = String(1 + Math.floor((27 * n) / count)).padStart(2, '0');
      return `${account},${currency},${name}-${day},D${name}-${n},${(cents / 100).toFixed(2)},${(base / 100).toFixed(2)}`;
    }),
  );
}

test("a closed month's result can be recomputed from its pack alone", async () => {
  const books = await firm({ partitions: 2 });
  const february = month('2025-02', 90);
  await books.drop(month('2025-01', 60));
  await books.run(FINAL);
  await books.client.close({ through: '2025-01-31', isForced: false }, CLERK);
  await books.drop(ledgerCsv('A,EUR,2025-01-09,LATE,-333.33,-366.01'));
  await books.drop(february, '=february.csv');
  await books.run(FINAL);
  await books.client.close({ through: '2025-02-28', isForced: false }, CLERK);
  await books.drop(ledgerCsv('B,GBP,2025-02-02,AFTER,-100.00,-128.00'));
  const path = join(books.dir, 'pack.zip');
  await withPeriod(books, '2025-02', async (report) =>
    writePack(report, await evidenceOf(books.pipeline), path),
  );

  const { 'manifest.sha256': manifest, ...files } = await unzip(path);
  expect(String(manifest)).toBe(
    Object.entries(files)
      .map(([name, content]) => `${sha256(content)}  ${name}\n`)
      .join(''),
  );
  const table = (name) =>
    Papa.parse(String(files[`${name}.csv`]), { header: true, skipEmptyLines: true }).data;
  const report = JSON.parse(files['report.json']);

  let [net, late] = [0n, 0n];
  for (const ledger of table('roll-forward')) {
    const own = (name) =>
      table(name).filter((row) => row.Account === ledger.Account && row.Currency === ledger.Currency);
    const { differences, lots } = recompute(own('opening-lots'), own('movements'));
    const result = differences.reduce((total, [, difference]) => total + difference, 0n);
    expect(differences.length).toBeGreaterThan(5);
    expect(own('differences').map((row) => [row.Document, units(row['Difference USD'])])).toEqual(
      differences,
    );
    expect(
      own('closing-lots').map((lot) => ({ amount: units(lot.Amount), base: units(lot['Base USD']) })),
    ).toEqual(lots);
    expect([sum(own('lots-used'), 'Difference USD'), units(ledger['Net realized USD'])]).toEqual([
      result,
      result,
    ]);
    const terms = (...titles) => titles.reduce((total, title) => total + units(ledger[title]), 0n);
    expect(terms('Opening USD', 'Late USD', 'Late realized USD')).toBe(sum(own('opening-lots'), 'Base USD'));
    expect(terms('Receipts USD', 'Payments USD')).toBe(sum(own('movements'), 'Base USD'));
    expect(terms('Opening', 'Late', 'Receipts', 'Payments')).toBe(sum(own('closing-lots'), 'Amount'));
    expect(terms('Closing USD')).toBe(sum(own('closing-lots'), 'Base USD'));
    [net, late] = [net + result, late + terms('Late realized USD')];
  }
  expect(late).not.toBe(0n);
  expect([report.totals.net, report.posted.realized, report.posted.priorPeriod].map(units)).toEqual([
    net,
    net,
    late,
  ]);
  const results = table('entries').filter(({ Role }) => Role !== 'cash');
  expect(sum(results, 'Credit USD') - sum(results, 'Debit USD')).toBe(net + late);

  expect(table('files')).toContainEqual(
    expect.objectContaining({
      Name: "'=february.csv",
      'SHA-256, first 32 digits': sha256(february).slice(0, 32),
    }),
  );
  expect(table('audit-trail').filter(({ Action }) => Action === 'close')).toMatchObject([
    { By: 'clerk' },
    { Reason: 'month-end' },
  ]);
  expect(JSON.parse(files['settings.json'])).toMatchObject({
    baseCurrency: 'USD',
    closedThrough: '2025-02-28',
  });
});
