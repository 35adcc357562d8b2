import { expect, test, vi } from 'vitest';
import { reportOf, withBooks } from '../../packages/books/queries/index.js';
import { Store } from '../../packages/streams/store/index.js';
import { periodHtml, reportHtml } from '../../packages/views/report/html.js';
import { periodJson, reportJson } from '../../packages/views/report/json.js';
import { reportText } from '../../packages/views/report/terminal.js';
import { FINAL, firm } from '../support/embedded.js';
import { CLERK, ledgerCsv, withPeriod } from '../support/period.js';

const joined = (chunks) => [...chunks].join('');
const reportFor = (books, period) =>
  withPeriod(books, period, (report) => JSON.parse(joined(periodJson(report))));
const pageFor = (books, period) => withPeriod(books, period, (report) => joined(periodHtml(report)));
const close = (books, through, isForced = false) => books.client.close({ through, isForced }, CLERK);

/** In the base currency: opening, late, its realized difference, receipts, payments, net realized and closing. */
const rolled = ({ opening, late, receipts, payments, net, closing }) =>
  [
    opening.baseBalance,
    late.baseAmount,
    late.net,
    receipts.baseAmount,
    payments.baseAmount,
    net,
    closing.baseBalance,
  ].map(Number);

const JANUARY = ledgerCsv('A,EUR,2025-01-02,IN,10000.00,10000.00', 'A,EUR,2025-01-15,P1,-4000.00,-4800.00');
const LATE = ledgerCsv('A,EUR,2025-01-20,P2,-1000.00,-1200.00');
const FEBRUARY = ledgerCsv('A,EUR,2025-02-03,IN2,2000.00,2200.00', 'A,EUR,2025-02-10,P3,-3000.00,-3300.00');

async function januaryClosed(options) {
  const books = await firm(options);
  await books.drop(JANUARY);
  await books.run(FINAL);
  await close(books, '2025-01-31');
  return books;
}

test("a closed period's report never changes, and the next opens with the figure that was signed", async () => {
  const books = await januaryClosed({ partitions: 2 });
  const signed = await pageFor(books, '2025-01');
  await books.drop(LATE);
  await books.drop(FEBRUARY);
  await books.drop(ledgerCsv('B,CHF,2025-01-05,NEW,100.00,110.00'));
  expect(await reportFor(books, '2025-02')).toMatchObject({
    due: '500.00',
    posted: { total: '0.00' },
    close: null,
  });

  await books.run(FINAL);
  const february = await reportFor(books, '2025-02');
  expect(february.ledgers.map(rolled)).toEqual([
    [6000, -1200, 200, 2200, -3300, 300, 4200],
    [0, 110, 0, 0, 0, 0, 110],
  ]);
  expect(february).toMatchObject({
    due: '0.00',
    posted: { realized: '300.00', priorPeriod: '200.00', total: '500.00' },
    previous: { from: '2025-01-01', net: '800.00', posted: { total: '800.00' } },
  });
  expect(await pageFor(books, '2025-01')).toBe(signed);

  await close(books, '2025-02-28');
  await books.drop(ledgerCsv('A,EUR,2025-01-03,P0,-500.00,-550.00'));
  expect((await reportFor(books, '2025-02')).ledgers).toEqual(february.ledgers);
  expect(rolled((await reportFor(books, '2025-03')).ledgers[0])).toEqual([4200, -550, 50, 0, 0, 0, 3700]);
  // A quarter is the sum of its months as they were signed.
  const quarter = await reportFor(books, { from: '2025-01-01', to: '2025-03-31', account: 'A' });
  expect(quarter.ledgers.map(rolled)).toEqual([[0, -1750, 250, 12200, -8100, 1100, 3700]]);
});

test('months of many pages stay as signed, wherever a late entry or a change of method reaches', async () => {
  const books = await firm();
  const months = ['2025-01', '2025-02', '2025-03'];
  const rowOf = (month, n) => {
    const day = `${month}-${String(1 + Math.floor(n / 4)).padStart(2, '0')}`;
    return `A,EUR,${day},D${n},${n % 2 ? `-70.00,-${80 + (n % 7)}.00` : '100.00,110.00'}`;
  };
  const pages = [];
  const pagesNow = async () => {
    const now = [];
    for (const month of months.slice(0, pages.length)) now.push(await pageFor(books, month));
    return now;
  };
  for (const [at, last] of ['31', '28', '31'].entries()) {
    await books.drop(ledgerCsv(...Array.from({ length: 100 }, (_, n) => rowOf(months[at], n))));
    await books.run(FINAL);
    await close(books, `${months[at]}-${last}`);
    pages.push(await pageFor(books, months[at]));
  }
  expect(await pagesNow()).toEqual(pages);
  for (const day of ['2025-04-01', '2025-03-25', '2025-02-14', '2025-01-01']) {
    await books.drop(ledgerCsv(`A,EUR,${day},LATE,-50.00,-61.00`));
    expect(await pagesNow(), day).toEqual(pages);
  }
  await books.refresh({ method: 'lifo' });
  expect(await pagesNow()).toEqual(pages);
});

test('without a close nothing is late, and a reopening makes it so again', async () => {
  const books = await januaryClosed();
  await books.drop(LATE);
  await books.drop(FEBRUARY);
  await books.client.reopen('2025-01-01', CLERK);
  expect(rolled((await reportFor(books, '2025-01')).ledgers[0])).toEqual([0, 0, 0, 10000, -6000, 1000, 5000]);
  expect(rolled((await reportFor(books, '2025-02')).ledgers[0])).toEqual([
    5000, 0, 0, 2200, -3300, 300, 4200,
  ]);
});

test('one close of two months signs each, and reopening the second leaves the first as signed', async () => {
  const books = await firm();
  await books.drop(JANUARY);
  await books.drop(FEBRUARY);
  await books.run(FINAL);
  await close(books, '2025-02-28');
  const signed = await pageFor(books, '2025-01');
  await books.drop(LATE);
  expect(rolled((await reportFor(books, '2025-02')).ledgers[0])).toEqual([
    6000, 0, 0, 2200, -3300, 300, 5200,
  ]);
  await books.client.reopen('2025-02-01', CLERK);
  expect(await pageFor(books, '2025-01')).toBe(signed);
  expect(rolled((await reportFor(books, '2025-02')).ledgers[0])).toEqual([
    6000, -1200, 200, 2200, -3300, 300, 4200,
  ]);
});

test('what a forced close left unposted stays in its report after it is posted', async () => {
  const books = await firm();
  await books.drop(JANUARY);
  await close(books, '2025-01-31', true);
  await books.run(FINAL);
  expect(await reportFor(books, '2025-01')).toMatchObject({
    due: '800.00',
    posted: { total: '0.00' },
    close: { by: 'clerk', isForced: true },
  });
  expect(await reportFor(books, '2025-02')).toMatchObject({ due: '0.00', posted: { priorPeriod: '800.00' } });
});

test('a notice that was there at the close is not repeated, and one that came late is shown', async () => {
  const books = await firm();
  await books.drop(JANUARY);
  await books.drop(ledgerCsv('A,EUR,2025-01-15,P1,-4000.00,-4700.00'));
  await books.run(FINAL);
  const codes = async (month) => (await reportFor(books, month)).exceptions.map(({ code }) => code);
  expect(await codes('2025-02')).toEqual(['corrected']);
  await close(books, '2025-01-31');
  expect(await codes('2025-02')).toEqual([]);
  await books.drop(ledgerCsv('A,EUR,2025-01-15,P1,-4000.00,-4600.00'));
  expect([await codes('2025-01'), await codes('2025-02')]).toEqual([[], ['corrected']]);
});

test('a start date leaves what was posted before it in its own month', async () => {
  const books = await firm();
  await books.drop(JANUARY);
  await books.drop(FEBRUARY);
  await books.run(FINAL);
  await books.refresh({ startDate: '2025-01-31' });
  const january = await reportFor(books, '2025-01');
  expect(rolled(january.ledgers[0])).toEqual([0, 0, 0, 10000, -4800, 800, 6000]);
  expect(january.due).toBe('0.00');
  expect(rolled((await reportFor(books, '2025-02')).ledgers[0])).toEqual([
    6000, 0, 0, 2200, -3300, 300, 5200,
  ]);
});

async function withRun(books, options, listing, use) {
  const run = await books.client.run(options);
  const entries = await run.readEntries();
  return withBooks(books.pipeline, run, (all) =>
    use(reportOf(run, entries, all, books.pipeline.base, { listing })),
  );
}

const textOf = (report) => joined(reportText(report, { detail: 'auto', color: false }));

test.each([false, true])(
  "the second month's report is signed for its own entries (summarized: %s)",
  async (summarize) => {
    const books = await firm();
    await books.drop(JANUARY);
    await books.run(FINAL);
    await books.drop(FEBRUARY);
    await withRun(books, { summarize }, 'run', (report) => {
      expect(textOf(report)).toContain('Due in this run: gains 300.00, losses 0.00, net 300.00 USD');
      const page = joined(reportHtml(report));
      expect(page).toContain('Net due in this run, USD: 300.00');
      for (const shown of [page, textOf(report)]) expect(shown.match(/\bP\d\b/g)).not.toContain('P1');
      for (const shown of [page, textOf(report)]) expect(shown.match(/\bP\d\b/g)).toContain('P3');
      const json = JSON.parse(joined(reportJson(report)));
      expect(json).toMatchObject({ totals: { net: '1100.00' }, entryTotals: { net: '300.00' } });
      expect(json.ledgers[0].differences).toHaveLength(2);
    });
    await withRun(books, {}, { from: '2025-02-10' }, (report) => {
      expect(JSON.parse(joined(reportJson(report))).ledgers[0].differences).toMatchObject([
        { document: 'P3' },
      ]);
    });
    expect(await withRun(books, {}, 'all', textOf)).toContain(' P1 ');
  },
);

test('a posting whose file was retracted is shown as taken back', async () => {
  const books = await firm();
  const file = await books.drop(JANUARY);
  await books.run(FINAL);
  await books.retract(file);
  expect(await withRun(books, {}, 'run', textOf)).toMatch(/Posted earlier +-800\.00\n +This run +-800\.00\n/);
});

test('reports of the latest month read no more of the books after two years than after three months', async () => {
  async function readsAfter(months) {
    const books = await firm();
    const nameOf = (month) => `${2020 + Math.floor(month / 12)}-${String((month % 12) + 1).padStart(2, '0')}`;
    const rowsOf = (month) =>
      Array.from(
        { length: 128 },
        (_, n) => `A,EUR,${nameOf(month)}-10,M${month}-${n},${n % 2 ? '-10.00,-11.00' : '10.00,10.90'}`,
      );
    await books.drop(ledgerCsv(...Array.from({ length: months - 1 }, (_, month) => rowsOf(month)).flat()));
    await books.run({ ...FINAL, summarize: true, glDate: '2019-12-31' });
    await books.drop(ledgerCsv(...rowsOf(months - 1)));
    const need = vi.spyOn(Store.prototype, 'need');
    const pages = () => need.mock.calls.filter(([key]) => key.includes('/rows/')).length;
    const run = await withRun(books, {}, 'run', (report) => {
      need.mockClear();
      return joined(reportHtml(report)) && pages();
    });
    need.mockClear();
    await pageFor(books, nameOf(months - 1));
    const period = pages();
    need.mockRestore();
    return { run, period };
  }
  const [early, late] = [await readsAfter(3), await readsAfter(24)];
  expect(early.run).toBeGreaterThan(0);
  expect(late.run).toBeLessThanOrEqual(early.run);
  expect(late.period).toBeLessThanOrEqual(early.period + 2);
});
